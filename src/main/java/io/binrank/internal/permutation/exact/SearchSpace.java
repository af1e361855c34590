package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.rng.UniformRandomProvider;

/** Estimates of the numbers of tables and partial tables. They decide which algorithm is tried, and never affect a p-value. */
final class SearchSpace {
    private static final int PROBES = 64;
    /** A log count past which no algorithm can visit the tables, so that a rough estimate will do. */
    private static final double MAX_PROBED_LOG_COUNT = 60;

    private static final int LARGEST_COUNTED_SUM = 5_000;

    private SearchSpace() {}

    /**
     * The natural logarithm of the number of tables with these margins. Good's (1976) formula is close unless both margins are very
     * uneven. It then falls far short, and Knuth's (1975) random probes do well, so the larger is taken.
     */
    static double logTableCount(Margins margins) {
        int groups = margins.groupTotals().length;
        int levels = margins.levelTotals().length;
        double good = -logCompositions(margins.total(), (double) groups * levels);
        for (double group : margins.groupTotals()) {
            good += logCompositions(group, levels);
        }
        for (double level : margins.levelTotals()) {
            good += logCompositions(level, groups);
        }
        if (good > MAX_PROBED_LOG_COUNT) {
            return good;
        }
        TableTraversal traversal = new TableTraversal(
                List.of(new Margins(sorted(margins.groupTotals()), sorted(margins.levelTotals()), 0)));
        UniformRandomProvider random = RandomStreams.forBlock(0, 0);
        double mean = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            mean += traversal.estimateCount(random::nextDouble) / PROBES;
        }
        return Math.max(good, StrictMath.log(mean));
    }

    /** A bound on the number of ways to split a total among bins of these sizes. */
    static double splitCount(double total, double[] sizes) {
        double smaller = Math.min(total, Vectors.sum(sizes) - total);
        double product = 1;
        double widest = 1;
        for (double size : sizes) {
            double choices = Math.min(size, smaller) + 1;
            product *= Math.min(choices, widest);
            widest = Math.max(widest, choices);
        }
        return Math.min(product, StrictMath.exp(logCompositions(smaller, sizes.length)));
    }

    /** A bound on the number of ways to take at most {@code most} records from bins of these sizes. */
    static double selectionCount(double most, double[] sizes) {
        double product =
                Arrays.stream(sizes).map(size -> Math.min(size, most) + 1).reduce(1, (a, b) -> a * b);
        if (most > LARGEST_COUNTED_SUM || sizes.length * most > 1e5) {
            return product;
        }
        double[] ways = new double[(int) most + 1];
        ways[0] = 1;
        for (double size : sizes) {
            for (int n = 1; n < ways.length; n++) {
                ways[n] += ways[n - 1];
            }
            for (int n = ways.length - 1; n > size; n--) {
                ways[n] -= ways[n - (int) size - 1];
            }
        }
        double counted = Vectors.sum(ways);
        return counted >= 1 ? Math.min(counted, product) : product;
    }

    /** The logarithm of the number of ways to write a total as a sum of this many whole numbers. */
    private static double logCompositions(double total, double terms) {
        return total == 0 || terms <= 1 ? 0 : -StrictMath.log(total) - LogBeta.value(total, terms);
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
    }
}
