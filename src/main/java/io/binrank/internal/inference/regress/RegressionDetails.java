package io.binrank.internal.inference.regress;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.model.CoefficientTest;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a regression finds beside its tests and its rows of estimates. What is withheld or undefined is empty or null.
 *
 * @param coefficients one for each term, in the order of their rows
 * @param covariance of the coefficients, with NaN for those that have no value
 * @param lacking as in {@link ModelTable}
 */
@Internal
public record RegressionDetails(
        List<Coefficient> coefficients,
        double[][] covariance,
        Map<String, Long> lacking,
        @Nullable Summary summary,
        Check check)
        implements Serializable {
    /** The details of an analysis that has no fit. */
    public static RegressionDetails undefined(Map<String, Long> lacking) {
        return new RegressionDetails(List.of(), new double[0][], lacking, null, Check.NONE);
    }

    /** A term's test, with the covariate or the interaction that it belongs to, and for a factor's level the one that it is compared with. */
    public record Coefficient(
            CoefficientTest test, String variable, @Nullable String reference) implements Serializable {}

    /**
     * The rest of the fit.
     *
     * @param logLikelihood NaN under a survey design
     * @param intercepts of a cumulative-link model of few levels, each by the level that it lies above; of the lognormal model, the mean logarithm
     * @param scale of the lognormal model, the standard deviation of the logarithms; otherwise NaN
     * @param knots by covariate, those of its spline
     * @param df of the design; null without one
     * @param corrected whether any variance allows for few clusters or few records
     */
    public record Summary(
            double logLikelihood,
            Map<String, Double> intercepts,
            double scale,
            Map<String, double[]> knots,
            @Nullable Long df,
            boolean corrected)
            implements Serializable {}

    /**
     * How well the model's assumption holds.
     *
     * @param parts the coefficients at a few cuts alone, or in a few periods alone
     * @param law of the lognormal model, the shares at a few values
     */
    public record Check(List<Part> parts, List<Share> law) implements Serializable {
        /** No check. */
        public static final Check NONE = new Check(List.of(), List.of());
    }

    /** The coefficient of each term in one part of the scale. */
    public record Part(String name, List<Estimate> coefficients) implements Serializable {}

    /** The share of the records that are at or above a value, and the share that the model expects. */
    public record Share(double at, double observed, double fitted) implements Serializable {}
}
