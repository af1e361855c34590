package io.binrank.internal.math;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * A whitening transform of a covariance matrix that may be singular, from Commons Math's eigendecomposition of the
 * correlations. Entries without variance are dropped, and eigenvalues below 1e-10 of the largest count as zero.
 *
 * @param basis rows that turn a vector into uncorrelated coordinates of unit variance; their number is the rank
 */
@Internal
public record Whitening(double[][] basis) implements Serializable {
    private static final double NEGLIGIBLE = 1e-10;

    /** The transform for a positive semidefinite matrix, from its lower triangle. Its rank is 0 if a variance has overflowed. */
    public static Whitening of(double[][] covariance) {
        int[] kept = Vectors.indicesWhere(covariance.length, i -> covariance[i][i] > 0);
        double[] scales = Vectors.of(kept.length, a -> 1 / Math.sqrt(covariance[kept[a]][kept[a]]));
        if (kept.length == 0 || Arrays.stream(scales).anyMatch(scale -> scale == 0)) {
            return new Whitening(new double[0][]);
        }
        double[][] correlation = new double[kept.length][kept.length];
        for (int a = 0; a < kept.length; a++) {
            for (int b = 0; b < a; b++) {
                correlation[a][b] = covariance[kept[a]][kept[b]] * scales[a] * scales[b];
                correlation[b][a] = correlation[a][b];
            }
            correlation[a][a] = 1;
        }
        EigenDecomposition eigen;
        double[] values;
        try {
            eigen = new EigenDecomposition(new Array2DRowRealMatrix(correlation, false));
            values = eigen.getRealEigenvalues();
        } catch (MaxCountExceededException manyNearZero) {
            // Its test of convergence is relative, and so fails among eigenvalues that are rounding errors. Adding 1 to
            // each keeps the vectors.
            IntStream.range(0, kept.length).forEach(a -> correlation[a][a] = 2);
            eigen = new EigenDecomposition(new Array2DRowRealMatrix(correlation, false));
            values = Vectors.map(eigen.getRealEigenvalues(), value -> value - 1);
        }
        double[] descending = values;
        int rank = (int) Arrays.stream(descending)
                .filter(value -> value > NEGLIGIBLE * descending[0])
                .count();
        double[][] basis = new double[rank][covariance.length];
        for (int i = 0; i < rank; i++) {
            double[] vector = eigen.getEigenvector(i).toArray();
            for (int a = 0; a < kept.length; a++) {
                basis[i][kept[a]] = vector[a] * scales[a] / Math.sqrt(descending[i]);
            }
        }
        return new Whitening(basis);
    }

    /** The rank of the covariance matrix. */
    public int rank() {
        return basis.length;
    }

    /** {@code b' C^- b}: the squared Mahalanobis length of a vector. */
    public double quadraticForm(double[] vector) {
        double[] coordinates = Vectors.times(basis, vector);
        return Vectors.dot(coordinates, coordinates);
    }
}
