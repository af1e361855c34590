package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The layers of the {@link NetworkAlgorithm}: one for each level of each stratum, whose nodes say how many records each group has taken
 * so far. Groups are renumbered smallest first. Those that the statistic treats alike are kept in sorted order, so that one node stands
 * for all their rearrangements.
 */
final class NetworkLayers {
    /** One level: its size and score, the groups' sizes in its stratum, and whether it is the stratum's last. */
    record Layer(long size, long score, long[] groups, boolean last) {}

    final List<Layer> layers = new ArrayList<>();

    /** The original position of each group. */
    final int[] order;

    /** Whether each group is interchangeable with the one before it. */
    final boolean[] likePrevious;

    NetworkLayers(ScoreStatistic statistic, ScoreLattice lattice) {
        List<Margins> strata = statistic.strata();
        double[] totals = statistic.groupTotals();
        order = Vectors.sortedIndices(totals);
        likePrevious = new boolean[order.length];
        for (int k = 1; k < order.length && order.length > 2; k++) {
            likePrevious[k] = strata.size() == 1
                    && statistic.form() instanceof QuadraticForm.Diagonal diagonal
                    && totals[order[k]] == totals[order[k - 1]]
                    && diagonal.weights()[order[k]] == diagonal.weights()[order[k - 1]];
        }
        for (int s = 0; s < strata.size(); s++) {
            Margins margins = strata.get(s);
            long[] groups = Arrays.stream(order)
                    .mapToLong(k -> (long) margins.groupTotals()[k])
                    .toArray();
            long[] scores = lattice.multiples()[s];
            // Rising scores keep the ranges of partial sums narrow.
            int[] levels = Vectors.sortedIndices(Vectors.toDoubles(scores));
            for (int j : levels) {
                layers.add(
                        new Layer((long) margins.levelTotals()[j], scores[j], groups, j == levels[levels.length - 1]));
            }
        }
    }

    /** The number of rearrangements of interchangeable groups that leave these counts as they are. */
    double symmetryCount(long[] counts) {
        double ways = 1;
        for (int k = 1, run = 1; k < counts.length; k++) {
            run = likePrevious[k] && counts[k] == counts[k - 1] ? run + 1 : 1;
            ways *= run;
        }
        return ways;
    }

    /** The greatest of the values of a group and of those interchangeable with it. */
    long greatestInterchangeable(long[] values, int group) {
        int first = group;
        while (likePrevious[first]) {
            first--;
        }
        long greatest = values[first];
        for (int k = first + 1; k < likePrevious.length && likePrevious[k]; k++) {
            greatest = Math.max(greatest, values[k]);
        }
        return greatest;
    }

    /** Sorts interchangeable groups by count, and returns the position that each came from. */
    int[] sort(long[] counts) {
        int[] source = new int[counts.length];
        for (int k = 0; k < counts.length; k++) {
            long count = counts[k];
            int at = k;
            for (; likePrevious[at] && counts[at - 1] > count; at--) {
                counts[at] = counts[at - 1];
                source[at] = source[at - 1];
            }
            counts[at] = count;
            source[at] = k;
        }
        return source;
    }

    /** Tries each way to split a level among groups that have taken this many records. The array is reused. */
    static void forEachSplit(Layer layer, long[] taken, Consumer<long[]> action) {
        long unfilled = Arrays.stream(layer.groups).sum() - Arrays.stream(taken).sum();
        split(layer, taken, new long[taken.length], 0, layer.size, unfilled, action);
    }

    private static void split(
            Layer layer, long[] taken, long[] split, int group, long left, long unfilled, Consumer<long[]> action) {
        if (group == split.length) {
            action.accept(split);
            return;
        }
        long own = layer.groups[group] - taken[group];
        for (long x = Math.max(0, left - (unfilled - own)); x <= Math.min(left, own); x++) {
            split[group] = x;
            split(layer, taken, split, group + 1, left - x, unfilled - own, action);
        }
    }

    /** The probability of a split, given what the groups have taken. */
    static double probability(Layer layer, long[] taken, long[] split) {
        double pool = 0;
        for (int k = 0; k < taken.length; k++) {
            pool += (double) (layer.groups[k] - taken[k]);
        }
        double left = (double) layer.size;
        double log = 0;
        for (int k = 0; k < taken.length - 1; k++) {
            double unfilled = (double) (layer.groups[k] - taken[k]);
            log += DiscreteDistributions.logHypergeometric((double) split[k], pool, unfilled, left);
            pool -= unfilled;
            left -= (double) split[k];
        }
        return Math.exp(log);
    }
}
