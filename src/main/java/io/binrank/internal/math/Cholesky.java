package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Optional;

/** The factor L of a positive definite matrix {@code A = L L'}. Commons Math has one, but only Spark brings that along. */
@Internal
public final class Cholesky {
    private final double[][] lower;

    private Cholesky(double[][] lower) {
        this.lower = lower;
    }

    /** Factors a symmetric matrix, reading its lower triangle. Empty if the matrix is not positive definite. */
    public static Optional<Cholesky> of(double[][] matrix) {
        double[][] lower = new double[matrix.length][];
        for (int i = 0; i < matrix.length; i++) {
            lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                double rest = matrix[i][j];
                for (int l = 0; l < j; l++) {
                    rest -= lower[i][l] * lower[j][l];
                }
                if (j == i && !(rest > 0 && Double.isFinite(rest))) {
                    return Optional.empty();
                }
                lower[i][j] = j == i ? Math.sqrt(rest) : rest / lower[j][j];
            }
        }
        return Optional.of(new Cholesky(lower));
    }

    /** {@code L^-1 b}, whose squared length is {@code b' A^-1 b}. */
    public double[] whiten(double[] b) {
        double[] y = b.clone();
        for (int i = 0; i < y.length; i++) {
            for (int j = 0; j < i; j++) {
                y[i] -= lower[i][j] * y[j];
            }
            y[i] /= lower[i][i];
        }
        return y;
    }

    /** {@code A^-1 b}. */
    public double[] solve(double[] b) {
        double[] x = whiten(b);
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] /= lower[i][i];
            for (int j = 0; j < i; j++) {
                x[j] -= lower[i][j] * x[i];
            }
        }
        return x;
    }
}
