package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelCursor;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;

/**
 * The levels that hold each group's quartiles: the first at which its share reaches a quarter, a half or three quarters, and the first at
 * which it is past that. Their mean is definition 2 of Hyndman and Fan (1996), as in SAS and Stata.
 *
 * @param levels six {@link LevelCursor#value}s for each group
 */
@Internal
public record Quartiles(double[] levels) {

    /** Those of counts; or of weights in units, whose shares are equal if they differ by no more than a tolerance. */
    public static Quartiles of(OrderedCounts counts, double tolerance) {
        long[] totals = counts.groupTotals();
        return new Quartiles(counts.sum(6 * totals.length, (level, sums) -> {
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

    /** A group's quartiles as {@link ValueEstimates.Group} has them. Intervals that overlap have no order, and so give none. */
    public double[] numbers(int group, StratifiedTable table) {
        if (!table.meanings().known() || table.overlaps()) {
            return new double[0];
        }
        LevelMeanings.Lookup meanings = table.meanings().in(table.pooled());
        double[] numbers = Vectors.of(3, quarter -> {
            Interval lower = meanings.of(levels[6 * group + 2 * quarter]);
            Interval upper = meanings.of(levels[6 * group + 2 * quarter + 1]);
            return lower.isPoint() && upper.isPoint() ? Decimals.midpoint(lower.low(), upper.low()) : Double.NaN;
        });
        return Arrays.stream(numbers).allMatch(Double::isNaN) ? new double[0] : numbers;
    }
}
