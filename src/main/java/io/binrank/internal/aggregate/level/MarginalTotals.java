package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import java.util.List;

/**
 * The record count of each table row, summed over its values. It fixes the analyses, groups and strata on the driver, even when the cells stay
 * on executors.
 *
 * @param withoutValue the rows that belong to an analysis, but have no value for it
 * @param intervals the records at each interval label
 *
 */
@Internal
public record MarginalTotals(
        Tally<TableRow, Double> records, Tally<AnalysisKey, Double> withoutValue, Tally<IntervalText, Double> intervals)
        implements CompositeState<MarginalTotals> {
    /** Empty totals. */
    public MarginalTotals() {
        this(Tally.ofCounts(TableRow.class), Tally.ofCounts(AnalysisKey.class), Tally.ofCounts(IntervalText.class));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(records, withoutValue, intervals);
    }
}
