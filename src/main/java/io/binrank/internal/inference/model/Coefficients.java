package io.binrank.internal.inference.model;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Roots;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A model's asymptotically normal coefficients, or linear functions of them, with their covariance.
 *
 * @param thirdMoments correct the tests and intervals for skewness, unless they are {@link ThirdMoments#UNKNOWN}
 */
@Internal
public record Coefficients(double[] values, double[][] covariance, ThirdMoments thirdMoments) implements Serializable {

    /** The standard error of one coefficient. */
    public double standardError(int index) {
        return Math.sqrt(covariance[index][index]);
    }

    /** Wald's z for one coefficient against 0. */
    public double z(int index) {
        double plain = values[index] / standardError(index);
        return standardError(index) > 0 ? ThirdMoments.skewCorrected(plain, skewness(index)) : plain;
    }

    /** The confidence interval of one coefficient, as {lower, upper}: the values against which its z is within this quantile. */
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
    public Coefficients linearFunctions(double[][] functions) {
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
        return new Coefficients(Vectors.times(functions, values), transformed, thirdMoments.linearFunctions(functions));
    }

    /** Wald's test that all are zero, corrected for the skewness in the direction of the estimates. */
    public TestResult waldTest(TestDefinition test, TestSettings settings) {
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

    /** A Wald test of each variable of the design, that it has no effect on any response. */
    public List<TestOutcome> testEachVariable(DesignMatrix design, TestDefinition test, TestSettings settings) {
        int responses = values.length / design.terms().size();
        return design.variables().stream()
                .distinct()
                .map(variable -> TestOutcome.of(
                        test,
                        new Scope(Scope.Kind.TERM, variable),
                        () -> linearFunctions(design.hypothesisMatrix(responses, List.of(variable)))
                                .waldTest(test, settings)))
                .toList();
    }

    /** The power of a Wald test at given true values, and the noncentrality of its chi-square distribution there. */
    public record Power(double noncentrality, double power) implements Serializable {}

    /** The power of the Wald test, at these true values, in a study with {@code growth} times the records. */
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
