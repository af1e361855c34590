package io.binrank.internal.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Roots;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import java.io.Serializable;
import java.util.Arrays;

/** Asymptotically normal estimates and their covariance, and under censoring their {@link ThirdMoments}. */
@Internal
public final class Estimates implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] values;
    private final double[][] covariance;
    private final ThirdMoments thirdMoments;

    Estimates(double[] values, double[][] covariance, ThirdMoments thirdMoments) {
        this.values = values;
        this.covariance = covariance;
        this.thirdMoments = thirdMoments;
    }

    /** The estimates. */
    public double[] values() {
        return values;
    }

    /** Their covariance. */
    public double[][] covariance() {
        return covariance;
    }

    /** The standard error of one. */
    public double standardError(int index) {
        return Math.sqrt(covariance[index][index]);
    }

    /** The z of one against 0. */
    public double z(int index) {
        double plain = values[index] / standardError(index);
        return standardError(index) > 0 ? ThirdMoments.skewCorrected(plain, skewness(index)) : plain;
    }

    /** The confidence interval of one estimate, as {lower, upper}: the values against which its z is within this quantile. */
    public double[] confidenceInterval(int index, double quantile) {
        double skewness = standardError(index) > 0 ? skewness(index) : 0;
        return new double[] {
            values[index] - waldQuantile(quantile, skewness) * standardError(index),
            values[index] + waldQuantile(quantile, -skewness) * standardError(index)
        };
    }

    private static double waldQuantile(double quantile, double skewness) {
        return skewness == 0
                ? quantile
                : Roots.solveIncreasing(z -> ThirdMoments.skewCorrected(z, skewness), quantile, quantile);
    }

    private double skewness(int index) {
        return thirdMoments.skewness(Vectors.scaled(Vectors.axis(values.length, index), 1 / standardError(index)));
    }

    /** The estimates of these linear functions. A variance that is only rounding error becomes 0. */
    public Estimates linearFunctions(double[][] functions) {
        if (functions.length == 0 || Arrays.stream(functions).anyMatch(row -> row.length != values.length)) {
            throw InputException.of(
                    "A contrast needs one or more rows of %d numbers: one for each term of each response in turn.",
                    values.length);
        }
        double[][] transformed = Matrices.sandwich(functions, covariance);
        for (int i = 0; i < transformed.length; i++) {
            double[] row = functions[i];
            double uncancelled = Vectors.sum(row.length, j -> row[j] * row[j] * covariance[j][j]);
            transformed[i][i] = transformed[i][i] > 1e-12 * uncancelled ? transformed[i][i] : 0;
        }
        return new Estimates(Vectors.times(functions, values), transformed, thirdMoments.linearFunctions(functions));
    }

    /** Wald's test that all are zero. The skewness that counts is that in the direction of the estimates. */
    public TestResult waldTest(WaldTest test, TestSettings settings) {
        Whitening form = Whitening.of(covariance);
        double plain = form.quadraticForm(values);
        double[] direction = new double[values.length];
        for (double[] row : form.basis()) {
            direction = Vectors.plus(direction, plain > 0 ? Vectors.dot(row, values) / Math.sqrt(plain) : 0, row);
        }
        double skewness = thirdMoments.skewness(direction);
        double statistic = skewness == 0 ? plain : Math.pow(ThirdMoments.skewCorrected(Math.sqrt(plain), skewness), 2);
        return TestResult.asymptotic(
                test, ObservedStatistic.chiSquare(statistic, form.rank(), new Details(values)), settings);
    }

    /** The power of a Wald test at given true values, and the noncentrality of its chi-square distribution there. */
    public record Power(double noncentrality, double power) implements Serializable {}

    /** The power of the Wald test, if the true values are these and there are so many times the records. */
    public Power power(double[] truth, double growth, double alpha) {
        if (truth.length != values.length) {
            throw InputException.of(
                    "The power needs %d true values, one for each tested coefficient of each response in turn, or for each row of the contrast.",
                    values.length);
        }
        Whitening form = Whitening.of(covariance);
        double noncentrality = growth * form.quadraticForm(truth);
        int df = form.rank();
        double power =
                df == 0 ? 0 : Tails.noncentralChiSquareTail(Tails.chiSquareCritical(alpha, df), df, noncentrality);
        return new Power(noncentrality, power);
    }

    /** The estimates that a Wald test holds to be zero. */
    private record Details(double[] estimates) implements StatisticDetails {}
}
