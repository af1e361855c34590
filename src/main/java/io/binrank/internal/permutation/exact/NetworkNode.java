package io.binrank.internal.permutation.exact;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A node of the {@link NetworkAlgorithm}: the partial tables with the same count in each group, and bounds on their sums of scores. */
final class NetworkNode {
    final long[] counts;
    final long[] least;
    final long[] greatest;

    /** A bound on the number of states, from those that lead here. */
    double incoming;

    /** The probability of each vector of sums, packed into a key. It exists only while its layer is at work. */
    @Nullable
    StateProbabilities states;

    NetworkNode(long[] counts) {
        this.counts = counts;
        least = new long[counts.length];
        greatest = new long[counts.length];
        Arrays.fill(least, Long.MAX_VALUE);
    }

    /** A key for the node in its layer. */
    static long key(long[] counts, long[] groups) {
        long key = 0;
        for (int k = 0; k < counts.length - 1; k++) {
            key = key * (groups[k] + 1) + counts[k];
        }
        return key;
    }

    /** The number of vectors of sums within the bounds. One sum follows from the others, so the widest is left out. */
    double boxVolume() {
        double volume = 1;
        double widest = 1;
        for (int k = 0; k < counts.length; k++) {
            double width = greatest[k] - least[k] + 1.0;
            volume *= Math.min(width, widest);
            widest = Math.max(widest, width);
        }
        return volume;
    }
}
