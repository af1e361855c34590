package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.math.Tails;

/**
 * The variance of a statistic, and the confidence intervals that it gives. An interval is unknown if the variance is zero.
 *
 * @param uncorrected the variance before any correction for small samples
 * @param kept the share of the true variance that the uncorrected one is expected to be
 * @param critical the multiple of the uncorrected standard error that an interval reaches to each side; NaN without degrees of freedom
 * @param df those of t, which are infinite for the normal law
 */
@Internal
public record Variance(double uncorrected, double kept, double critical, double df) {
    /** The variance of a quantity of order 1 is rounding error if it is no greater than this. */
    public static final double NEGLIGIBLE = 1e-26;

    /** The variance whose two-sided intervals are by Student's t. */
    public static Variance of(double uncorrected, double kept, double df, double alpha) {
        return new Variance(
                uncorrected, kept, df >= 1 ? Tails.studentCritical(alpha / 2, df) / Math.sqrt(kept) : Double.NaN, df);
    }

    /** The variance whose intervals are by the normal law. */
    public static Variance normal(double variance, double alpha) {
        return of(variance, 1, Double.POSITIVE_INFINITY, alpha);
    }

    /** Another variance with the same reference distribution. */
    public Variance with(double other) {
        return new Variance(other, kept, critical, df);
    }

    /** This variance, or zero if it is {@link #NEGLIGIBLE}. */
    public Variance withoutRoundingError() {
        return uncorrected > NEGLIGIBLE ? this : with(0);
    }

    /** The standard error, or NaN. */
    public double se() {
        return Double.isNaN(reach()) ? Double.NaN : Math.sqrt(uncorrected / kept);
    }

    /** Half the width of a symmetric interval, or NaN. */
    public double reach() {
        return uncorrected > 0 ? critical * Math.sqrt(uncorrected) : Double.NaN;
    }

    /** A value with its symmetric interval. It has none if its standard error is within its own rounding error. */
    public Estimate around(double value) {
        return se() <= 8 * Math.ulp(value)
                ? Estimate.of(value)
                : new Estimate(value, se(), value - reach(), value + reach(), "t");
    }

    /** A share with the interval that is symmetric on the logit scale. A share of 0 or 1 has none. */
    public Estimate aroundShare(double share) {
        if (!(share > 0 && share < 1)) {
            return Estimate.of(share);
        }
        double factor = Math.exp(reach() / (share * (1 - share)));
        return new Estimate(
                share, se(), share / (share + (1 - share) * factor), share / (share + (1 - share) / factor), "logit");
    }

    /** A ratio whose logarithm has this variance. A ratio of 0 has no interval. */
    public Estimate aroundRatio(double ratio, String method) {
        double factor = Math.exp(withoutRoundingError().reach());
        return ratio > 0 && !Double.isNaN(factor)
                ? new Estimate(ratio, ratio * se(), ratio / factor, ratio * factor, method)
                : Estimate.of(ratio);
    }
}
