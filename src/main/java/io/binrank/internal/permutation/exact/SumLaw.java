package io.binrank.internal.permutation.exact;

import java.util.Arrays;

/** The possible sums of scores, ascending, each with a weight. */
final class SumLaw {
    static final SumLaw NONE = new SumLaw(new double[0], new double[0], 0);
    static final SumLaw ZERO = new SumLaw(new double[] {0}, new double[] {1}, 1);

    final double[] sums;
    final double[] weights;
    final double total;

    private SumLaw(double[] sums, double[] weights, double total) {
        this.total = total;
        this.sums = sums;
        this.weights = weights;
    }

    /** The law with every sum moved and every weight scaled. */
    SumLaw moved(double shift, double factor) {
        SumLaw moved = new SumLaw(new double[sums.length], new double[sums.length], total * factor);
        for (int i = 0; i < sums.length; i++) {
            moved.sums[i] = sums[i] + shift;
            moved.weights[i] = weights[i] * factor;
        }
        return moved;
    }

    /** Both laws' sums, with those that differ only by rounding joined. */
    SumLaw merged(SumLaw other, double rounding) {
        if (sums.length == 0 || other.sums.length == 0) {
            return sums.length == 0 ? other : this;
        }
        double[] allSums = new double[sums.length + other.sums.length];
        double[] allWeights = new double[allSums.length];
        int size = 0;
        int i = 0;
        int j = 0;
        while (i < sums.length || j < other.sums.length) {
            boolean mine = j == other.sums.length || (i < sums.length && sums[i] <= other.sums[j]);
            double sum = mine ? sums[i] : other.sums[j];
            if (size == 0 || sum - allSums[size - 1] > rounding) {
                allSums[size++] = sum;
            }
            allWeights[size - 1] += mine ? weights[i++] : other.weights[j++];
        }
        return size == allSums.length
                ? new SumLaw(allSums, allWeights, total + other.total)
                : new SumLaw(Arrays.copyOf(allSums, size), Arrays.copyOf(allWeights, size), total + other.total);
    }
}
