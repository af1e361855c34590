package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Discrete;
import java.util.Arrays;

/**
 * Some of the levels, shared between two groups: for each number of records that the first group takes from them, the
 * law of its sum of scores. The weights are those of giving each record to it independently, with its share as the
 * chance. Given the group's total they are proportional to the permutation probabilities, and they cannot overflow.
 */
final class PartialSumDistribution {
    private final long fewest;
    private final SumLaw[] laws;
    private final IndexedLaw[] indexed;

    /** The two groups' sizes, and how far apart two sums can be through rounding alone. */
    record Pair(double first, double second, double rounding) {}

    PartialSumDistribution(double[] sizes, double[] scores, Pair pair) {
        SumLaw[] current = {SumLaw.ZERO};
        long least = 0;
        double seen = 0;
        for (int j = 0; j < sizes.length; j++) {
            seen += sizes[j];
            long nextLeast = (long) Math.max(0, seen - pair.second);
            SumLaw[] next = new SumLaw[(int) ((long) Math.min(seen, pair.first) - nextLeast) + 1];
            Column column = new Column(sizes[j], scores[j], pair);
            for (int i = 0; i < next.length; i++) {
                long available = nextLeast + i - least;
                next[i] = column.spread(
                        current,
                        available,
                        Math.max(column.fewest, available - (current.length - 1)),
                        Math.min(column.fewest + column.weights.length - 1, available));
            }
            current = next;
            least = nextLeast;
        }
        fewest = least;
        laws = current;
        indexed = new IndexedLaw[laws.length];
    }

    long fewest() {
        return fewest;
    }

    long most() {
        return fewest + laws.length - 1;
    }

    SumLaw law(long count) {
        return laws[(int) (count - fewest)];
    }

    /** Threads that race here build equal objects, and final fields publish them whole. */
    IndexedLaw indexed(long count) {
        int at = (int) (count - fewest);
        IndexedLaw law = indexed[at];
        if (law == null) {
            law = new IndexedLaw(laws[at]);
            indexed[at] = law;
        }
        return law;
    }

    /** One level, with the weight of each number of its records that the first group can take. */
    private static final class Column {
        final long fewest;
        final double[] weights;
        final double score;
        final double rounding;

        Column(double size, double score, Pair pair) {
            this.score = score;
            rounding = pair.rounding;
            fewest = (long) Math.max(0, size - pair.second);
            weights = new double[(int) ((long) Math.min(size, pair.first) - fewest) + 1];
            Arrays.setAll(
                    weights, i -> Math.exp(Discrete.logBinomial((double) (fewest + i), size, pair.first, pair.second)));
        }

        /** The mixture over taking {@code from..to} records here and the rest earlier, merged as a balanced tree. */
        SumLaw spread(SumLaw[] earlier, long available, long from, long to) {
            if (from > to) {
                return SumLaw.NONE;
            }
            if (from == to) {
                return earlier[(int) (available - from)].moved((double) from * score, weights[(int) (from - fewest)]);
            }
            long middle = (from + to) / 2;
            return spread(earlier, available, from, middle)
                    .merged(spread(earlier, available, middle + 1, to), rounding);
        }
    }
}
