package io.binrank.internal.aggregate.level;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.Dictionary;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.row.LabelLimits;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Histograms;
import io.binrank.internal.aggregate.state.Tally;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Gathers cells on the driver by analysis, in any order, and refuses more analyses, groups, cells or records than the limits. */
final class AnalysisCollector {
    private static final class ValueColumn {
        final Map<List<String>, Cells> analyses = new HashMap<>();
        long records;
    }

    private final Selection selection;
    private final InputContext context;
    private final Dictionary<List<String>> groups = new Dictionary<>();
    private final Dictionary<List<String>> strata = new Dictionary<>();
    private final Map<String, ValueColumn> columns = new HashMap<>();
    private int filledCells;

    AnalysisCollector(Selection selection, List<String> values, InputContext context) {
        this.selection = selection;
        this.context = context;
        for (String value : values) {
            columns.put(value, new ValueColumn());
            if (selection.by().isEmpty()) {
                column(value).analyses.put(List.of(), new Cells());
            }
        }
    }

    /** The visitor that adds cells to a table row. */
    Histograms.Visitor cellAdder(TableRow row) {
        ValueColumn column = column(row.value());
        Cells cells = analysis(column, row.labels().by());
        int stratum = strata.id(row.labels().stratum());
        int group = groups.id(row.labels().group());
        LabelLimits.checkGroups(groups.entries().size(), selection);
        return (number, count) -> {
            column.records = Limits.addRecords(column.records, (long) count);
            cells.add(stratum, group, number, (long) count);
            if (++filledCells > Limits.FILLED_CELLS) {
                throw AggregationResult.tooManyCells();
            }
        };
    }

    /** Registers a table row's analysis, stratum and group, whether or not it gets any cells. */
    void register(TableRow row) {
        analysis(column(row.value()), row.labels().by());
        strata.id(row.labels().stratum());
        groups.id(row.labels().group());
    }

    /** Adds records to a table row at no particular level, where only {@link AnalysisMargins} are wanted. */
    void addTotal(TableRow row, double records) {
        cellAdder(row).visit(Double.NaN, records);
    }

    void addWithoutValue(Tally<AnalysisKey, Double> rows) {
        rows.totals()
                .forEach((key, count) -> analysis(column(key.value()), key.by()).rowsWithoutValue += count.longValue());
    }

    boolean hasCells(String value) {
        return column(value).analyses.values().stream().anyMatch(cells -> cells.size > 0);
    }

    /** The cells of each analysis of a value column, in no order. */
    List<Cells> cellsOf(String value) {
        return List.copyOf(column(value).analyses.values());
    }

    /** Visits the labels and cells of each analysis of a value column, in the text order of the labels. */
    void forEach(String value, BiConsumer<List<String>, Cells> action) {
        column(value).analyses.entrySet().stream()
                .sorted(Comparator.comparing(analysis -> analysis.getKey().toString()))
                .forEach(analysis -> action.accept(analysis.getKey(), analysis.getValue()));
    }

    /** The order of the labels, once all cells are added. */
    AnalysisOrder order() {
        Dictionary<List<String>> analyses = new Dictionary<>();
        columns.values().forEach(column -> column.analyses.keySet().forEach(analyses::id));
        return new AnalysisOrder(selection, context, analyses.entries(), strata, groups);
    }

    /** Visits each analysis of a value column in its final order, and then releases its cells. */
    void drain(String value, AnalysisOrder order, BiConsumer<AnalysisMargins, Cells> action) {
        Map<List<String>, Cells> analyses = column(value).analyses;
        for (List<String> by :
                analyses.keySet().stream().sorted(order.ofAnalyses()).toList()) {
            Cells cells = requireNonNull(analyses.remove(by));
            action.accept(order.arrange(new AnalysisKey(value, by), cells), cells);
        }
    }

    private ValueColumn column(String value) {
        return requireNonNull(columns.get(value));
    }

    private Cells analysis(ValueColumn column, List<String> by) {
        Cells cells = column.analyses.computeIfAbsent(by, unused -> new Cells());
        LabelLimits.checkAnalyses((long) column.analyses.size() * columns.size());
        return cells;
    }
}
