package io.binrank.internal.inference.lifetime;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.StratifiedTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/**
 * The risk sets of one stratum: for each time that has an event, each group's events and its records at risk. Either may be sums of weights.
 *
 * @param weights the weight that the test gives to each time
 */
@Internal
public record EventTable(double[][] events, double[][] atRisk, double[] weights) implements Serializable {
    /** Refuses a table whose levels are not times in one order, or are too many. */
    public static void requireTimes(StratifiedTable table) {
        if (table.total() > 0 && (table.overlaps() || !table.meanings().known())) {
            throw InputException.of(
                    "With {event}, the values of %s must be numbers, or bands that do not overlap. For events that are known only to lie between two visits, give {lower} and {upper} in place of {event}.",
                    Message.quote(table.value()));
        }
        if (!table.pooled().isLocal()) {
            throw InputException.of(
                    "The times are past the limit of %,d filled cells. Round them with {derive}, or use {cuts}.",
                    Limits.FILLED_CELLS);
        }
    }

    /** The table with the weights of a test, which it fills in. */
    EventTable weightedFor(LogRankTest test) {
        double survival = 1;
        for (int j = 0; j < weights.length; j++) {
            weights[j] = test == LogRankTest.PETO ? survival : 1;
            survival *= 1 - hazard(j);
        }
        return this;
    }

    /** The share of those at risk at a time who have the event. */
    double hazard(int time) {
        double all = Vectors.sum(events[time]);
        return all == 0 ? 0 : all / Vectors.sum(atRisk[time]);
    }

    /** Each group's share of those at risk at a time. */
    double[] shares(int time) {
        double all = Vectors.sum(atRisk[time]);
        return Vectors.scaled(atRisk[time], all == 0 ? 0 : 1 / all);
    }

    /** A warning if the shares of records that are censored inside a band differ by over a tenth between groups of these sizes, and by more than chance. */
    public static Optional<Message> ofCensoringInBands(double[] shares, double[] records) {
        double pooled =
                Vectors.sum(shares.length, k -> records[k] > 0 ? shares[k] * records[k] : 0) / Vectors.sum(records);
        int[] held = Vectors.indicesWhere(shares.length, k -> records[k] > 0);
        return Arrays.stream(held)
                        .anyMatch(a -> Arrays.stream(held)
                                .anyMatch(b -> shares[a] - shares[b]
                                        > Math.max(
                                                0.1,
                                                3
                                                        * Math.sqrt(pooled
                                                                * (1 - pooled)
                                                                * (1 / records[a] + 1 / records[b])))))
                ? Optional.of(
                        Message.notice(
                                "censored-inside-bands",
                                "Many records are censored inside a band of time, and more in some groups than in others. Each counts as at risk for half of its band, which can make equal hazards look different. Use the times as they are, or narrower {cuts}."))
                : Optional.empty();
    }
}
