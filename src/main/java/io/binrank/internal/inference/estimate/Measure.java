package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of estimate, such as a share or a shift.
 *
 * @param name its {@code name} in results, which never changes once it is released
 * @param heading its column's heading in a report, where {@code %s} stands for the row's threshold, time or percentile
 */
@Internal
public record Measure(String name, String heading, Unit unit) implements Serializable {
    /** How a report writes the numbers of a measure. */
    public enum Unit {
        /** A number from 0 to 1, which is shown in per cent. */
        SHARE,
        /** A number in the unit of the values. */
        VALUE,
        /** A number of records, or a sum of weights. */
        COUNT,
        /** A number without a unit, which is shown to three digits. */
        RATIO
    }

    /** The row of one group, or with null of all groups together. {@code at} is NaN if the measure has no such parameter. */
    public EstimateRow row(@Nullable String group, double at, Estimate estimate) {
        return row(group, null, at, estimate);
    }

    /** The row that sets one group against another. */
    public EstimateRow row(@Nullable String group, @Nullable String versus, double at, Estimate estimate) {
        return new EstimateRow(new EstimateRow.Key(this, group, versus, at), estimate, null, null, List.of(), null);
    }
}
