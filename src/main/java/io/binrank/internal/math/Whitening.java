package io.binrank.internal.math;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The quadratic form in a generalised inverse of a covariance matrix. Entries without variance are dropped, the others are
 * scaled to unit variance, and eigenvalues below 1e-10 of the largest are ignored.
 *
 * @param basis rows that turn a vector into uncorrelated coordinates of unit variance; their number is the rank
 */
@Internal
public record Whitening(double[][] basis) implements Serializable {
    private static final double NEGLIGIBLE = 1e-10;

    /** The form for a symmetric positive semidefinite matrix. */
    public static Whitening of(double[][] covariance) {
        int size = covariance.length;
        double[] units = IntStream.range(0, size)
                .mapToDouble(i -> covariance[i][i] > 0 ? 1 / Math.sqrt(covariance[i][i]) : 0)
                .toArray();
        double[][] matrix = new double[size][size];
        double[][] vectors = new double[size][];
        for (int i = 0; i < size; i++) {
            vectors[i] = Vectors.scaled(Vectors.axis(size, i), units[i]);
            for (int j = 0; j < size; j++) {
                matrix[i][j] = covariance[i][j] * units[i] * units[j];
            }
        }
        diagonalise(matrix, vectors);
        double largest =
                IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).max().orElse(0);
        return new Whitening(IntStream.range(0, size)
                .filter(i -> matrix[i][i] > NEGLIGIBLE * largest)
                .mapToObj(i -> Vectors.scaled(vectors[i], 1 / Math.sqrt(matrix[i][i])))
                .toArray(double[][]::new));
    }

    /** The degrees of freedom. */
    public int rank() {
        return basis.length;
    }

    /** {@code b' C^- b}. */
    public double of(double[] vector) {
        double[] coordinates = Vectors.times(basis, vector);
        return Vectors.dot(coordinates, coordinates);
    }

    /** Jacobi's rotations, applied to the rows of {@code vectors} too. */
    private static void diagonalise(double[][] matrix, double[][] vectors) {
        boolean rotated = true;
        for (int sweep = 0; sweep < 60 && rotated; sweep++) {
            rotated = false;
            for (int p = 0; p < matrix.length; p++) {
                for (int q = p + 1; q < matrix.length; q++) {
                    if (Math.abs(matrix[p][q]) > 1e-15) {
                        double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
                        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
                        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
                        rotate(matrix[p], matrix[q], cosine, tangent * cosine);
                        rotate(vectors[p], vectors[q], cosine, tangent * cosine);
                        for (double[] row : matrix) {
                            double first = row[p];
                            row[p] = cosine * (first - tangent * row[q]);
                            row[q] = cosine * (tangent * first + row[q]);
                        }
                        rotated = true;
                    }
                }
            }
        }
    }

    private static void rotate(double[] a, double[] b, double cosine, double sine) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            a[i] = cosine * first - sine * b[i];
            b[i] = sine * first + cosine * b[i];
        }
    }
}
