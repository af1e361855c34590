package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.table.Interval;
import java.io.Serializable;

/**
 * A group's share at or above a threshold.
 *
 * @param share its value is NaN if some records may lie on either side; its interval then covers both bounds
 * @param least the share that surely is, and {@code most} the share that may be
 */
@Internal
public record ThresholdShare(double at, Estimate share, double least, double most) implements Serializable {

    /** The share between two bounds, each with its own interval. */
    public static ThresholdShare between(double at, Estimate least, Estimate most) {
        return new ThresholdShare(
                at,
                new Estimate(least.value() == most.value() ? least.value() : Double.NaN, least.low(), most.high()),
                least.value(),
                most.value());
    }

    /** Whether all of a level's values are at or above a threshold. */
    public static boolean surelyReaches(Interval level, double at) {
        return level.low() >= at;
    }

    /** Whether any may be. */
    public static boolean mayReach(Interval level, double at) {
        return !level.isBelow(Interval.point(at));
    }

    /** Whether the data determine the share. */
    public boolean isDetermined() {
        return !Double.isNaN(share.value());
    }
}
