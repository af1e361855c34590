package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An analysis without its cells: its labels, groups, strata and group totals.
 *
 * @param groupLabels for each group, its label in each of the selection's group columns
 * @param strata the labels of each stratum, in order
 */
@Internal
public record AnalysisMargins(
        Map<String, String> by,
        String value,
        Groups groups,
        List<List<String>> groupLabels,
        long[] groupTotals,
        List<List<String>> strata,
        long rowsWithoutValue)
        implements AnalysisCounts {
    /**
     * Checks the input, and puts its analyses in order.
     *
     * @param values the value columns, or the one name of all the responses
     */
    public static AggregationResult<AnalysisMargins> of(
            Selection selection, List<String> values, PartialAggregate<MarginalTotals> totals, InputContext context) {
        AnalysisCollector collector = new AnalysisCollector(selection, values, context);
        totals.state().records().totals().forEach(collector::addTotal);
        collector.addWithoutValue(totals.state().withoutValue());
        totals.diagnostics()
                .failOrReportFaults(
                        selection, context, column -> collector.hasCells(values.size() == 1 ? values.get(0) : column));
        AnalysisOrder order = collector.order();
        List<AnalysisMargins> analyses = new ArrayList<>();
        values.forEach(value -> collector.drain(value, order, (margins, cells) -> analyses.add(margins)));

        return new AggregationResult<>(
                selection,
                totals.diagnostics().account(),
                analyses,
                totals.diagnostics().warningsBefore(order.warnings(), selection, analyses),
                context.binnings(),
                List.of(),
                context.codebook());
    }

    /** The label in each {@code by} column. */
    public List<String> byLabels() {
        return List.copyOf(by.values());
    }

    /** The analysis with its counts: pooled, and by stratum unless there is only one. */
    public StratifiedTable withCounts(OrderedCounts pooled, IntFunction<OrderedCounts> ofStratum) {
        List<OrderedCounts> tables = strata.size() > 1
                ? IntStream.range(0, strata.size()).mapToObj(ofStratum).toList()
                : List.of(pooled);
        return new StratifiedTable(by, value, groups, tables, strata, pooled, rowsWithoutValue);
    }
}
