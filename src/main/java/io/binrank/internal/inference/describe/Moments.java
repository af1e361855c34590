package io.binrank.internal.inference.describe;

/**
 * The weight, the mean and the sum of squares about the mean of some measured values, or of their logarithms.
 * The mean is NaN if a value has no logarithm.
 */
record Moments(double weight, double mean, double squares) {
    static final Moments NONE = new Moments(0, 0, 0);

    /** The moments of values whose weighted distances from a centre have this sum and this sum of squares. */
    static Moments about(double centre, double weight, double sum, double squares) {
        return weight == 0
                ? NONE
                : new Moments(weight, centre + sum / weight, Math.max(0, squares - sum * sum / weight));
    }

    /** The logarithm of a value, or NaN. */
    static double log(double value) {
        return value > 0 ? StrictMath.log(value) : Double.NaN;
    }

    /** The moments of both sets of values (Chan, Golub and LeVeque 1983). */
    Moments plus(Moments other) {
        double both = weight + other.weight;
        double apart = other.mean - mean;
        return weight == 0
                ? other
                : other.weight == 0
                        ? this
                        : new Moments(
                                both,
                                mean + apart * other.weight / both,
                                squares + other.squares + apart * apart * weight * other.weight / both);
    }
}
