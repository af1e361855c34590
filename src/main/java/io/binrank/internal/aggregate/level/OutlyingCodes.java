package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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

    /** A value and its records. */
    public record Counted(double number, long records) {}

    private OutlyingCodes() {}

    /** The codes at either end of some distinct values, which are ascending. */
    public static List<Double> among(List<Counted> values) {
        return Stream.of(-1, 1).flatMap(side -> atEnd(values, side).stream()).toList();
    }

    private static List<Double> atEnd(List<Counted> values, int side) {
        List<Double> codes = new ArrayList<>();
        List<Double> outlying = List.of();
        long records = 0;
        for (int i = 0; i < Math.min(MOST_CODES, values.size() - 2); i++) {
            int at = side < 0 ? i : values.size() - 1 - i;
            double size = side * values.get(at).number;
            // Negative codes may have one digit, as -9 and -8 do.
            if (!Spellings.MISSING_CODE.matches(Interval.number(size))
                    && !(side < 0 && size >= 7 && size <= 9 && size % 1 == 0)) {
                break;
            }
            codes.add(values.get(at).number);
            records += values.get(at).records;
            if (size >= GAP * side * values.get(at - side).number && (records > 1 || size > LONG_CODE)) {
                outlying = List.copyOf(codes);
            }
        }
        return outlying;
    }

    /** The text of a warning on the codes of a column, if it has any. */
    public static Optional<Message> warning(String column, Stream<Double> found) {
        List<String> codes = found.distinct()
                .sorted()
                .limit(MOST_CODES)
                .map(Interval::number)
                .toList();
        return codes.isEmpty()
                ? Optional.empty()
                : Optional.of(Message.of(
                        "Column %s has %s, far outside its other values and ranked like any of them. If that means missing, add {missing=%s}.",
                        Labels.quoteName(column),
                        Message.name(String.join(" and ", codes)),
                        Message.name(codes.stream()
                                .map(code -> column + "=" + code)
                                .collect(Collectors.joining(",", "'", "'")))));
    }

    /** The warning on the tables of a column whose levels are its values. */
    static Optional<Message> warning(String column, List<StratifiedTable> tables) {
        return warning(
                        column,
                        tables.stream()
                                .filter(table -> table.meanings().known()
                                        && table.table().isPresent())
                                .flatMap(table -> among(endsOf(table)).stream()))
                .map(text -> Message.notice("code-may-mean-missing", "%s", text));
    }

    /** The lowest and highest few levels that have records, and are not open-ended. */
    private static List<Counted> endsOf(StratifiedTable analysis) {
        CountTable table = analysis.table().orElseThrow();
        LevelMeanings.Lookup lookup = analysis.meanings().in(table);
        long[] totals = table.levelTotals();
        int[] filled =
                IntStream.range(0, totals.length).filter(j -> totals[j] > 0).toArray();
        List<Counted> ends = new ArrayList<>();
        for (int i = 0; i < filled.length; i++) {
            if (Math.min(i, filled.length - 1 - i) <= 2 * MOST_CODES) {
                Interval level = lookup.of(filled[i]);
                if (Double.isFinite(level.high() - level.low())) {
                    ends.add(new Counted(
                            level.isPoint() ? level.low() : Math.nextDown(level.high()), totals[filled[i]]));
                }
            }
        }
        return ends;
    }
}
