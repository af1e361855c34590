package io.binrank.internal.permutation.tail;

import io.binrank.Internal;
import java.util.OptionalLong;

/**
 * When to stop refining a far-tail estimate.
 *
 * @param budget the work in steps
 * @param tiltingError the relative standard error at which tilting stops
 * @param particleError the relative standard error for splitting and annealing, whose precision costs far more
 * @param resamples if present, exactly this many tables are drawn for the estimate, whatever their error
 */
@Internal
public record TailStoppingRule(double budget, double tiltingError, double particleError, OptionalLong resamples) {
    /** The rule of the automatic method: at most about three seconds on two cores. */
    public static final TailStoppingRule QUICK = new TailStoppingRule(5e9, 0.05, 0.1, OptionalLong.empty());

    /** A 99% interval within 10%, in at most about a minute and a half on two cores. */
    public static final TailStoppingRule THOROUGH = new TailStoppingRule(1.5e11, 0.02, 0.02, OptionalLong.empty());

    /** A copy that draws exactly this many tables; 0 leaves the number open. */
    public TailStoppingRule withResamples(long count) {
        return new TailStoppingRule(
                budget, tiltingError, particleError, count > 0 ? OptionalLong.of(count) : OptionalLong.empty());
    }
}
