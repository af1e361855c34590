package io.binrank.internal.aggregate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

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
                row.noteForm(column, positions[v], null);
                used = true;
                continue;
            }
            CellParser.Parsed value = row.value(positions[v]);
            if (value instanceof CellParser.Point point) {
                counts.numbers().add(new TableRow(column, labels), point.number(), records);
            } else if (value instanceof CellParser.Range range) {
                counts.intervals()
                        .add(
                                new LevelCounts.IntervalCell(
                                        new TableRow(column, labels), range.in(column, labels.by())),
                                records);
            } else {
                counts.withoutValue().add(new AnalysisKey(column, labels.by()), row.equalRows());
                if (value instanceof CellParser.Unreadable bad) {
                    lastFault = row.excludedAsUnreadable(bad.fault(), positions[v]);
                }
                continue;
            }
            row.noteForm(column, positions[v], value.label());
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

        Predicate<String> hasIntervals =
                value -> intervals.stream().anyMatch(text -> text.column().equals(value));
        diagnostics.failOrReportFaults(selection, context, hasIntervals.or(collector::hasCells));
        Set<String> pooled = selection.values().stream()
                .filter(value -> !hasIntervals.test(value) || hasCommonOrder(value, intervals, collector, context))
                .collect(Collectors.toSet());
        LevelScales scales = new LevelScales(intervals, pooled);
        selection.values().stream()
                .filter(value -> !pooled.contains(value))
                .forEach(value ->
                        collector.forEach(value, (by, cells) -> checkNumbers(scales.of(value, by), List.of(cells))));
        intervalCells
                .totals()
                .forEach((cell, count) -> collector
                        .cellAdder(cell.row())
                        .visit(
                                scales.of(
                                                cell.row().value(),
                                                cell.row().labels().by())
                                        .pointOf(cell.interval()),
                                count));
        intervalCells.totals().clear();

        AnalysisOrder order = collector.order();
        TableBuilder builder = new TableBuilder();
        Map<String, Binning> binnings = new LinkedHashMap<>(context.binnings());
        List<StratifiedTable> tables = new ArrayList<>();
        for (String value : selection.values()) {
            LevelScale scale = scales.of(value, List.of());
            List<Cells> analyses = collector.cellsOf(value);
            Binning binning = settled(
                    binnings.getOrDefault(value, selection.binning()),
                    analyses,
                    scale,
                    context.codebook().levels(value));
            binnings.put(value, binning);
            TableBuilder.Levels shared = TableBuilder.Levels.of(binning, scale, analyses);
            collector.drain(
                    value,
                    order,
                    (margins, cells) -> tables.add(builder.build(
                            margins,
                            cells,
                            pooled.contains(value)
                                    ? shared
                                    : TableBuilder.Levels.own(scales.of(value, margins.byLabels())))));
        }
        return new AggregationResult<>(
                selection,
                diagnostics.account(),
                tables,
                diagnostics.warningsBefore(order.warnings(), selection),
                binnings,
                withDecimalCommas(intervals));
    }

    /** The binning that the values themselves settle, by their quantiles or their labels. The cells are moved to its levels. */
    private static Binning settled(
            Binning asked, List<Cells> analyses, LevelScale scale, NavigableMap<Double, String> labels) {
        if (asked instanceof Binning.Quantiles quantiles) {
            Cuts cuts = QuantileCuts.of(Cells.pooled(analyses), quantiles, scale);
            analyses.forEach(cells -> cells.recode(cuts::levelOf));
            return new Binning.AtCuts(cuts);
        }
        return asked instanceof Binning.Distinct
                ? nameByLabels(labels, analyses).orElse(asked)
                : asked;
    }

    /** Whether all analyses of a value column can have the same levels. An overlap is an error if they must. */
    private boolean hasCommonOrder(
            String value, Set<IntervalText> intervals, AnalysisCollector collector, InputContext context) {
        try {
            checkNumbers(new LevelScales(intervals, Set.of(value)).of(value, List.of()), collector.cellsOf(value));
            return true;
        } catch (InputException overlap) {
            if (context.binnings().getOrDefault(value, selection.binning()) instanceof Binning.Quantiles) {
                throw overlap;
            }
            return false;
        }
    }

    private static void checkNumbers(LevelScale scale, List<Cells> analyses) {
        Arrays.stream(Cells.distinctNumbers(analyses)).forEach(scale::checked);
    }

    /** Makes the value labels the levels, if every code that was met has one. */
    private static Optional<Binning> nameByLabels(NavigableMap<Double, String> labels, List<Cells> analyses) {
        if (labels.isEmpty() || !Arrays.stream(Cells.distinctNumbers(analyses)).allMatch(labels::containsKey)) {
            return Optional.empty();
        }
        double[] codes =
                labels.keySet().stream().mapToDouble(Double::doubleValue).toArray();
        analyses.forEach(cells -> cells.recode(code -> Arrays.binarySearch(codes, code)));
        return Optional.of(new Binning.Named(List.copyOf(labels.values())));
    }

    private static List<String> withDecimalCommas(Set<IntervalText> intervals) {
        return intervals.stream()
                .filter(interval -> interval.style() == NumberStyle.COMMA)
                .map(IntervalText::text)
                .distinct()
                .sorted()
                .toList();
    }
}
