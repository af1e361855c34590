package io.binrank.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Details;
import io.binrank.inference.Observed;
import io.binrank.inference.Settings;
import io.binrank.inference.TestResult;
import io.binrank.math.Matrices;
import io.binrank.math.Tails;
import io.binrank.math.Vectors;
import io.binrank.math.Whitening;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Estimates with their covariance. */
@Internal
public record Estimates(double[] values, double[][] covariance) implements Serializable {
    /** The standard error of one. */
    public double error(int index) {
        return Math.sqrt(covariance[index][index]);
    }

    /** The estimates of these linear functions. A variance that is only rounding error becomes 0. */
    Estimates of(double[][] functions) {
        if (functions.length == 0 || Arrays.stream(functions).anyMatch(row -> row.length != values.length)) {
            throw InputException.of(
                    "A contrast needs one or more rows of %d numbers: one for each term of each response in turn.",
                    values.length);
        }
        double[][] own = Matrices.sandwich(functions, covariance);
        for (int i = 0; i < own.length; i++) {
            double[] row = functions[i];
            own[i][i] = own[i][i]
                            > 1e-12
                                    * IntStream.range(0, row.length)
                                            .mapToDouble(j -> row[j] * row[j] * covariance[j][j])
                                            .sum()
                    ? own[i][i]
                    : 0;
        }
        return new Estimates(Vectors.times(functions, values), own);
    }

    /** Wald's test that all are zero. */
    TestResult wald(String name, Settings settings) {
        Whitening form = Whitening.of(covariance);
        return TestResult.asymptotic(
                name,
                Observed.chiSquare(form.of(values), form.rank(), Details.NONE.with("estimates", values)),
                settings);
    }

    /** The noncentrality and the power of that test, if the true values are these and there are so many times the records. */
    double[] power(double[] truth, double growth, double alpha) {
        if (truth.length != values.length) {
            throw InputException.of(
                    "The power needs %d true values, one for each tested coefficient of each response in turn, or for each row of the contrast.",
                    values.length);
        }
        Whitening form = Whitening.of(covariance);
        double noncentrality = growth * form.of(truth);
        return new double[] {
            noncentrality,
            form.rank() == 0
                    ? 0
                    : Tails.noncentralChiSquare(Tails.chiSquareCritical(alpha, form.rank()), form.rank(), noncentrality)
        };
    }
}
