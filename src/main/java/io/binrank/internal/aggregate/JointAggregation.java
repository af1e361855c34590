package io.binrank.internal.aggregate;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.ResponseCounts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Counts the responses of each record together, for paired tests and proportional hazards. */
@Internal
public record JointAggregation(Selection selection)
        implements Aggregation<JointState, AggregationResult<ResponseCounts>> {
    private record CountedVector(double[] values, long count) {}

    @Override
    public JointState newState() {
        return new JointState();
    }

    @Override
    public RowHandler<JointState> newHandler() {
        return new JointRowHandler(selection, analysisName());
    }

    @Override
    public AggregationResult<ResponseCounts> finish(
            Iterable<PartialAggregate<JointState>> parts, InputContext context) {
        PartialAggregate<MarginalTotals> totals = new PartialAggregate<>(new MarginalTotals());
        Map<RowLabels, List<CountedVector>> vectors = new HashMap<>();
        for (PartialAggregate<JointState> part : parts) {
            totals.merge(new PartialAggregate<>(part.state().totals(), part.diagnostics()));
            part.state()
                    .cells()
                    .totals()
                    .forEach((cell, count) -> vectors.computeIfAbsent(
                                    new RowLabels(cell.by(), List.of(), cell.group()), unused -> new ArrayList<>())
                            .add(new CountedVector(cell.values(), count.longValue())));
        }
        return finish(totals, context, margins -> sortedCells(margins, vectors));
    }

    /** The result, from the sizes of the groups and each analysis's cells, wherever those are kept. */
    public AggregationResult<ResponseCounts> finish(
            PartialAggregate<MarginalTotals> totals,
            InputContext context,
            Function<AnalysisMargins, JointCounts> cellsOf) {
        AggregationResult<AnalysisMargins> analyses =
                AnalysisMargins.of(selection, List.of(analysisName()), totals, context);
        Set<IntervalText> intervals = totals.state().intervals().totals().keySet();
        List<LevelScale> scales = selection.values().stream()
                .map(name -> new LevelScale(name, intervals))
                .toList();
        List<String> levels = context.binnings()
                .getOrDefault(analysisName(), selection.binning())
                .levels();
        List<ResponseCounts> responses = new ArrayList<>();
        for (AnalysisMargins margins : analyses.analyses()) {
            JointCounts counts = cellsOf.apply(margins);
            if (!intervals.isEmpty()) {
                counts.sum(
                        0,
                        (group, values, count, sums) -> IntStream.range(0, scales.size())
                                .forEach(j -> scales.get(j).checkUnlessLabel(values[j])));
            }
            responses.add(new ResponseCounts(
                    margins.by(),
                    margins.groups(),
                    margins.groupLabels(),
                    margins.groupTotals(),
                    margins.rowsWithoutValue(),
                    selection.values(),
                    counts,
                    selection.isCensored(),
                    (response, number) ->
                            levels.isEmpty() ? scales.get(response).name(number) : levels.get((int) number)));
        }
        return analyses.with(responses);
    }

    private String analysisName() {
        return String.join(", ", selection.values());
    }

    /** Takes out the cells of one analysis, ordered by the text of their group's labels and then by {@link #sortKey}. */
    private static JointCells sortedCells(AnalysisMargins margins, Map<RowLabels, List<CountedVector>> vectors) {
        JointCells cells = new JointCells();
        List<List<String>> groups = margins.groupLabels();
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparing(k -> groups.get(k).toArray(String[]::new), Arrays::compare))
                .forEach(k -> {
                    SortedMap<String, CountedVector> sorted = new TreeMap<>();
                    for (CountedVector vector : requireNonNull(
                            vectors.remove(new RowLabels(margins.byLabels(), List.of(), groups.get(k))))) {
                        sorted.merge(
                                sortKey(vector.values),
                                vector,
                                (a, b) -> new CountedVector(a.values, a.count + b.count));
                    }
                    sorted.values().forEach(vector -> cells.add(k, vector.values, vector.count));
                });
        return cells;
    }

    /** Cells are permuted in this order, so any other would change the Monte Carlo p-value that a seed gives. */
    private static String sortKey(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        return Base64.getEncoder().encodeToString(bytes.array());
    }
}
