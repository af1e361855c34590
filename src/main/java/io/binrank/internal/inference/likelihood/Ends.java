package io.binrank.internal.inference.likelihood;

import io.binrank.Internal;
import io.binrank.inference.Link;
import io.binrank.internal.math.Exponential;
import io.binrank.internal.math.Tails;

/** The chance of an interval on a link's scale, with the derivatives of its logarithm by the two ends. An instance belongs to one thread. */
@Internal
public final class Ends {
    /** The chance is this times the exponential of {@link #logFactor}. */
    public double chance;

    public double logFactor;

    /** The first derivatives. */
    public double lower;

    public double upper;

    /** Minus the second derivatives by one end and by a move of both. Minus the mixed one is {@code lower upper}. */
    public double lowerCurvature;

    public double upperCurvature;

    /** Takes an interval, either end of which may be infinite. */
    public Ends of(Link link, double a, double b) {
        logFactor = 0;
        if (link == Link.LOGIT) {
            logistic(a, b);
        } else if (link == Link.CLOGLOG) {
            extremeValue(a, b);
        } else {
            normal(a, b);
        }
        return this;
    }

    private void logistic(double a, double b) {
        double belowOdds = a == Double.NEGATIVE_INFINITY ? 0 : Exponential.of(a);
        double aboveOdds = b == Double.POSITIVE_INFINITY ? 0 : Exponential.of(-b);
        double fromA = 1 / (1 + belowOdds);
        double toB = 1 / (1 + aboveOdds);
        chance = fromA * toB * (1 - belowOdds * aboveOdds);
        lowerCurvature = belowOdds * fromA * fromA;
        upperCurvature = aboveOdds * toB * toB;
        lower = -lowerCurvature / chance;
        upper = upperCurvature / chance;
    }

    private void extremeValue(double a, double b) {
        double from = StrictMath.exp(a);
        double to = StrictMath.exp(b);
        logFactor = -from;
        chance = -StrictMath.expm1(from - to);
        lower = -from / chance;
        upper = StrictMath.exp(b + from - to) / chance;
        upper = Double.isInfinite(to) ? 0 : upper;
        curve(1 - from, 1 - to);
    }

    private void normal(double a, double b) {
        logFactor = logTail(a > -b ? a : -b);
        chance = -StrictMath.expm1(logTail(a > -b ? b : -a) - logFactor);
        lower = -StrictMath.exp(-a * a / 2 - logFactor) / Math.sqrt(2 * Math.PI) / chance;
        upper = StrictMath.exp(-b * b / 2 - logFactor) / Math.sqrt(2 * Math.PI) / chance;
        curve(-a, -b);
    }

    private static double logTail(double z) {
        return z == Double.POSITIVE_INFINITY
                ? Double.NEGATIVE_INFINITY
                : z == Double.NEGATIVE_INFINITY ? 0 : Tails.logNormalTail(z);
    }

    /** Sets the curvatures, from the derivative of the log density at each end. */
    private void curve(double atLower, double atUpper) {
        lowerCurvature = lower == 0 ? 0 : lower * (lower + upper - atLower);
        upperCurvature = upper == 0 ? 0 : upper * (lower + upper - atUpper);
    }

    /** The chance of a value above a point. */
    public static double above(Link link, double z) {
        return link == Link.LOGIT
                ? 1 / (1 + Exponential.of(z))
                : StrictMath.exp(link == Link.CLOGLOG ? -StrictMath.exp(z) : logTail(z));
    }

    /** The density at a point that has this chance above it. */
    public static double density(Link link, double z, double above) {
        return link == Link.LOGIT
                ? above * (1 - above)
                : link == Link.CLOGLOG ? StrictMath.exp(z - StrictMath.exp(z)) : Tails.normalDensity(z);
    }

    /** The point that has these weights below and above it. */
    public static double quantile(Link link, double below, double above) {
        if (link == Link.LOGIT) {
            return StrictMath.log(below / above);
        }
        return link == Link.CLOGLOG
                ? StrictMath.log(StrictMath.log1p(below / above))
                : Math.copySign(Tails.normalCritical(Math.min(below, above) / (below + above)), below - above);
    }
}
