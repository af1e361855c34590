package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.inference.SumCovariance;
import io.binrank.internal.math.Vectors;

/**
 * The groups' sums of centred scores U, and their covariance V from the influence of each record (docs/intervals.md, "The method").
 * Unlike the permutation covariance, V holds when limits and bands depend on the group.
 */
@Internal
public record RobustMoments(double[] sums, double[][] matrix) implements SumCovariance {
    /** A group whose variance the others explain but for this share depends on them. */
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

    /**
     * {@code U' V^- U}, by a Cholesky factor that leaves out each group which depends on those before it. The groups of least
     * variance come first, so that those left out are the ones with the most rounding error.
     *
     * @param noise a variance up to here is rounding error
     */
    public Form form(double noise) {
        int[] order = Vectors.sortedIndices(Vectors.of(size(), k -> matrix[k][k]));
        int[] kept = new int[size()];
        double[][] factor = new double[size()][];
        double[] coordinates = new double[size()];
        double statistic = 0;
        int rank = 0;
        for (int k : order) {
            double[] row = new double[rank + 1];
            double variance = matrix[k][k];
            double sum = sums[k];
            for (int a = 0; a < rank; a++) {
                double entry = matrix[k][kept[a]];
                for (int b = 0; b < a; b++) {
                    entry -= row[b] * factor[a][b];
                }
                row[a] = entry / factor[a][a];
                variance -= row[a] * row[a];
                sum -= row[a] * coordinates[a];
            }
            if (variance > Math.max(noise, DEPENDENT * matrix[k][k])) {
                row[rank] = Math.sqrt(variance);
                factor[rank] = row;
                kept[rank] = k;
                coordinates[rank] = sum / row[rank];
                statistic += coordinates[rank] * coordinates[rank];
                rank++;
            }
        }
        return new Form(statistic, rank);
    }
}
