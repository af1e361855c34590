package io.binrank.internal.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An estimate with its confidence interval. What is not known is NaN. */
@Internal
public record Estimate(double value, double low, double high) implements Serializable {
    /** No estimate. */
    public static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN, Double.NaN);

    /** The two ends, or null if they are not known. */
    public @Nullable List<Double> interval() {
        return Double.isNaN(low) || Double.isNaN(high) ? null : List.of(low, high);
    }
}
