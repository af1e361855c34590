package io.binrank.internal.source.workbook;

import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.NumberedTime;
import io.binrank.internal.source.cell.Time;
import io.binrank.internal.source.cell.Times;
import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number format (ECMA-376, part 1, 18.8.30), as far as it changes what a number means: to a date or a time, or to a limit such as
 * {@code <5}. Rounding, units and percentages leave the number as it is stored.
 */
final class CellFormat {

    /** Numbers are rounded to the 15 digits that Excel shows and compares, so that a value shown on a cut lies on it. */
    private static final MathContext SHOWN_DIGITS = new MathContext(15);

    private static final Pattern TOKEN =
            Pattern.compile("(?is)\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].|general|am/pm|a/p|e[-+]|.");
    private static final Pattern CONDITION = Pattern.compile("\\[(<=|>=|<>|<|>|=) ?(-?\\d*\\.?\\d+)]");
    private static final Pattern LIMIT = Pattern.compile("[<>\u2264\u2265]=?");
    private static final double LAST_DAY = 2_958_466;

    static final CellFormat GENERAL = new CellFormat("General");

    /** The part of a format for some of the numbers: the text before and after the digits, and the letters of a date. */
    private static final class Section {
        @Nullable
        DoublePredicate condition;

        String before = "";
        String after = "";
        String letters = "";
        boolean hasDigits;
        boolean isElapsed;

        boolean isDate() {
            return letters.matches(".*[dyegb].*") || (letters.contains("m") && !letters.matches(".*[hs].*"));
        }
    }

    private final List<Section> sections = new ArrayList<>(List.of(new Section()));

    CellFormat(String code) {
        TOKEN.matcher(code.substring(0, Math.min(code.length(), 255))).results().forEach(token -> add(token.group()));
    }

    /** The built-in format of an id that the workbook does not define. Ids from 27 on are East Asian and Thai. */
    static CellFormat builtIn(int id) {
        boolean date = (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 31)
                || (id >= 34 && id <= 36)
                || (id >= 50 && id <= 58)
                || (id >= 71 && id <= 74)
                || id == 77
                || id == 81;
        boolean time = (id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47;
        return date ? new CellFormat("d") : time ? new CellFormat("h") : id == 46 ? new CellFormat("[h]") : GENERAL;
    }

    private void add(String token) {
        Section section = sections.get(sections.size() - 1);
        Matcher condition = CONDITION.matcher(token);
        section.isElapsed |= token.matches("(?i)\\[(h+|m+|s+)]");
        if (token.equals(";")) {
            sections.add(new Section());
        } else if (condition.matches()) {
            String relation = condition.group(1);
            double bound = Double.parseDouble(condition.group(2));
            section.condition = number -> relation.contains(number < bound ? "<" : number > bound ? ">" : "=");
        } else if (token.matches("(?i)[0#?@]|general|e[-+]")) {
            section.hasDigits = true;
            section.after = "";
        } else if (token.matches("(?i)[dmyhs]|\\[(h+|s+)]") || (token.matches("[egb]") && !section.hasDigits)) {
            section.letters += token.toLowerCase(Locale.ROOT);
        } else if (token.matches("(?i)\\[m+]")) {
            section.letters += "s";
        } else if (!token.matches("(?s)[\\[_*].*")) {
            String shown = token.startsWith("\\") ? token.substring(1) : token.replace("\"", "");
            section.before += section.hasDigits ? "" : shown;
            section.after += section.hasDigits ? shown : "";
        }
    }

    /** The cell of a stored number: a Double, a {@link NumberedTime} for a time of day or a duration, or the text of a date or a limit. */
    Object cell(BigDecimal stored, boolean from1904) {
        double number = stored.round(SHOWN_DIGITS).doubleValue();
        Section section = sectionOf(number);
        String before = section.before.strip();
        if (!section.hasDigits
                && (LIMIT.matcher(before).lookingAt()
                        || IntervalLabel.isOffScale(before)
                        || before.matches("(?i)\\*+|suppress.*"))) {
            return before;
        }
        if (section.isDate() && Math.abs(number) < LAST_DAY) {
            // Excel counts a 29 February 1900, which never was.
            LocalDate epoch = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, number < 60 ? 31 : 30);
            return time(Math.round((epoch.toEpochDay() + number) * 86_400_000) * 1000);
        }
        if (LIMIT.matcher(before).matches() || section.after.strip().equals("+")) {
            // Exactly three decimals could be read as thousands.
            String digits = Interval.number(number).replaceFirst("\\.\\d{3}$", "$00");
            return LIMIT.matcher(before).matches() ? before + digits : digits + "+";
        }
        if (!section.letters.isEmpty() && Math.abs(number) < LAST_DAY) {
            long micros = Math.round(number * 86_400_000) * 1000;
            // A clock hides the date of a cell that has one. A small number of days is more likely a duration.
            Time time = Time.of(ColumnType.Kind.TIME, section.isElapsed || number < 366 ? micros : micros % Time.DAY);
            return new NumberedTime(number, time, time.toString());
        }
        return number;
    }

    /** One of {@link Times} as text. Midnight is its date alone. */
    static String time(long time) {
        return Times.text(time).replaceFirst(" 00:00:00$", "");
    }

    /** The section that formats a number. Without conditions, the sections are for positive numbers, negative numbers and zero. */
    private Section sectionOf(double number) {
        if (sections.get(0).condition == null) {
            int index = number < 0 ? 1 : number == 0 ? 2 : 0;
            return sections.get(index < sections.size() ? index : 0);
        }
        return sections.stream()
                .filter(section -> section.condition == null || section.condition.test(number))
                .findFirst()
                .orElseGet(Section::new);
    }
}
