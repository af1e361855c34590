package io.binrank.internal.math;

import io.binrank.Internal;
import java.io.Serializable;

/**
 * A probability with its natural logarithm. Below the range of a double the value is 0 and the logarithm stands.
 *
 * @param rounded whether suppression has rounded it, so that it is printed as approximate
 */
@Internal
public record Probability(double value, double log, boolean rounded) implements Serializable, Comparable<Probability> {
    /** Certainty. */
    public static final Probability ONE = new Probability(1, 0);

    /** A probability that has not been rounded. */
    public Probability(double value, double log) {
        this(value, log, false);
    }

    /** A copy that is marked as rounded. */
    public Probability asRounded() {
        return new Probability(value, log, true);
    }

    /** The probability of this value, capped at 1. */
    public static Probability of(double value) {
        return value >= 1 ? ONE : new Probability(value, StrictMath.log(value));
    }

    /** The probability of this logarithm, capped at 1. */
    public static Probability ofLog(double log) {
        double value = StrictMath.exp(log);
        return log >= 0 ? ONE : new Probability(value < Double.MIN_NORMAL ? 0 : value, log);
    }

    /** This probability times a positive factor, capped at 1. */
    public Probability times(double factor) {
        return underflows() ? ofLog(log + StrictMath.log(factor)) : of(value * factor);
    }

    /** The logarithm to base 10. */
    public double log10() {
        return value > 0 ? StrictMath.log10(value) : log / StrictMath.log(10);
    }

    /** Whether it is positive, but too small for a double. */
    public boolean underflows() {
        return value == 0 && Double.isFinite(log);
    }

    @Override
    public int compareTo(Probability other) {
        return Double.compare(log, other.log);
    }
}
