package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Turns the internal marks of an absent number, null and NaN, into empty values. */
@Internal
public final class Optionals {
    private Optionals() {}

    public static OptionalDouble of(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public static Optional<double[]> ends(@Nullable List<Double> ends) {
        return Optional.ofNullable(ends).map(both -> new double[] {both.get(0), both.get(1)});
    }

    public static OptionalDouble value(@Nullable Probability p) {
        return p == null ? OptionalDouble.empty() : OptionalDouble.of(p.value());
    }

    public static OptionalDouble log10(@Nullable Probability p) {
        return p == null ? OptionalDouble.empty() : OptionalDouble.of(p.log10());
    }
}
