package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The values that the levels of an analysis stand for, by their names. Words stand for none.
 *
 * @param labels the interval of each name that is no plain number
 */
@Internal
public record LevelMeanings(boolean known, Map<String, Interval> labels) implements Serializable {
    /** The meanings of levels that have an order but stand for no numbers. */
    public static final LevelMeanings NONE = new LevelMeanings(false, Map.of());

    /** The interval of a level, from its {@link LevelCursor#value}. It can be sent to executors. */
    @FunctionalInterface
    public interface Lookup extends Serializable {
        /** The level's interval, which for a plain number has no width. */
        Interval of(double value);
    }

    /** The lookup for one table of the analysis. The meanings must be {@link #known}. */
    public Lookup in(OrderedCounts counts) {
        if (counts instanceof CountTable table) {
            List<Interval> intervals = table.intervals();
            List<String> names = table.levels();
            return value -> intervals.isEmpty() ? of(names.get((int) value)) : intervals.get((int) value);
        }
        Map<Double, Interval> atPoints = new HashMap<>();
        counts.labelsAtPoints().forEach((point, name) -> atPoints.put(point, of(name)));
        return value ->
                atPoints.isEmpty() ? Interval.point(value) : atPoints.getOrDefault(value, Interval.point(value));
    }

    private Interval of(String name) {
        Interval label = labels.get(name);
        return label != null ? label : Interval.point(Double.parseDouble(name));
    }

    /** A copy of the table whose levels stand for numbers, if all their names are numbers in ascending order. */
    public static StratifiedTable ofNumbers(StratifiedTable table) {
        double[] numbers = table.table().orElseThrow().levels().stream()
                .mapToDouble(LevelMeanings::plainNumber)
                .toArray();
        boolean ascending = IntStream.range(0, numbers.length)
                .allMatch(j -> numbers[j] > (j == 0 ? Double.NEGATIVE_INFINITY : numbers[j - 1]));
        return table.with(new LevelMeanings(ascending, Map.of()));
    }

    /** The number of a name that {@link Interval#number} could have written, and otherwise NaN. */
    public static double plainNumber(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean sign = (c == '-' || c == '+') && (i == 0 || name.charAt(i - 1) == 'E');
            if (!((c >= '0' && c <= '9') || c == '.' || c == 'E' || sign)) {
                return Double.NaN;
            }
        }
        try {
            return Double.parseDouble(name);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
