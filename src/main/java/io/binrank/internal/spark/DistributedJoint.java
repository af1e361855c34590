package io.binrank.internal.spark;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.joint.JointAggregation;
import io.binrank.internal.aggregate.joint.JointState;
import io.binrank.internal.aggregate.level.AnalysisMargins;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.aggregate.level.MarginalTotals;
import io.binrank.internal.aggregate.merged.RangePartitioner;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.filter.Term;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.ResponseCounts;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaRDD;

/** Joint cells that stay on the executors. Every use of them is a distributed pass, of which the driver gets only sums. */
@Internal
public final class DistributedJoint implements JointCounts {
    /** With more groups than this in all analyses, distributed passes cost more than collecting the cells on the driver. */
    private static final int FEW_GROUPS = 50;

    private final SparkRunner runner;
    private final JavaRDD<JointCells> blocks;

    /** Picks one analysis's cells out of the state. */
    private DistributedJoint(ShardedState<JointState> state, AnalysisMargins margins) {
        runner = state.runner();
        List<String> by = margins.byLabels();
        Map<List<String>, Integer> positions = new HashMap<>();
        margins.groupLabels().forEach(labels -> positions.put(labels, positions.size()));
        blocks = runner.store(state.parts().map(part -> {
                    JointCells cells = new JointCells();
                    part.state().cells().totals().forEach((cell, count) -> {
                        if (cell.by().equals(by)) {
                            cells.add(requireNonNull(positions.get(cell.group())), cell.values(), count.longValue());
                        }
                    });
                    return cells;
                }))
                .items();
        runner.run("Gathering the joint cells", blocks::count);
    }

    /** Finishes joint counts that Spark has merged. Their cells stay on the executors if they are many. */
    public static AggregationResult<ResponseCounts> finish(
            ShardedState<JointState> state, Selection selection, InputContext context) {
        JointAggregation aggregation = new JointAggregation(selection);
        long cells = state.distributableSize();
        if (state.size() - cells > Limits.FILLED_CELLS / 2) {
            throw AggregationResult.tooManyCells();
        }
        if (cells > Limits.LEVELS) {
            PartialAggregate<MarginalTotals> totals = PartialAggregate.sum(
                    state.collectCoarser(JointState::totals, MarginalTotals::new), MarginalTotals::new);
            if (totals.state().records().size() <= FEW_GROUPS || cells > Limits.FILLED_CELLS / 2) {
                AtomicInteger analyses = new AtomicInteger();
                return aggregation.finish(totals, context, margins -> {
                    if (analyses.incrementAndGet() > RangePartitioner.MOST_TABLES) {
                        throw AggregationResult.tooManyCells();
                    }
                    return new DistributedJoint(state, margins);
                });
            }
        }
        return aggregation.finish(state.collect(), context);
    }

    @Override
    public double[] sum(int size, Term term) {
        JavaRDD<CompensatedSums> parts = blocks.mapPartitions(own -> {
            CompensatedSums sums = new CompensatedSums(size);
            own.forEachRemaining(
                    block -> block.forEach((group, values, count) -> term.add(group, values, count, sums)));
            return List.of(sums).iterator();
        });
        return runner.total("Summing over the joint cells", parts);
    }

    @Override
    public List<OrderedCounts> tabulate(int tables, int rows, Classifier classifier) {
        if (tables > RangePartitioner.MOST_TABLES) {
            throw InputException.of(
                    "With this many different records the limit is about %d groups. Round the values, use {cuts}, or pick fewer {groups}.",
                    RangePartitioner.MOST_TABLES - 1);
        }
        RangePartitioner.Router<JointCells> router =
                (block, visitor) -> block.forEach((group, values, count) -> classifier.classify(
                        group, values, (table, row, number) -> visitor.visit(table, number + 0.0, row, count)));
        return RangeSort.sort(
                runner,
                blocks,
                router,
                Collections.nCopies(tables, new RangePartitioner.Shape(rows, new LevelScale("", List.of()))));
    }

    @Override
    public Optional<JointCells> cells() {
        return Optional.empty();
    }
}
