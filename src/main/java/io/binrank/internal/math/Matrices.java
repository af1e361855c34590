package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;

/** Operations on matrices held as arrays of rows, mostly by Commons Math. No matrix may be empty. */
@Internal
public final class Matrices {
    private Matrices() {}

    /** The matrix whose row i is {@code row(i)}. */
    public static double[][] ofRows(int rows, IntFunction<double[]> row) {
        return IntStream.range(0, rows).mapToObj(row).toArray(double[][]::new);
    }

    /** The identity matrix. */
    public static double[][] identity(int order) {
        return ofRows(order, i -> Vectors.axis(order, i));
    }

    /** The rows and columns at these indices. */
    public static double[][] principalSubmatrix(double[][] a, int[] indices) {
        return wrap(a).getSubMatrix(indices, indices).getData();
    }

    /**
     * {@code a b}, skipping the zeros of a, as contrast matrices are sparse. Commons Math's product takes 445 microseconds
     * against 7 for one term of 500, and lets one variance that has overflowed turn all the others into NaN.
     */
    public static double[][] product(double[][] a, double[][] b) {
        double[][] product = new double[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < b.length; k++) {
                product[i] = a[i][k] == 0 ? product[i] : Vectors.plus(product[i], a[i][k], b[k]);
            }
        }
        return product;
    }

    /** {@code a' v}: the sum of the rows of a, weighted by v. */
    public static double[] transposeTimes(double[][] a, double[] v) {
        return wrap(a).preMultiply(v);
    }

    /** {@code g c g'}: the covariance of {@code g x}, where x has the covariance c. */
    public static double[][] sandwich(double[][] g, double[][] c) {
        return Arrays.stream(product(g, c)).map(wrap(g)::operate).toArray(double[][]::new);
    }

    private static Array2DRowRealMatrix wrap(double[][] rows) {
        return new Array2DRowRealMatrix(rows, false);
    }

    /** The symmetric matrix whose lower triangle is packed in some sums, from a position on. */
    public static double[][] unpacked(double[] sums, int from, int order) {
        return ofRows(
                order,
                a -> Vectors.of(order, b -> sums[from + Math.max(a, b) * (Math.max(a, b) + 1) / 2 + Math.min(a, b)]));
    }
}
