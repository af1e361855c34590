package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One estimate of an analysis. JSON, the tidy tables, the report's tables and the Java API are all made from such rows.
 *
 * @param range the values that are possible, if bands or limits leave the value undetermined
 * @param flags words that qualify the figures, such as {@code withheld}
 * @param reason why there is no value, or no interval
 */
@Internal
public record EstimateRow(
        Key key,
        Estimate estimate,
        @Nullable Interval range,
        @Nullable Records records,
        List<String> flags,
        @Nullable Message reason)
        implements Serializable {
    /** The flag of a row whose figures are suppressed. */
    public static final String WITHHELD = "withheld";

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
        return within(new Interval(least, true, most, true));
    }

    /** A copy whose value is known only to lie in an interval. */
    public EstimateRow within(Interval possible) {
        return new EstimateRow(key, estimate, possible, records, flags, reason);
    }

    /** The least and the greatest possible value, if it has a {@link #range}. */
    public @Nullable List<Double> bounds() {
        return range == null ? null : List.of(range.low(), range.high());
    }

    /** A copy with one more flag, if a condition holds. */
    public EstimateRow flaggedIf(boolean condition, String flag) {
        return condition
                ? new EstimateRow(key, estimate, range, records, Lists.concat(flags, List.of(flag)), reason)
                : this;
    }

    /** Whether suppression has taken its figures. */
    public boolean isWithheld() {
        return flags.contains(WITHHELD);
    }

    /** A copy that rests on these records. */
    public EstimateRow of(@Nullable Long count, long n) {
        return new EstimateRow(key, estimate, range, new Records(count, n), flags, reason);
    }

    /** A copy that says why a figure is lacking. */
    public EstimateRow because(@Nullable Message why) {
        return new EstimateRow(key, estimate, range, records, flags, why);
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
