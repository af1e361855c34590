package io.binrank.api;

import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.math.Optionals;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** One row of an analysis's estimates, as {@code estimates} in the JSON result has it. docs/estimates.md lists the names. */
public final class NamedEstimate {
    private final EstimateRow row;

    NamedEstimate(EstimateRow row) {
        this.row = row;
    }

    /** What is estimated, such as {@code share}, {@code percentile} or {@code shift}. */
    public String name() {
        return row.key().measure().name();
    }

    /** The group, the first group of a pair, or a model's term. It is empty for all groups together. */
    public Optional<String> group() {
        return Optional.ofNullable(row.key().group());
    }

    /** The second group of a pair. */
    public Optional<String> versus() {
        return Optional.ofNullable(row.key().versus());
    }

    /** The threshold, the time, or the percentile from 0 to 100. */
    public OptionalDouble at() {
        return Optionals.of(row.key().at());
    }

    /** The estimate. It is empty if it is withheld, or for a {@link #reason}. */
    public OptionalDouble value() {
        return Optionals.of(row.value());
    }

    /** The standard error, if the method has one. */
    public OptionalDouble standardError() {
        return Optionals.of(row.estimate().se());
    }

    /** The lower and upper confidence bound, at the run's alpha. */
    public Optional<double[]> interval() {
        return Optionals.ends(row.estimate().interval());
    }

    /** The least and the greatest that the value can be, if bands or limits leave it undetermined. An open end is infinite. */
    public Optional<double[]> bounds() {
        return Optionals.ends(row.bounds());
    }

    /** How many of the {@link #records} a share counts. They are unweighted. */
    public OptionalLong count() {
        return row.records() == null || row.records().count() == null
                ? OptionalLong.empty()
                : OptionalLong.of(row.records().count());
    }

    /** The number of records of the group. */
    public OptionalLong records() {
        return row.records() == null
                ? OptionalLong.empty()
                : OptionalLong.of(row.records().n());
    }

    /** The method of the {@link #interval}, such as {@code wilson}. */
    public Optional<String> method() {
        return interval().map(ends -> row.estimate().method());
    }

    /** Words that qualify the figures, such as {@code withheld} and {@code unreliable}. */
    public List<String> flags() {
        return row.flags();
    }

    /** Why there is no value, or no interval. */
    public Optional<String> reason() {
        return Optional.ofNullable(row.reason()).map(Message::toString);
    }

    @Override
    public String toString() {
        return name() + group().map(" of "::concat).orElse("")
                + versus().map(" against "::concat).orElse("")
                + (at().isPresent() ? " at " + row.key().at() : "") + ": " + row.value();
    }
}
