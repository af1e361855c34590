package io.binrank.internal.aggregate.level;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.Histograms;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The state of count tables: the records of each table row at each level.
 *
 * @param numbers the records at each value, or with cuts or named levels at the position of each level
 * @param intervals the records at interval labels, which are placed among the numbers once all are known
 * @param withoutValue the rows that belong to an analysis, but have no value for it
 */
@Internal
public record LevelCounts(
        Histograms<TableRow> numbers, Tally<IntervalCell, Double> intervals, Tally<AnalysisKey, Double> withoutValue)
        implements CompositeState<LevelCounts> {
    /** The cell of a table row at an interval label. */
    public record IntervalCell(TableRow row, IntervalText interval) {}

    /** Empty counts. */
    public LevelCounts() {
        this(new Histograms<>(TableRow.class), Tally.ofCounts(IntervalCell.class), Tally.ofCounts(AnalysisKey.class));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(numbers, intervals, withoutValue);
    }

    @Override
    public long distributableSize() {
        return numbers.size();
    }

    /** The counts added up over the levels. */
    public MarginalTotals marginalTotals() {
        MarginalTotals totals = new MarginalTotals();
        numbers.forEachTotal(totals.records()::add);
        intervals.totals().forEach((cell, count) -> {
            totals.records().add(cell.row, count);
            totals.intervals().add(cell.interval, count);
        });
        totals.withoutValue().merge(withoutValue);
        return totals;
    }

    /** The value columns in which some analysis's labels overlap each other, or one of its numbers. */
    public Tally<String, Double> overlapping(LevelScales scales) {
        Tally<String, Double> columns = Tally.ofCounts(String.class);
        numbers.forEach(row -> {
            LevelScale scale = scales.unchecked(row.value(), row.labels().by());
            return (number, count) -> {
                if (!scale.isOrdered(number)) {
                    columns.add(row.value(), count);
                }
            };
        });
        intervals.totals().keySet().stream()
                .filter(cell -> !scales.unchecked(
                                cell.row.value(), cell.row.labels().by())
                        .isOrdered())
                .forEach(cell -> columns.add(cell.row.value(), 1.0));
        return columns;
    }

    /** Visits every cell at its point on its analysis's scale. It fails on a number that lies inside an interval label. */
    public void forEachPoint(LevelScales scales, Function<TableRow, Histograms.Visitor> visitors) {
        numbers.forEach(row -> {
            LevelScale scale = scales.of(row.value(), row.labels().by());
            Histograms.Visitor visitor = visitors.apply(row);
            return (number, count) -> visitor.visit(scale.checked(number), count);
        });
        intervals
                .totals()
                .forEach((cell, count) -> visitors.apply(cell.row)
                        .visit(
                                scales.of(cell.row.value(), cell.row.labels().by())
                                        .pointOf(cell.interval),
                                count));
    }

    /** The counts in the intervals between each value column's cuts. */
    public LevelCounts binned(LevelScales scales, Map<String, Cuts> cuts) {
        LevelCounts binned = new LevelCounts();
        forEachPoint(scales, row -> {
            Cuts own = requireNonNull(cuts.get(row.value()));
            return (point, count) -> binned.numbers.add(row, own.levelOf(point), count);
        });
        binned.withoutValue.merge(withoutValue);
        return binned;
    }
}
