package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The variance of a statistic, and the confidence intervals that it gives. An interval is unknown if the variance is zero.
 *
 * @param uncorrected the variance before any correction for small samples
 * @param kept the share of the true variance that the uncorrected one is expected to be
 * @param critical the multiple of the uncorrected standard error that an interval reaches to each side; NaN without degrees of freedom
 */
@Internal
public record Variance(double uncorrected, double kept, double critical) {
    /** The variance of a quantity of order 1 is rounding error if it is no greater than this. */
    public static final double NEGLIGIBLE = 1e-26;

    /** The {@link #critical} multiple for a two-sided interval by Student's t. */
    public static double critical(double alpha, double df, double kept) {
        return df < 1 ? Double.NaN : TDistribution.of(df).inverseSurvivalProbability(alpha / 2) / Math.sqrt(kept);
    }

    /** This variance, or zero if it is {@link #NEGLIGIBLE}. */
    public Variance withoutRoundingError() {
        return uncorrected > NEGLIGIBLE ? this : new Variance(0, kept, critical);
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
