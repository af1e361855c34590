package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Arrays;

/** Products of matrices that are given by rows. */
@Internal
public final class Matrices {
    private Matrices() {}

    /** {@code a b}. */
    public static double[][] product(double[][] a, double[][] b) {
        double[][] product = new double[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            for (int k = 0; k < b.length; k++) {
                product[i] = a[i][k] == 0 ? product[i] : Vectors.plus(product[i], a[i][k], b[k]);
            }
        }
        return product;
    }

    /** {@code g c g'}. */
    public static double[][] sandwich(double[][] g, double[][] c) {
        return Arrays.stream(product(g, c)).map(row -> Vectors.times(g, row)).toArray(double[][]::new);
    }
}
