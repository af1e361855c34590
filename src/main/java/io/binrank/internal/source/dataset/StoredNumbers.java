package io.binrank.internal.source.dataset;

import io.binrank.internal.source.cell.Times;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;

/** What the numbers of statistical packages stand for: dates, times, and decimals that were truncated. */
final class StoredNumbers {
    /** The day from which SAS and Stata count. */
    private static final LocalDate EPOCH_OF_1960 = LocalDate.of(1960, 1, 1);

    private static final int SECONDS_OF_A_DAY = 86_400;

    /** What a display format makes of a number. */
    enum Shown {
        NUMBER,
        DATE,
        DATE_AND_TIME
    }

    private StoredNumbers() {}

    /** The cell of a SAS or Stata number. A date counts days from 1960, and a time counts ticks, of which a second has this many. */
    static Object since1960(Shown shown, double number, int ticks) {
        return shown == Shown.NUMBER
                ? (Object) (number + 0.0)
                : time(shown, EPOCH_OF_1960, shown == Shown.DATE ? number * SECONDS_OF_A_DAY : number / ticks);
    }

    /** The ISO text of so many seconds after a day's start. */
    static String time(Shown shown, LocalDate epoch, double seconds) {
        long time = Math.round((seconds + (double) epoch.toEpochDay() * SECONDS_OF_A_DAY) * 1000) * 1000;
        return shown == Shown.DATE ? Times.dateTime(time).toLocalDate().toString() : Times.text(time);
    }

    /** The shortest decimal that truncates to this positive number, given the next number that could be stored. */
    static double untruncated(double stored, double next) {
        for (int digits = 1; digits < 16 && stored != Math.rint(stored); digits++) {
            double candidate =
                    new BigDecimal(stored).round(new MathContext(digits)).doubleValue();
            if (candidate >= stored && candidate < next) {
                return candidate;
            }
        }
        return stored;
    }
}
