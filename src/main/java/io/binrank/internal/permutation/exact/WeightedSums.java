package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Vectors;
import java.util.Arrays;

/** A distribution of sums of scores, ascending, with weights that need not add up to 1. */
record WeightedSums(double[] sums, double[] weights, double total) {
    static final WeightedSums EMPTY = new WeightedSums(new double[0], new double[0], 0);
    static final WeightedSums ZERO = new WeightedSums(new double[] {0}, new double[] {1}, 1);

    /** The distribution with every sum moved and every weight scaled. */
    WeightedSums shifted(double shift, double factor) {
        double[] moved = new double[sums.length];
        for (int i = 0; i < sums.length; i++) {
            moved[i] = sums[i] + shift;
        }
        return new WeightedSums(moved, Vectors.scaled(weights, factor), total * factor);
    }

    /** Both distributions' sums, with those that differ only by rounding joined. */
    WeightedSums merged(WeightedSums other, double rounding) {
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
                ? new WeightedSums(allSums, allWeights, total + other.total)
                : new WeightedSums(Arrays.copyOf(allSums, size), Arrays.copyOf(allWeights, size), total + other.total);
    }
}
