package io.binrank.internal.inference.survey;

import io.binrank.inference.Alternative;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** The t and F distributions to which design-based statistics are referred, and the intervals that they give. */
final class DesignReference {
    private DesignReference() {}

    /** The p-value of z, by t on so many degrees of freedom. */
    static Probability p(double z, long df, Alternative side) {
        return Probability.ofLog(
                side == Alternative.TWO_SIDED
                        ? Tails.logFTail(z * z, 1, (double) df)
                        : Tails.logStudentTail(side.sign() * z, (double) df));
    }

    /** The same with its critical value. */
    static Significance ofZ(double z, long df, Alternative side, double alpha) {
        return Significance.designBased(
                p(z, df, side), side.sign() * critical(side == Alternative.TWO_SIDED ? alpha / 2 : alpha, df), df);
    }

    /** The p-value of Q on a design's degrees of freedom, by the adjusted F of Korn and Graubard (1990). */
    static Significance ofWald(ScoreRegression.Wald wald, long df, double alpha) {
        long denominator = df - wald.df() + 1;
        double scale = (double) denominator / ((double) df * wald.df());
        return Significance.designBased(
                Probability.ofLog(Tails.logFTail(scale * wald.statistic(), wald.df(), (double) denominator)),
                FDistribution.of(wald.df(), (double) denominator).inverseSurvivalProbability(alpha) / scale,
                denominator);
    }

    /** The value of t that so large a share lies above; NaN without degrees of freedom. */
    static double critical(double share, long df) {
        return df < 1 ? Double.NaN : TDistribution.of((double) df).inverseSurvivalProbability(share);
    }

    /** The interval of a share that is symmetric on the logit scale, for a critical value of t. It is unknown without a variance. */
    static Estimate logitInterval(double share, double variance, double critical) {
        if (!(variance > 0 && share > 0 && share < 1)) {
            return new Estimate(share, Double.NaN, Double.NaN);
        }
        double factor = Math.exp(critical * Math.sqrt(variance) / (share * (1 - share)));
        return new Estimate(share, share / (share + (1 - share) * factor), share / (share + (1 - share) / factor));
    }
}
