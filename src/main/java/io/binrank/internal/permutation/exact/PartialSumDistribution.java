package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;

/**
 * The null distribution of one group's score sum over half of the levels, for the meet-in-the-middle exact test of two groups. There is
 * one for each number of records that the group takes from these levels.
 *
 * <p>The weights are binomial: each record goes to the group independently, with its share as the chance. Given the group's total they
 * are proportional to the permutation probabilities, and they cannot overflow.
 */
final class PartialSumDistribution {
    private final long minCount;
    private final WeightedSums[] byCount;
    private final IndexedSums[] indexed;

    /** The two groups' sizes, and how far apart two sums can be through rounding alone. */
    record GroupPair(double first, double second, double rounding) {}

    PartialSumDistribution(double[] sizes, double[] scores, GroupPair pair) {
        WeightedSums[] current = {WeightedSums.ZERO};
        long least = 0;
        double seen = 0;
        for (int j = 0; j < sizes.length; j++) {
            seen += sizes[j];
            long nextLeast = (long) Math.max(0, seen - pair.second);
            WeightedSums[] next = new WeightedSums[(int) ((long) Math.min(seen, pair.first) - nextLeast) + 1];
            Level level = Level.of(sizes[j], scores[j], pair);
            for (int i = 0; i < next.length; i++) {
                long available = nextLeast + i - least;
                long from = Math.max(level.minCount, available - (current.length - 1));
                long to = Math.min(level.minCount + level.weights.length - 1, available);
                next[i] = level.mixture(current, available, from, to);
            }
            current = next;
            least = nextLeast;
        }
        minCount = least;
        byCount = current;
        indexed = new IndexedSums[byCount.length];
    }

    long minCount() {
        return minCount;
    }

    long maxCount() {
        return minCount + byCount.length - 1;
    }

    WeightedSums sums(long count) {
        return byCount[(int) (count - minCount)];
    }

    /** The indexed sums for one count, built on first use. Threads that race here build equal objects, and final fields publish them whole. */
    IndexedSums indexed(long count) {
        int at = (int) (count - minCount);
        IndexedSums cached = indexed[at];
        if (cached == null) {
            cached = new IndexedSums(byCount[at]);
            indexed[at] = cached;
        }
        return cached;
    }

    /** One level, with the weight of each number of its records that the first group can take. */
    private record Level(long minCount, double[] weights, double score, double rounding) {
        static Level of(double size, double score, GroupPair pair) {
            double least = Math.max(0, size - pair.second);
            double[] weights = Vectors.of(
                    (int) (Math.min(size, pair.first) - least) + 1,
                    i -> Math.exp(DiscreteDistributions.logBinomial(least + i, size, pair.first, pair.second)));
            return new Level((long) least, weights, score, pair.rounding);
        }

        /** The mixture over taking {@code from..to} records here and the rest earlier, merged as a balanced tree. */
        WeightedSums mixture(WeightedSums[] earlier, long available, long from, long to) {
            if (from > to) {
                return WeightedSums.EMPTY;
            }
            if (from == to) {
                return earlier[(int) (available - from)].shifted(
                        (double) from * score, weights[(int) (from - minCount)]);
            }
            long middle = (from + to) / 2;
            return mixture(earlier, available, from, middle)
                    .merged(mixture(earlier, available, middle + 1, to), rounding);
        }
    }
}
