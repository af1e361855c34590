package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The estimates of an analysis of independent records, in the unit of its values. */
@Internal
public final class RecordEstimates {
    private final StratifiedTable table;
    private final double alpha;
    private final List<ThresholdCounts> counts;

    /** Counts the records at or above these thresholds. */
    public RecordEstimates(StratifiedTable table, double[] thresholds, double alpha) {
        ValueEstimates.check(table, thresholds);
        this.table = table;
        this.alpha = alpha;
        counts = Arrays.stream(thresholds)
                .mapToObj(at -> ThresholdCounts.of(table, at))
                .toList();
    }

    /** The estimates of the groups. */
    public ValueEstimates groups(Quartiles quartiles) {
        double critical = Tails.normalCritical(alpha / 2);
        return new ValueEstimates(IntStream.range(0, table.groups().size())
                .mapToObj(k -> new ValueEstimates.Group(
                        quartiles.numbers(k, table),
                        counts.stream().map(own -> own.share(k, critical)).toList()))
                .toList());
    }

    /** Those of some pairs, given by the positions of their groups. */
    public List<ValueEstimates.Pair> pairs(List<int[]> pairs) {
        double critical = Tails.normalCritical(alpha / 2);
        Shifts shifts = Shifts.ofRecords(table, pairs.size());
        return pairs.stream()
                .map(pair -> shifts.of(
                        pair[0],
                        pair[1],
                        alpha,
                        counts.stream()
                                .map(own -> own.ratio(pair[0], pair[1], critical))
                                .toList()))
                .toList();
    }
}
