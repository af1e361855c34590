package io.binrank.internal.inference.describe;

import io.binrank.internal.table.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The records of one group at one level of one stratum.
 *
 * @param stratum its number among the strata of the whole run
 * @param replicates the sum of each replicate weight, if the design has any
 */
record Cell(int stratum, Interval level, long records, double weight, double @Nullable [] replicates) {
    /** The least number in a level. */
    static double first(Interval level) {
        return level.lowClosed() ? level.low() : Math.nextUp(level.low());
    }

    /** The greatest number in a level. */
    static double last(Interval level) {
        return level.highClosed() ? level.high() : Math.nextDown(level.high());
    }
}
