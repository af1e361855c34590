package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.table.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds where intervals overlap, and cuts that would give them a common order. The intervals are distinct, and in {@link Interval#ORDER}. */
@Internal
public final class Overlaps {
    private static final int MOST_CUTS = 6;

    private Overlaps() {}

    /** The position of the first interval that overlaps the one after it. */
    public static OptionalInt first(List<Interval> sorted) {
        return IntStream.range(0, sorted.size() - 1)
                .filter(j -> !sorted.get(j).isBelow(sorted.get(j + 1)))
                .findFirst();
    }

    /** A sentence that suggests cuts across which no interval lies, or says that there are none. */
    public static Message advice(List<Interval> sorted) {
        double[] left = cuts(sorted, Cuts.Closed.LEFT);
        double[] right = cuts(sorted, Cuts.Closed.RIGHT);
        if (left.length + right.length == 0) {
            return Message.of("No end of these intervals is a cut that would give them one.");
        }
        boolean onLeft = left.length >= right.length;
        return Message.of(
                onLeft ? "{cuts=%s} gives them one." : "{cuts=%s}, with {closed=right}, gives them one.",
                Arrays.stream(onLeft ? left : right).mapToObj(Interval::number).collect(Collectors.joining(",")));
    }

    /** A few cuts, evenly among those between runs of overlapping intervals. The first and the last are kept. */
    private static double[] cuts(List<Interval> sorted, Cuts.Closed closed) {
        DoubleStream.Builder found = DoubleStream.builder();
        boolean left = closed == Cuts.Closed.LEFT;
        Interval reach = sorted.get(0);
        for (Interval next : sorted.subList(1, sorted.size())) {
            if (reach.isBelow(next)) {
                if (left && (!reach.highClosed() || reach.high() < next.low())) {
                    found.add(reach.highClosed() ? next.low() : reach.high());
                } else if (!left && (reach.high() < next.low() || !next.lowClosed())) {
                    found.add(reach.high());
                }
            }
            reach = next.high() > reach.high() || (next.high() == reach.high() && next.highClosed()) ? next : reach;
        }
        double[] all = found.build().toArray();
        return all.length <= MOST_CUTS
                ? all
                : IntStream.range(0, MOST_CUTS)
                        .mapToDouble(i -> all[i * (all.length - 1) / (MOST_CUTS - 1)])
                        .toArray();
    }
}
