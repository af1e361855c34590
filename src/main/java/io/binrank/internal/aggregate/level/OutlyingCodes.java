package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.Remark;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds numbers such as 999999 or -99 that lie far outside all other values, and so are likely to stand for a missing one. */
@Internal
public final class OutlyingCodes {
    /** A code lies this many times as far from zero as any other value on its side. */
    private static final double GAP = 2;

    /** Below this, a measurement looks like a code often enough that one record is not suspect. */
    private static final double LONG_CODE = 990;

    private static final int MOST_CODES = 8;
    private static final double OFF_SCALE = 1e300;

    /** A value and its records. */
    private record Counted(double number, long records) {}

    private OutlyingCodes() {}

    /** The codes at either end of some values, which are given with their numbers of records. */
    public static List<Double> among(SortedMap<Double, Long> records) {
        List<Counted> values = records.entrySet().stream()
                .map(value -> new Counted(value.getKey(), value.getValue()))
                .toList();
        return Stream.of(-1, 1).flatMap(side -> atEnd(values, side).stream()).toList();
    }

    private static List<Double> atEnd(List<Counted> values, int side) {
        List<Double> codes = new ArrayList<>();
        List<Double> outlying = List.of();
        long records = 0;
        for (int i = 0; i < Math.min(MOST_CODES, values.size() - 2); i++) {
            int at = side < 0 ? i : values.size() - 1 - i;
            double size = side * values.get(at).number;
            double next = side * values.get(at - side).number;
            // Negative codes may have one digit, as -9 and -8 do. Beside those, or far from any other value, so may -1.
            boolean digit =
                    side < 0 && size >= (outlying.isEmpty() && next > -10 ? 7 : 1) && size <= 9 && size % 1 == 0;
            // The number just below a band's end of 10,000 is spelt with nines too.
            boolean belowAnEnd = size % 1 != 0 && Math.nextUp(size) % 1 == 0;
            if (!digit && (belowAnEnd || !Spellings.MISSING_CODE.matches(Interval.number(size)))) {
                break;
            }
            codes.add(values.get(at).number);
            records += values.get(at).records;

            if (size >= GAP * next && (size >= 7 || next <= 0) && (records > 1 || size > LONG_CODE)) {
                outlying = List.copyOf(codes);
            }
        }
        return outlying;
    }

    /** The text of a warning on the codes of a column, if it has any. They may come from any of some columns, of which it is the first. */
    public static Optional<Message> warning(List<String> columns, Stream<Double> found) {
        List<String> codes = found.distinct()
                .sorted()
                .limit(MOST_CODES)
                .map(Interval::number)
                .toList();
        return codes.isEmpty()
                ? Optional.empty()
                : Optional.of(Message.of(
                        "Column %s has %s, far outside its other values and ranked like any of them. %s",
                        Message.quoteName(columns.get(0)),
                        String.join(" and ", codes),
                        Remark.adviceOnCodes(Remark.listOf(columns.stream()
                                .flatMap(column -> codes.stream().map(code -> column + "=" + code))
                                .toList()))));
    }

    /** The warning on the tables of a column whose levels are its values. A detection limit may come from the second column. */
    static Optional<Message> warning(List<String> columns, List<StratifiedTable> tables) {
        return warning(
                        columns,
                        tables.stream()
                                .filter(table -> table.meanings().known()
                                        && table.table().isPresent())
                                .flatMap(table -> among(endsOf(table)).stream()))
                .map(text -> Message.notice("code-may-mean-missing", "%s", text));
    }

    /** The lowest and highest few levels that have records. A lower detection limit counts as its number. A top code does not count. */
    private static SortedMap<Double, Long> endsOf(StratifiedTable analysis) {
        CountTable table = analysis.table().orElseThrow();
        LevelMeanings.Lookup lookup = analysis.meanings().in(table);
        long[] totals = table.levelTotals();
        int[] filled =
                IntStream.range(0, totals.length).filter(j -> totals[j] > 0).toArray();
        SortedMap<Double, Long> ends = new TreeMap<>();
        for (int i = 0; i < filled.length; i++) {
            if (Math.min(i, filled.length - 1 - i) <= 2 * MOST_CODES || analysis.overlaps()) {
                Interval level = lookup.of(filled[i]);
                if (Math.abs(level.high()) < OFF_SCALE) {
                    boolean band = !level.isPoint() && Double.isFinite(level.low());
                    ends.merge(band ? Math.nextDown(level.high()) : level.high(), totals[filled[i]], Long::sum);
                }
            }
        }
        return ends;
    }
}
