package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.math.Tails;

/** A family of densities that a plan can assume, with location 0 and scale 1. */
public enum Density {
    /** The standard normal. */
    NORMAL(1, 3),
    /** F(x) = 1 / (1 + exp(-x)). */
    LOGISTIC(1 / 3.0, 4.2),
    /** f(x) = exp(-|x|) / 2. */
    LAPLACE(1, 6),
    /** F(x) = 1 - exp(-exp(x)): the logarithm of an exponential time, whose shifts are proportional hazards. */
    EXTREME_VALUE(1, 5.4);

    private final double information;
    private final double kurtosis;

    Density(double information, double kurtosis) {
        this.information = information;
        this.kurtosis = kurtosis;
    }

    /**
     * The Fisher information for a shift.
     *
     * @hidden
     */
    @Internal
    public double information() {
        return information;
    }

    /**
     * The fourth standardised moment.
     *
     * @hidden
     */
    @Internal
    public double kurtosis() {
        return kurtosis;
    }

    /**
     * The density at x.
     *
     * @hidden
     */
    @Internal
    public double density(double x) {
        return Double.isInfinite(x)
                ? 0
                : switch (this) {
                    case NORMAL -> Tails.normalDensity(x);
                    case LOGISTIC -> cdf(x) * cdf(-x);
                    case LAPLACE -> StrictMath.exp(-Math.abs(x)) / 2;
                    case EXTREME_VALUE -> StrictMath.exp(x - StrictMath.exp(x));
                };
    }

    /**
     * The distribution function at x.
     *
     * @hidden
     */
    @Internal
    public double cdf(double x) {
        return switch (this) {
            case NORMAL -> Double.isInfinite(x) ? (x > 0 ? 1 : 0) : StrictMath.exp(Tails.logNormalTail(-x));
            case LOGISTIC -> 1 / (1 + StrictMath.exp(-x));
            case LAPLACE -> x < 0 ? density(x) : 1 - density(x);
            case EXTREME_VALUE -> -StrictMath.expm1(-StrictMath.exp(x));
        };
    }

    /**
     * The quantile function at u.
     *
     * @hidden
     */
    @Internal
    public double quantile(double u) {
        return switch (this) {
            case NORMAL -> -Tails.normalCritical(u);
            case LOGISTIC -> StrictMath.log(u / (1 - u));
            case LAPLACE -> u < 0.5 ? StrictMath.log(2 * u) : -StrictMath.log(2 * (1 - u));
            case EXTREME_VALUE -> StrictMath.log(-StrictMath.log1p(-u));
        };
    }
}
