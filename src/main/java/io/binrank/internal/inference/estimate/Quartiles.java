package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.LevelCursor;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * The levels that hold each group's quartiles: the first at which its share reaches a quarter, a half or three quarters, and the first at
 * which it is past that. Their mean is definition 2 of Hyndman and Fan (1996), as in SAS and Stata.
 *
 * @param levels six {@link LevelCursor#value}s for each group
 */
@Internal
public record Quartiles(OrderedCounts counts, double tolerance, double[] levels) {

    /** Those of counts; or of weights in units, whose shares are equal if they differ by no more than a tolerance. */
    public static Quartiles of(OrderedCounts counts, double tolerance) {
        long[] totals = counts.groupTotals();
        return new Quartiles(counts, tolerance, counts.sum(6 * totals.length, (level, sums) -> {
            for (int k = 0; k < totals.length; k++) {
                long slack = (long) (4 * tolerance * (double) totals[k]);
                for (int quarter = 1; quarter <= 3 && level.count(k) > 0; quarter++) {
                    long from = 4 * level.below(k) - quarter * totals[k];
                    long to = from + 4 * level.count(k);
                    if (from < -slack && to >= -slack) {
                        sums.add(6 * k + 2 * quarter - 2, level.value());
                    }
                    if (from <= slack && to > slack) {
                        sums.add(6 * k + 2 * quarter - 1, level.value());
                    }
                }
            }
        }));
    }

    /** The level that holds a group's lower median. */
    public double medianLevel(int group) {
        return levels[6 * group + 2];
    }

    /** A group's quartiles as {@link ValueEstimates.Group} has them. */
    public double[] numbers(int group, StratifiedTable table) {
        if (!table.meanings().known()) {
            return new double[0];
        }
        LevelMeanings.Lookup meanings = table.meanings().in(table.pooled());
        double[] least = ofEnds(group, level -> meanings.of(level).low(), table.overlaps());
        double[] most = ofEnds(group, level -> meanings.of(level).high(), table.overlaps());
        double[] numbers = Vectors.of(
                3,
                quarter -> least[2 * quarter] == most[2 * quarter] && least[2 * quarter + 1] == most[2 * quarter + 1]
                        ? Decimals.midpoint(least[2 * quarter], least[2 * quarter + 1])
                        : Double.NaN);
        return Arrays.stream(numbers).allMatch(Double::isNaN) ? new double[0] : numbers;
    }

    /** The group's six values if every record lay at one end of its level. Levels that overlap must first be sorted by that end. */
    private double[] ofEnds(int group, DoubleUnaryOperator end, boolean overlaps) {
        if (!overlaps) {
            return Arrays.stream(levels, 6 * group, 6 * group + 6).map(end).toArray();
        }
        NavigableMap<Double, Long> atEnds = new TreeMap<>();
        counts.sum(0, (level, sums) -> {
            if (level.count(group) > 0) {
                atEnds.merge(end.applyAsDouble(level.value()), level.count(group), Long::sum);
            }
        });
        if (atEnds.isEmpty()) {
            return Vectors.of(6, i -> Double.NaN);
        }
        List<Double> ends = List.copyOf(atEnds.keySet());
        return Arrays.stream(of(
                                CountTable.of(atEnds.values().stream()
                                        .mapToLong(Long::longValue)
                                        .toArray()),
                                tolerance)
                        .levels)
                .map(level -> ends.get((int) level))
                .toArray();
    }
}
