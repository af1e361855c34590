package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;

/**
 * Commons Math's Cholesky decomposition {@code A = L L'}, for matrices of any scale. Its default thresholds would refuse a
 * pivot under 1e-10 and an asymmetry from rounding, and would accept NaN.
 */
@Internal
public final class Cholesky {
    private final CholeskyDecomposition decomposition;

    private Cholesky(CholeskyDecomposition decomposition) {
        this.decomposition = decomposition;
    }

    /** Factors a symmetric matrix of order 1 or more, from its lower triangle. Empty unless it is finite and positive definite. */
    public static Optional<Cholesky> of(double[][] matrix) {
        double[][] symmetric = new double[matrix.length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j <= i; j++) {
                if (!Double.isFinite(matrix[i][j])) {
                    return Optional.empty();
                }
                symmetric[i][j] = matrix[i][j];
                symmetric[j][i] = matrix[i][j];
            }
        }
        try {
            CholeskyDecomposition factors = new CholeskyDecomposition(new Array2DRowRealMatrix(symmetric, false), 0, 0);
            return Double.isNaN(factors.getDeterminant()) ? Optional.empty() : Optional.of(new Cholesky(factors));
        } catch (NonPositiveDefiniteMatrixException e) {
            return Optional.empty();
        }
    }

    /** {@code A^-1 b}. */
    public double[] solve(double[] b) {
        return decomposition.getSolver().solve(new ArrayRealVector(b, false)).toArray();
    }

    /** {@code A^-1}. */
    public double[][] inverse() {
        return decomposition.getSolver().getInverse().getData();
    }

    /**
     * {@code L^-1}, so that the squared length of {@code L^-1 b} is {@code b' A^-1 b}. The forward substitution is by hand:
     * Commons Math's takes four times as long (0.64 s against 0.16 s at order 1,000).
     */
    public double[][] inverseFactor() {
        double[][] rows = decomposition.getL().getData();
        for (int i = 0; i < rows.length; i++) {
            double[] row = Vectors.axis(rows.length, i);
            for (int j = 0; j < i; j++) {
                for (int k = 0; k <= j; k++) {
                    row[k] -= rows[i][j] * rows[j][k];
                }
            }
            rows[i] = Vectors.scaled(row, 1 / rows[i][i]);
        }
        return rows;
    }
}
