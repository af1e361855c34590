package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Counts each value column into tables of groups by ordered levels. A row is used if any of its values is. */
@Internal
public record LevelAggregation(Selection selection)
        implements Aggregation<LevelCounts, AggregationResult<StratifiedTable>> {
    @Override
    public LevelCounts newState() {
        return new LevelCounts();
    }

    @Override
    public RowHandler<LevelCounts> newHandler() {
        int[] positions = layout().positions(RowLayout.Role.VALUE);
        return (row, counts) -> add(row, positions, counts);
    }

    @Override
    public NumberRule ruleOfValues() {
        return selection.binning().levels().isEmpty() ? new NumberRule.Listed() : Aggregation.super.ruleOfValues();
    }

    private void add(InputRow row, int[] positions, LevelCounts counts) throws ExcludedRow {
        RowLabels labels = row.labels();
        double records = row.recordCount();
        boolean used = false;
        ExcludedRow lastFault = null;
        for (int v = 0; v < positions.length; v++) {
            String column = selection.values().get(v);
            if (row.cell(positions[v]) instanceof RowSink.Numbers raw) {
                counts.numbers()
                        .addAll(new TableRow(column, labels), raw.values(), raw.from(), raw.to(), row.recordsOfEach());
                used = true;
                continue;
            }
            CellParser.Parsed value = row.parser().value(row.cell(positions[v]));
            if (value instanceof CellParser.Point point) {
                counts.numbers().add(new TableRow(column, labels), point.number(), records);
            } else if (value instanceof CellParser.Range range) {
                counts.intervals()
                        .add(new LevelCounts.IntervalCell(new TableRow(column, labels), range.in(column)), records);
            } else {
                counts.withoutValue().add(new AnalysisKey(column, labels.by()), row.equalRows());
                if (value instanceof CellParser.Unreadable bad) {
                    lastFault = row.excludedAsUnreadable(bad.fault(), positions[v]);
                }
                continue;
            }
            row.noteUnit(column, value.unit());
            used = true;
        }
        if (!used) {
            throw lastFault != null ? lastFault : row.excludedAsMissing(positions[0]);
        }
    }

    @Override
    public AggregationResult<StratifiedTable> finish(
            Iterable<PartialAggregate<LevelCounts>> parts, InputContext context) {
        AnalysisCollector collector = new AnalysisCollector(selection, selection.values(), context);
        InputDiagnostics diagnostics = new InputDiagnostics();
        Tally<LevelCounts.IntervalCell, Double> intervalCells = Tally.ofCounts(LevelCounts.IntervalCell.class);
        for (PartialAggregate<LevelCounts> part : parts) {
            diagnostics.merge(part.diagnostics());
            part.state().numbers().forEach(collector::cellAdder);
            collector.addWithoutValue(part.state().withoutValue());
            intervalCells.merge(part.state().intervals());
        }
        Set<IntervalText> intervals = new HashSet<>();
        intervalCells.totals().keySet().forEach(cell -> intervals.add(cell.interval()));
        Map<String, LevelScale> scales = new HashMap<>();
        Predicate<String> hasIntervals =
                value -> intervals.stream().anyMatch(text -> text.column().equals(value));
        diagnostics.failOrReportFaults(selection, context, hasIntervals.or(collector::hasCells));
        for (String value : selection.values()) {
            LevelScale scale = new LevelScale(value, intervals);
            scales.put(value, scale);
            if (hasIntervals.test(value)) {
                Arrays.stream(Cells.distinctNumbers(collector.cellsOf(value))).forEach(scale::checked);
            }
        }
        intervalCells
                .totals()
                .forEach((cell, count) -> collector
                        .cellAdder(cell.row())
                        .visit(requireNonNull(scales.get(cell.row().value())).pointOf(cell.interval()), count));
        intervalCells.totals().clear();

        AnalysisOrder order = collector.order();
        TableBuilder builder = new TableBuilder();
        Map<String, Binning> binnings = new LinkedHashMap<>(context.binnings());
        List<StratifiedTable> tables = new ArrayList<>();
        for (String value : selection.values()) {
            LevelScale scale = requireNonNull(scales.get(value));
            if (binnings.getOrDefault(value, selection.binning()) instanceof Binning.Quantiles asked) {
                Cuts cuts = QuantileCuts.of(Cells.pooled(collector.cellsOf(value)), asked, scale);
                collector.cellsOf(value).forEach(cells -> cells.bin(cuts));
                binnings.put(value, new Binning.AtCuts(cuts));
            }
            TableBuilder.Levels levels = TableBuilder.Levels.of(
                    binnings.getOrDefault(value, selection.binning()), scale, collector.cellsOf(value));
            collector.drain(value, order, (margins, cells) -> tables.add(builder.build(margins, cells, levels)));
        }
        List<String> decimalCommaLabels = intervals.stream()
                .filter(interval -> interval.style() == NumberStyle.COMMA)
                .map(IntervalText::text)
                .distinct()
                .sorted()
                .toList();
        return new AggregationResult<>(
                selection, diagnostics.account(), tables, order.warnings(), binnings, decimalCommaLabels);
    }
}
