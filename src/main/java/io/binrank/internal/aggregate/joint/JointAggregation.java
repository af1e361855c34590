package io.binrank.internal.aggregate.joint;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.level.AnalysisMargins;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.aggregate.level.LevelScales;
import io.binrank.internal.aggregate.level.MarginalTotals;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.ResponseCounts;
import java.util.ArrayList;
import java.util.Arrays;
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
        Map<RowLabels, SortedMap<double[], Long>> vectors = new HashMap<>();
        for (PartialAggregate<JointState> part : parts) {
            totals.merge(new PartialAggregate<>(part.state().totals(), part.diagnostics()));
            part.state()
                    .cells()
                    .totals()
                    .forEach((cell, count) -> vectors.computeIfAbsent(
                                    new RowLabels(cell.by(), List.of(), cell.group()),
                                    unused -> new TreeMap<>(Arrays::compare))
                            .merge(cell.values(), count.longValue(), Long::sum));
        }
        return finish(totals, context, margins -> sortedCells(margins, vectors));
    }

    /** Builds the result from the group totals and each analysis's joint cells, which may be on executors. */
    public AggregationResult<ResponseCounts> finish(
            PartialAggregate<MarginalTotals> totals,
            InputContext context,
            Function<AnalysisMargins, JointCounts> cellsOf) {
        AggregationResult<AnalysisMargins> analyses =
                AnalysisMargins.of(selection, List.of(analysisName()), totals, context);
        Set<IntervalText> intervals = totals.state().intervals().totals().keySet();
        LevelScales allScales = new LevelScales(intervals, Set.of());
        Binning binning = context.binnings().getOrDefault(analysisName(), selection.binning());
        List<String> levels = binning.levels();
        List<ResponseCounts> responses = new ArrayList<>();
        for (AnalysisMargins margins : analyses.analyses()) {
            List<LevelScale> scales = selection.values().stream()
                    .map(name -> allScales.of(name, margins.byLabels()))
                    .toList();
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
                    new LevelNames(levels, binning instanceof Binning.AtCuts, scales)));
        }
        return analyses.with(responses);
    }

    /** Names the values of joint cells. With levels, a value is a level's index; otherwise it is a point on its response's scale. */
    private record LevelNames(List<String> levels, boolean cut, List<LevelScale> scales)
            implements ResponseCounts.Naming {
        @Override
        public String name(int response, double number) {
            return levels.isEmpty() ? scales.get(response).name(number) : levels.get((int) number);
        }

        @Override
        public boolean isOpenAbove(int response, double number) {
            return levels.isEmpty() ? scales.get(response).isOpenAbove(number) : cut && number == levels.size() - 1;
        }
    }

    private String analysisName() {
        return String.join(", ", selection.values());
    }

    /** Takes out the cells of one analysis, ordered by group and then by their values, whatever order they came in. */
    private static JointCells sortedCells(AnalysisMargins margins, Map<RowLabels, SortedMap<double[], Long>> vectors) {
        JointCells cells = new JointCells();
        List<List<String>> groups = margins.groupLabels();
        IntStream.range(0, groups.size())
                .forEach(
                        k -> requireNonNull(vectors.remove(new RowLabels(margins.byLabels(), List.of(), groups.get(k))))
                                .forEach((values, count) -> cells.add(k, values, count)));
        return cells;
    }
}
