package io.binrank.internal.inference.estimate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of one analysis that speak of its values, and not of their ranks.
 *
 * @param groups one for each group; none if the counts are withheld
 */
@Internal
public record ValueEstimates(List<Group> groups) implements Serializable {
    /** No estimates. */
    public static final ValueEstimates NONE = new ValueEstimates(List.of());

    /**
     * One group, with its strata pooled.
     *
     * @param quartiles three numbers, each NaN if it lies in a band; none if all do
     */
    public record Group(double[] quartiles, List<ThresholdShare> thresholds) implements Serializable {}

    /**
     * One pair.
     *
     * @param shift the median of the differences a - b
     * @param shiftReason why there is no shift, or no interval; null if there are both
     * @param ratios of the shares at or above each threshold
     */
    public record Pair(Estimate shift, @Nullable Message shiftReason, List<Ratio> ratios) implements Serializable {}

    /** The share of a over that of b, at or above a threshold. */
    public record Ratio(double at, Estimate ratio) implements Serializable {}

    /** Whether any group has a quartile that is a number. */
    public boolean hasQuartiles() {
        return groups.stream().anyMatch(group -> group.quartiles.length > 0);
    }

    /** Whether any thresholds were asked for. */
    public boolean hasThresholds() {
        return groups.stream().anyMatch(group -> !group.thresholds.isEmpty());
    }

    /** Each group's share at the first threshold; none unless all are determined. */
    public List<ThresholdShare> leadingShares() {
        List<ThresholdShare> first = groups.stream()
                .flatMap(group -> group.thresholds.stream().limit(1))
                .toList();
        return first.stream().allMatch(ThresholdShare::isDetermined) ? first : List.of();
    }

    /** Refuses thresholds for levels that are not values. */
    public static void check(StratifiedTable table, double[] thresholds) {
        if (thresholds.length > 0 && table.total() > 0 && !table.meanings().known()) {
            throw InputException.of(
                    "{threshold} needs levels that are numbers or intervals in ascending order, and these are not. Drop it.");
        }
    }

    /** The warning on thresholds that lie inside some group's bands. */
    public List<Message> warnings() {
        return groups.stream()
                .flatMap(group -> group.thresholds.stream())
                .filter(share -> !share.isDetermined())
                .map(ThresholdShare::at)
                .distinct()
                .sorted()
                .map(at -> Message.of(
                        "The threshold %s lies inside a band or a limit, so some shares are only bounded, and have no ratio. If {cuts} made that band, cut at the threshold too, closed on the left.",
                        Message.name(Interval.number(at))))
                .toList();
    }
}
