package io.binrank.internal.permutation.exact;

import java.util.Arrays;

/** {@link WeightedSums} with cumulative weights, and a guide table (Chen and Asau 1974) that finds a sum in constant time. */
final class IndexedSums {
    private static final int STEPS_WITHOUT_BRANCH = 2;

    final int size;

    /** The sums, followed by infinities. */
    final double[] sums;

    final double[] weights;

    /** Entry i is the weight of the first i sums. */
    final double[] weightBelow;

    /** Entry i is the weight of the sums from the i-th on. It is added up from the top, to keep small tails. */
    final double[] weightFrom;

    /** For each of some equal buckets, how many sums lie in lower buckets. */
    private final int[] guide;

    private final double bucketsPerUnit;

    IndexedSums(WeightedSums source) {
        size = source.sums().length;
        sums = Arrays.copyOf(source.sums(), size + STEPS_WITHOUT_BRANCH);
        Arrays.fill(sums, size, sums.length, Double.POSITIVE_INFINITY);
        weights = source.weights();
        weightBelow = new double[size + 1];
        weightFrom = new double[size + 1];
        guide = new int[2 * size + 2];
        bucketsPerUnit = size > 1 ? 2 * size / (sums[size - 1] - sums[0]) : 0;
        for (int i = 0, back = size - 1; back >= 0; i++, back--) {
            weightBelow[i + 1] = weightBelow[i] + weights[i];
            weightFrom[back] = weightFrom[back + 1] + weights[back];
            guide[bucket(sums[i]) + 1]++;
        }
        for (int bucket = 1; bucket < guide.length; bucket++) {
            guide[bucket] += guide[bucket - 1];
        }
    }

    /** How many sums are below a bound. */
    int countBelow(double bound) {
        double limit = bound > Double.MAX_VALUE ? Double.MAX_VALUE : bound;
        int count = guide[bucket(limit)];
        for (int step = 0; step < STEPS_WITHOUT_BRANCH; step++) {
            count += (int) (Double.doubleToRawLongBits(sums[count] - limit + 0.0) >>> 63);
        }
        while (sums[count] < limit) {
            count++;
        }
        return count;
    }

    private int bucket(double sum) {
        return Math.max(0, Math.min(2 * size, (int) ((sum - sums[0]) * bucketsPerUnit)));
    }
}
