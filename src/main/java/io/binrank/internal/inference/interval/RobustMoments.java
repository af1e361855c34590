package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The groups' sums of centred scores U, and their covariance V from the influence of each record (docs/intervals.md, "The method").
 */
@Internal
public record RobustMoments(double[] sums, double[][] matrix) implements SumCovariance {
    /** A group's sum is treated as dependent on the others if they explain all but this fraction of its variance. */
    private static final double DEPENDENT = 1e-9;

    /** The statistic W, and the rank of V. */
    public record Form(double statistic, int rank) {}

    @Override
    public int size() {
        return sums.length;
    }

    /** {@code x' V x}. */
    public double varianceOf(double[] x) {
        return Vectors.dot(x, Vectors.times(matrix, x));
    }

    /** {@code U' V^- U}, where a variance up to {@code noise} is rounding error. */
    public Form form(double noise) {
        double[] coordinates = factor(noise).coordinates(sums);
        return new Form(Vectors.dot(coordinates, coordinates), coordinates.length);
    }

    /**
     * A Cholesky factor of V that leaves out each group which depends on those before it. The groups of least variance come first, so that
     * those left out are the ones with the most rounding error.
     */
    Factor factor(double noise) {
        int[] kept = new int[size()];
        double[][] rows = new double[size()][];
        int rank = 0;
        for (int k : Vectors.sortedIndices(Vectors.of(size(), k -> matrix[k][k]))) {
            double[] row = new double[rank + 1];
            Factor.substitute(kept, rows, rank, matrix[k], row);
            double variance = matrix[k][k] - Vectors.dot(row, row);
            if (variance > Math.max(noise, DEPENDENT * matrix[k][k])) {
                row[rank] = Math.sqrt(variance);
                rows[rank] = row;
                kept[rank++] = k;
            }
        }
        return new Factor(Arrays.copyOf(kept, rank), rows);
    }

    /** The rows of a triangular factor of V, over the groups that are kept. */
    record Factor(int[] kept, double[][] rows) implements Serializable {
        /** Sums as uncorrelated coordinates of unit variance. */
        double[] coordinates(double[] sums) {
            double[] coordinates = new double[kept.length];
            substitute(kept, rows, kept.length, sums, coordinates);
            return coordinates;
        }

        private static void substitute(int[] kept, double[][] rows, int rank, double[] right, double[] solution) {
            for (int a = 0; a < rank; a++) {
                double entry = right[kept[a]];
                for (int b = 0; b < a; b++) {
                    entry -= solution[b] * rows[a][b];
                }
                solution[a] = entry / rows[a][a];
            }
        }
    }
}
