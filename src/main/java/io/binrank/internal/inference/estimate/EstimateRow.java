package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One estimate of an analysis. JSON, the tidy tables, the report's tables and the Java API are all made from such rows.
 *
 * @param bounds the least and the greatest possible value, if bands or limits leave the value undetermined
 * @param flags words that qualify the figures, such as {@code withheld}
 * @param reason why there is no value, or no interval
 */
@Internal
public record EstimateRow(
        Key key,
        Estimate estimate,
        @Nullable List<Double> bounds,
        @Nullable Records records,
        List<String> flags,
        @Nullable Message reason)
        implements Serializable {
    private static final Message NO_VARIANCE =
            Message.of("The records or clusters are too few, or too much alike, to give an interval.");

    /**
     * What a row estimates. A key is published even if the figures are withheld.
     *
     * @param group null for all groups together
     * @param versus the second group of a pair; else null
     * @param at a threshold, a time, or a percentile from 0 to 100; else NaN
     */
    public record Key(
            Measure measure,
            @Nullable String group,
            @Nullable String versus,
            double at) implements Serializable {}

    /**
     * The unweighted records behind an estimate.
     *
     * @param count for a share that is determined, how many of the {@code n} records it counts
     */
    public record Records(@Nullable Long count, long n) implements Serializable {}

    /** The value, or NaN. */
    public double value() {
        return estimate.value();
    }

    /** A copy whose value is known only to lie between two numbers. */
    public EstimateRow between(double least, double most) {
        return new EstimateRow(key, estimate, List.of(least, most), records, flags, reason);
    }

    /** A copy that rests on these records. */
    public EstimateRow of(@Nullable Long count, long n) {
        return new EstimateRow(key, estimate, bounds, new Records(count, n), flags, reason);
    }

    /** A copy that says why a figure is lacking. */
    public EstimateRow because(@Nullable Message why) {
        return new EstimateRow(key, estimate, bounds, records, flags, why);
    }

    /** A copy that gives this reason if it has no value. If only its interval is lacking, it says why. */
    public EstimateRow unless(Message why) {
        return Double.isNaN(value()) ? because(why) : estimate.interval() == null ? because(NO_VARIANCE) : this;
    }

    /** A row with the same key and nothing else but these figures and a flag. */
    public EstimateRow reducedTo(Estimate kept, String flag) {
        return new EstimateRow(key, kept, null, null, List.of(flag), null);
    }
}
