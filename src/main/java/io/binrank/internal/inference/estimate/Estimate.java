package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A number with its standard error and confidence interval. What is not known is NaN.
 *
 * @param method the name of the interval's method, such as {@code wilson}
 */
@Internal
public record Estimate(double value, double se, double low, double high, String method) implements Serializable {
    /** No estimate. */
    public static final Estimate UNKNOWN = of(Double.NaN);

    /** A value without an interval. */
    public static Estimate of(double value) {
        return new Estimate(value, Double.NaN, Double.NaN, Double.NaN, "");
    }

    /** The two ends, or null if they are not known. */
    public @Nullable List<Double> interval() {
        return Double.isNaN(low) || Double.isNaN(high) ? null : List.of(low, high);
    }

    /** The estimate of a ratio whose logarithm this is. Its standard error is by the delta method. */
    public Estimate exp() {
        return new Estimate(Math.exp(value), Math.exp(value) * se, Math.exp(low), Math.exp(high), method);
    }

    /** The estimate of a falling function of the value, as when a pair's groups change places. It has no standard error. */
    public Estimate reversed(DoubleUnaryOperator falling) {
        return new Estimate(
                falling.applyAsDouble(value),
                Double.NaN,
                falling.applyAsDouble(high),
                falling.applyAsDouble(low),
                method);
    }
}
