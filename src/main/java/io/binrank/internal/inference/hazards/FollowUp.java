package io.binrank.internal.inference.hazards;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How much of a censored response's follow-up the estimate rests on.
 *
 * @param end the last level that is used, where the follow-up of the first group runs out
 * @param events the values that were observed, and {@code eventsUsed} those of them up to the end
 * @param followedAtEnd the weight of the last level with an event, against 1 for the first
 */
@Internal
public record FollowUp(String end, long records, long events, long eventsUsed, double followedAtEnd)
        implements Serializable {
    static FollowUp of(Marginal marginal, String end) {
        double[] followed = marginal.followed();
        return new FollowUp(
                end,
                (long) Arrays.stream(marginal.sizes()).sum(),
                events(marginal, marginal.columns().size()),
                events(marginal, marginal.lastColumn() + 1),
                followed[followed.length - 1] / followed[0]);
    }

    private static long events(Marginal marginal, int columns) {
        return (long) IntStream.range(0, marginal.groups())
                .mapToDouble(
                        r -> Arrays.stream(marginal.observed(r), 0, columns).sum())
                .sum();
    }
}
