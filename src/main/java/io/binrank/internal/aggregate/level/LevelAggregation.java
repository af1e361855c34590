package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts each value column into tables of groups by levels. The levels are ordered, or are intervals that overlap. */
@Internal
public record LevelAggregation(Selection selection)
        implements Aggregation<LevelCounts, AggregationResult<StratifiedTable>> {
    /** Tables that are only described are stored sparsely past so many groups, since each group has few of all the values. */
    private static final int MOST_DENSE_GROUPS = 500;

    @Override
    public LevelCounts newState() {
        return new LevelCounts();
    }

    @Override
    public RowHandler<LevelCounts> newHandler() {
        return new LevelRowHandler(selection);
    }

    @Override
    public NumberRule ruleOfValues() {
        return selection.binning().levels().isEmpty()
                ? new NumberRule.Listed(selection.hasEvents() ? 0 : Double.NEGATIVE_INFINITY)
                : Aggregation.super.ruleOfValues();
    }

    @Override
    public AggregationResult<StratifiedTable> finish(
            Iterable<PartialAggregate<LevelCounts>> parts, InputContext context) {
        return finish(parts, context, null);
    }

    /** Finishes the counts. Given a weighting, its weights decide any quantiles and are laid out in the same tables. */
    public AggregationResult<StratifiedTable> finish(
            Iterable<PartialAggregate<LevelCounts>> parts,
            InputContext context,
            LevelPlacement.@Nullable Weighting weighting) {
        AnalysisCollector collector = new AnalysisCollector(selection, selection.values(), context);
        InputDiagnostics diagnostics = new InputDiagnostics();
        Tally<LevelCounts.IntervalCell, Double> intervalCells = Tally.ofCounts(LevelCounts.IntervalCell.class);
        for (PartialAggregate<LevelCounts> part : parts) {
            diagnostics.merge(part.diagnostics());
            part.state().numbers().forEach(collector::cellAdder);
            collector.addWithoutValue(part.state().withoutValue());
            intervalCells.merge(part.state().intervals());
        }
        List<IntervalText> intervals = intervalCells.totals().keySet().stream()
                .map(LevelCounts.IntervalCell::interval)
                .toList();
        diagnostics.failOrReportFaults(
                selection,
                context,
                value -> collector.hasCells(value)
                        || intervals.stream().anyMatch(text -> text.column().equals(value)));

        Map<String, Binning> binnings = new LinkedHashMap<>(context.binnings());
        Map<String, ColumnLevels> columns = new LinkedHashMap<>();
        for (String value : selection.values()) {
            ColumnLevels levels = new ColumnLevels(
                    value,
                    collector,
                    intervalCells.totals(),
                    binnings.getOrDefault(value, selection.binning()),
                    context.codebook().levels(value),
                    weighting);
            columns.put(value, levels);
            binnings.put(value, levels.binning());
        }
        AnalysisOrder order = collector.order();
        TableBuilder builder = new TableBuilder(
                weighting == null ? Integer.MAX_VALUE : weighting.mostNamedLevels(),
                weighting == null && selection.grouping().use() == RowGrouping.Use.ESTIMATES
                        ? MOST_DENSE_GROUPS
                        : Integer.MAX_VALUE);
        List<String> decimalCommaLabels = intervals.stream()
                .filter(interval -> interval.style() == NumberStyle.COMMA)
                .map(IntervalText::text)
                .distinct()
                .sorted()
                .toList();
        LevelReader reader = new LevelReader(decimalCommaLabels);
        List<StratifiedTable> tables = new ArrayList<>();
        columns.forEach((value, levels) -> collector.drain(value, order, (margins, cells) -> {
            TableBuilder.Levels own = levels.of(margins.byLabels());
            double[] numbers = own.numbersOf(cells);
            StratifiedTable table = reader.read(builder.build(margins, cells, own, numbers));
            tables.add(table);
            if (weighting != null) {
                weighting.place(new LevelPlacement(
                        table, margins.groupLabels(), levels.recodingOf(margins.byLabels()), numbers));
            }
        }));
        List<Message> warnings = new ArrayList<>(order.warnings());
        warnings.addAll(TiedLimits.check(tables, selection.valueColumns(), context.savedLimitsInDoubt()));
        columns.forEach((value, levels) -> warnings.addAll(checkLevels(value, levels.binning(), tables, context)));
        return new AggregationResult<>(
                selection,
                diagnostics.account(),
                tables,
                diagnostics.warningsBefore(warnings, selection, tables),
                binnings,
                decimalCommaLabels,
                context.codebook());
    }

    private List<Message> checkLevels(
            String value, Binning binning, List<StratifiedTable> tables, InputContext context) {
        List<StratifiedTable> own =
                tables.stream().filter(table -> table.value().equals(value)).toList();
        boolean plain = binning instanceof Binning.Distinct
                && context.codebook().of(value).isEmpty();
        List<String> limits = selection.valueColumns() instanceof ValueColumns.Bounds bounds
                ? List.of(bounds.upper())
                : selection.valueColumns().detectionLimits();
        List<String> sources = limits.isEmpty()
                ? List.of(value)
                : List.of(value, limits.get(Math.max(0, selection.values().indexOf(value))));
        // Intervals whose ends are in other columns are never grades.
        return Lists.concat(
                selection.valueColumns().spansColumns()
                        ? LowUpperLimits.warning(selection.valueColumns(), own).stream()
                                .toList()
                        : Grades.check(own),
                OutlyingCodes.warning(sources, plain ? own : List.of()).stream().toList());
    }
}
