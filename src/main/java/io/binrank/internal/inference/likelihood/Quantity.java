package io.binrank.internal.inference.likelihood;

import io.binrank.Internal;

/**
 * A function of a model's parameters, at their estimates.
 *
 * @param gradient by the coded terms, and then by the model's {@link Likelihood#anchors}
 * @param shift its derivative by an effect that all records share
 */
@Internal
public record Quantity(double value, double[] gradient, double shift) {
    public static Quantity unknown(int parameters) {
        return new Quantity(Double.NaN, new double[parameters], 0);
    }

    public boolean isKnown() {
        return !Double.isNaN(value);
    }
}
