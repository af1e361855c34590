package io.binrank.internal.aggregate.level;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.table.Cuts;
import java.util.Arrays;

/** Finds cuts at the quantiles of exact counts. Equal values are never parted, so heavy ties give fewer intervals than were asked for. */
@Internal
public final class QuantileCuts {
    private QuantileCuts() {}

    /**
     * Puts each cut at the boundary between levels that is nearest to its quantile.
     *
     * @param scale the scale on which the levels' values lie
     */
    public static Cuts of(OrderedCounts counts, Binning.Quantiles asked, LevelScale scale) {
        long total = Arrays.stream(counts.groupTotals()).sum();
        if (counts.nonEmptyLevelCount() < 2) {
            throw InputException.of("{cuts=quantiles} needs at least two different values. Drop {cuts}.");
        }
        int intervals = asked.intervals();
        double step = (double) total / intervals;
        double[] found = counts.sum(intervals, (level, sums) -> {
            long above = level.below() + level.count();
            for (int i = Math.max(1, (int) (level.below() / step) - 1); i < intervals && i * step < above; i++) {
                if (i * step >= level.below()) {
                    boolean lower =
                            above == total || (level.below() > 0 && i * step - level.below() <= above - i * step);
                    sums.add(i, (double) (lower ? level.below() : above));
                }
            }
        });
        double[] boundaries = Arrays.stream(found, 1, intervals).distinct().toArray();
        boolean left = asked.closed() == Cuts.Closed.LEFT;
        double[] values = counts.sum(boundaries.length, (level, sums) -> {
            int at = Arrays.binarySearch(boundaries, (double) (left ? level.below() : level.below() + level.count()));
            if (at >= 0) {
                sums.add(at, level.value());
            }
        });
        return Cuts.at(Arrays.stream(values)
                        .map(point -> scale.cutAt(point, asked.closed()))
                        .distinct()
                        .toArray())
                .with(asked.closed());
    }
}
