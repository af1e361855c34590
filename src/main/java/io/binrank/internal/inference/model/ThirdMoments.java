package io.binrank.internal.inference.model;

import io.binrank.Internal;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.table.CompensatedSums;
import java.io.Serializable;

/**
 * The third moments of the jumps that events give some estimates, within each response. An estimate from d events has a
 * skewness of about 1 / sqrt(d), and its standard error shrinks as it grows. So with few events Wald's z is too large on
 * one side and too small on the other, which the skewness corrects (docs/method.md, "The other procedures").
 *
 * @param sums over the events, of the products of three jumps, by {@link #index}; empty if they are not known
 * @param functions the estimates at hand, as linear functions of those that the sums are for
 */
@Internal
public record ThirdMoments(double[] sums, double[][] functions) implements Serializable {
    /** No third moments, and so no correction for skewness. */
    public static final ThirdMoments UNKNOWN = new ThirdMoments(new double[0], new double[0][]);

    /** The index of the product of influences {@code a >= b >= c}. For (size, 0, 0) it is the number of products. */
    public static int index(int a, int b, int c) {
        return a * (a + 1) * (a + 2) / 6 + b * (b + 1) / 2 + c;
    }

    /** Adds one event, whose jumps are those of the estimates from {@code first} on, to sums that start at {@code offset}. */
    public static void add(double[] jump, int first, double weight, CompensatedSums sums, int offset) {
        for (int a = 0; a < jump.length; a++) {
            for (int b = 0; b <= a; b++) {
                for (int c = 0; c <= b; c++) {
                    sums.add(offset + index(first + a, first + b, first + c), weight * jump[a] * jump[b] * jump[c]);
                }
            }
        }
    }

    /** The third moments of linear functions of these estimates. */
    ThirdMoments linearFunctions(double[][] rows) {
        return sums.length == 0 ? this : new ThirdMoments(sums, Matrices.product(rows, functions));
    }

    /** The skewness of a linear function that has unit variance. */
    double skewness(double[] row) {
        double[] x = sums.length == 0 ? new double[0] : Matrices.transposeTimes(functions, row);
        double third = 0;
        for (int a = 0; a < x.length; a++) {
            for (int b = 0; b <= a; b++) {
                for (int c = 0; c <= b; c++) {
                    int orders = a == c ? 1 : a == b || b == c ? 3 : 6;
                    third += orders * sums[index(a, b, c)] * x[a] * x[b] * x[c];
                }
            }
        }
        return third;
    }

    /**
     * Wald's z on the scale of a likelihood ratio's signed root, which is {@code z (1 - skewness z / 6)} to first order (Sprott
     * 1973). Where that shrinks z, the Poisson deviance with the same first order is used, since it keeps rising with z.
     */
    static double skewCorrected(double z, double skewness) {
        double t = skewness * z;
        return t < 1e-4 ? z * (1 - t / 6) : z * Math.sqrt(2 * (Math.expm1(-t) + t)) / t;
    }
}
