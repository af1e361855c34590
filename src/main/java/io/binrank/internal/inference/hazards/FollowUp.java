package io.binrank.internal.inference.hazards;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;

/**
 * How much of a censored response's follow-up the estimate rests on.
 *
 * @param end the last level that is used, where the follow-up of the first group runs out, or before a level with no upper end
 * @param events the values that were observed, and {@code eventsUsed} those of them up to the end
 * @param lastWeight the share still followed at the last level with an event, against 1 for the first. It multiplies the scores' weights.
 */
@Internal
public record FollowUp(String end, long records, long events, long eventsUsed, double lastWeight)
        implements Serializable {
    static FollowUp of(KaplanMeierCurves curves, String end) {
        double[] uncensored = curves.uncensoredShares;
        return new FollowUp(
                end,
                (long) Vectors.sum(curves.sizes),
                events(curves, curves.riskSets.times().size()),
                events(curves, curves.lastColumn + 1),
                uncensored[uncensored.length - 1] / uncensored[0]);
    }

    /** Whether over a tenth of the events come after the end. The earlier events alone can then show an effect that the whole study does not. */
    boolean leavesOutMany() {
        return 10 * (events - eventsUsed) > events;
    }

    private static long events(KaplanMeierCurves curves, int columns) {
        return (long) Vectors.sum(
                curves.groups(), r -> Vectors.sum(columns, x -> curves.riskSets.events(r)[x]));
    }
}
