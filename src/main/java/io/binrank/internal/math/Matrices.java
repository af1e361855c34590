package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;

/** Commons Math's matrix operations, on arrays of rows. No matrix may be empty. */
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

    /** {@code a b}. */
    public static double[][] product(double[][] a, double[][] b) {
        return wrap(a).multiply(wrap(b)).getDataRef();
    }

    /** {@code a' v}: the sum of the rows of a, weighted by v. */
    public static double[] transposeTimes(double[][] a, double[] v) {
        return wrap(a).preMultiply(v);
    }

    /** {@code g c g'}: the covariance of {@code g x}, where x has the covariance c. */
    public static double[][] sandwich(double[][] g, double[][] c) {
        return product(product(g, c), wrap(g).transpose().getData());
    }

    private static Array2DRowRealMatrix wrap(double[][] rows) {
        return new Array2DRowRealMatrix(rows, false);
    }
}
