package io.binrank.internal.inference.interval;

import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A matrix of zeros and ones in which each row is one run of ones. Products with it are prefix sums, so it is never stored.
 *
 * @param from the first column of each row's run, and {@code to} the one after its last
 */
record Runs(int[] from, int[] to, int columns) implements Serializable {
    int rows() {
        return from.length;
    }

    /** The sum of each row's entries of a vector. The prefix sums are compensated, so a tiny run after a large one keeps its digits. */
    double[] times(double[] vector) {
        double[] high = new double[columns + 1];
        double[] low = new double[columns + 1];
        for (int s = 0; s < columns; s++) {
            high[s + 1] = high[s] + vector[s];
            double added = high[s + 1] - high[s];
            low[s + 1] = low[s] + ((high[s] - (high[s + 1] - added)) + (vector[s] - added));
        }
        double[] sums = new double[rows()];
        for (int j = 0; j < sums.length; j++) {
            sums[j] = (high[to[j]] - high[from[j]]) + (low[to[j]] - low[from[j]]);
        }
        return sums;
    }

    /** For each column, the sum of the weights of the rows that hold it. */
    double[] transposeTimes(double[] weights) {
        double[] sums = atEnds(weights);
        for (int s = 0; s < columns; s++) {
            sums[s] = (s == 0 ? 0 : sums[s - 1]) - sums[s];
        }
        return Arrays.copyOf(sums, columns);
    }

    /** For each boundary between columns, the weights of the rows that end there, less those of the rows that start there. */
    double[] atEnds(double[] weights) {
        double[] sums = new double[columns + 1];
        for (int j = 0; j < weights.length; j++) {
            sums[to[j]] += weights[j];
            sums[from[j]] -= weights[j];
        }
        return sums;
    }

    /** For each row, the sum of the weights of the rows that share a column with it. */
    double[] meeting(double[] weights) {
        double[] started = new double[columns + 1];
        double[] ended = new double[columns + 1];
        for (int j = 0; j < weights.length; j++) {
            started[from[j]] += weights[j];
            ended[to[j]] += weights[j];
        }
        double[] startedBy = Vectors.cumulativeSums(started);
        double[] endedBy = Vectors.cumulativeSums(ended);
        return Vectors.of(rows(), j -> startedBy[to[j] - 1] - endedBy[from[j]]);
    }

    /** This matrix with only the given columns, which must ascend. */
    Runs restrictedTo(int[] kept) {
        int[] before = new int[columns + 1];
        Arrays.stream(kept).forEach(s -> before[s + 1] = 1);
        for (int s = 0; s < columns; s++) {
            before[s + 1] += before[s];
        }
        return new Runs(
                Arrays.stream(from).map(s -> before[s]).toArray(),
                Arrays.stream(to).map(s -> before[s]).toArray(),
                kept.length);
    }
}
