package io.binrank.api;

import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Optionals;
import java.util.Optional;

/** An estimate, with its confidence interval at the tests' alpha. */
public final class IntervalEstimate {
    private final Estimate estimate;

    private IntervalEstimate(Estimate estimate) {
        this.estimate = estimate;
    }

    static Optional<IntervalEstimate> of(Estimate estimate) {
        return Double.isNaN(estimate.value()) ? Optional.empty() : Optional.of(new IntervalEstimate(estimate));
    }

    /** The estimate. */
    public double value() {
        return estimate.value();
    }

    /** The lower and upper confidence bound. It is empty if the data are too few, or show no variance. */
    public Optional<double[]> interval() {
        return Optionals.ends(estimate.interval());
    }

    @Override
    public String toString() {
        return value() + (estimate.interval() == null ? "" : " " + estimate.interval());
    }
}
