package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.merged.RangePartitioner;
import io.binrank.internal.aggregate.model.ModelTables;
import io.binrank.internal.aggregate.model.PatternCells;
import io.binrank.internal.aggregate.model.PatternCoder;
import io.binrank.internal.aggregate.model.PatternState;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.model.BlockSums;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.model.Patterns;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** The rows of one regression, which stay on the executors. A block depends on its content alone, and the blocks' sums are added with compensation. */
@Internal
public final class DistributedPatterns implements Patterns {
    private final SparkRunner runner;
    private final JavaRDD<PatternBlock> blocks;
    private Payload.@Nullable Stored<PatternBlock> stored;
    private long size;

    private DistributedPatterns(ShardedState<PatternState> state, Payload.Shared<PatternCoder> coder, int analysis) {
        runner = state.runner();
        blocks = state.parts()
                .flatMap(part -> coder.value()
                        .blocks(part.state().cells(), true, analysis)
                        .get(analysis)
                        .iterator());
    }

    /** Finishes a state that Spark has merged, and which must stay open while the tables are used. Their rows stay on the executors if they are many. */
    public static AggregationResult<ModelTable> finish(
            ShardedState<PatternState> state, Selection selection, InputContext context) {
        ModelTables tables = new ModelTables(state, selection, context);
        if (state.distributableSize() <= PatternCells.MOST_ON_DRIVER) {
            return tables.onDriver();
        }
        if (tables.coder().analyses() > RangePartitioner.MOST_TABLES) {
            throw InputException.of(
                    "With this many different records the limit is %d analyses. Round the covariates with {derive}, or split the run with {where}.",
                    RangePartitioner.MOST_TABLES);
        }
        Payload.Shared<PatternCoder> coder = state.runner().broadcast(tables.coder());
        return tables.with(analysis -> new DistributedPatterns(state, coder, analysis));
    }

    @Override
    public long size() {
        stored();
        return size;
    }

    /** The blocks, which are stored and counted at their first use. */
    private JavaRDD<PatternBlock> stored() {
        if (stored == null) {
            stored = runner.store(blocks);
            JavaRDD<PatternBlock> all = stored.items();
            size = runner.run(
                    "Gathering the records", () -> all.aggregate(0L, (rows, block) -> rows + block.size(), Long::sum));
        }
        return stored.items();
    }

    @Override
    public int mostKeyedSums() {
        return Limits.FILLED_CELLS;
    }

    @Override
    public Sums sum(int totals, int keys, int perKey, Pass pass) {
        int length = totals + keys * perKey;
        if (size() == 0) {
            return new Sums(new double[totals], new double[keys * perKey]);
        }
        Payload.Shared<Pass> sent = runner.broadcast(pass);
        JavaRDD<CompensatedSums> parts = stored().mapPartitions(own -> {
            CompensatedSums all = new CompensatedSums(length);
            own.forEachRemaining(block -> {
                BlockSums sums = new BlockSums(block, totals, perKey, sent.value());
                all.add(0, sums.totals, 0, totals);
                sums.addKeyedTo((first, terms, from, count) -> all.add(totals + first, terms, from, count));
            });
            return List.of(all).iterator();
        });
        try {
            double[] all = runner.total("Fitting the model", parts);
            return new Sums(Arrays.copyOf(all, totals), Arrays.copyOfRange(all, totals, length));
        } finally {
            sent.bytes().unpersist(false);
        }
    }

    @Override
    public void release() {
        if (stored != null) {
            stored.release();
            stored = null;
        }
    }
}
