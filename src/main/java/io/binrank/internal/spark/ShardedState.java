package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.col;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.merged.MergedState;
import io.binrank.internal.aggregate.merged.RangePartitioner;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.table.OrderedCounts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * The merged state of a whole input, kept on the executors' disks in blocks that share no entry. Tasks send their states as
 * shards, which Spark SQL shuffles and sorts, spilling if it must, so that a reducer holds little more than one shard. Only a
 * task's output counts, so one that runs twice counts once.
 */
@Internal
public final class ShardedState<S extends MergeableState<S>> implements MergedState<S>, AutoCloseable {
    /** The number of hash shards. With 10^9 entries, each has about 250,000. */
    private static final int SHARDS = 4_096;

    private static final int BYTES_IN_A_BLOCK = 12 << 20;

    private final SparkRunner runner;
    private final StateFactory<S> factory;
    private final Payload.Stored<StateBlock> pieces;
    private final JavaRDD<StateBlock> blocks;
    private final long size;
    private final long distributableSize;

    /** Computes the partial aggregates, in one scan, and merges them. */
    public ShardedState(SparkRunner runner, JavaRDD<PartialAggregate<S>> partials, StateFactory<S> factory) {
        this.runner = runner;
        this.factory = factory;
        pieces = runner.store(runner.spark()
                .createDataFrame(
                        partials.flatMap(ShardedState::shardRows), StructType.fromDDL("shard INT, bytes BINARY"))
                .repartition(col("shard"))
                .sortWithinPartitions("shard")
                .javaRDD()
                .mapPartitions(rows -> merged(rows, factory)));
        blocks = pieces.items().mapPartitions(StateBlock::joined);
        List<long[]> sizes = pieces.items()
                .map(piece -> piece.sizes)
                .filter(own -> own.length > 0)
                .collect();
        size = sizes.stream().mapToLong(own -> own[0]).sum();
        distributableSize = sizes.stream().mapToLong(own -> own[1]).sum();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long distributableSize() {
        return distributableSize;
    }

    /** The blocks, for further passes on the executors.  They must not be shuffled or collected as they are. */
    public JavaRDD<PartialAggregate<S>> parts() {
        StateFactory<S> own = factory;
        return blocks.map(block -> block.decode(own));
    }

    /** Collects the encoded blocks on the driver, and decodes each only when the iteration reaches it. */
    @Override
    public Iterable<PartialAggregate<S>> collect() {
        List<StateBlock> collected = runner.run("Collecting the count tables", () -> SparkRunner.collect(blocks));
        return () -> collected.stream().map(block -> block.decode(factory)).iterator();
    }

    @Override
    public List<OrderedCounts> sort(RangePartitioner.Router<S> router, List<RangePartitioner.Shape> tables) {
        return RangeSort.sort(runner, parts().map(PartialAggregate::state), router, tables);
    }

    @Override
    public <T extends MergeableState<T>> Iterable<PartialAggregate<T>> collectCoarser(
            Coarsening<S, T> coarser, StateFactory<T> empty, Supplier<InputException> tooLarge) {
        JavaRDD<PartialAggregate<T>> partials =
                parts().map(part -> new PartialAggregate<>(coarser.apply(part.state()), part.diagnostics()));
        try (ShardedState<T> merged =
                runner.run("Adding up the counts", () -> new ShardedState<>(runner, partials, empty))) {
            if (merged.size > Limits.FILLED_CELLS / 2) {
                throw tooLarge.get();
            }
            return merged.collect();
        }
    }

    SparkRunner runner() {
        return runner;
    }

    @Override
    public void close() {
        pieces.release();
    }

    private static Iterator<Row> shardRows(PartialAggregate<?> partial) {
        byte[][] shards = ShardWriter.encode(partial, SHARDS);
        return IntStream.range(0, SHARDS)
                .filter(shard -> shards[shard].length > 0)
                .mapToObj(shard -> RowFactory.create(shard, shards[shard]))
                .iterator();
    }

    /** Merges rows that are sorted by shard. A full block ends where the shard changes. */
    private static <S extends MergeableState<S>> Iterator<StateBlock> merged(
            Iterator<Row> rows, StateFactory<S> factory) {
        Deque<Row> ahead = new ArrayDeque<>();
        return Batches.of(() -> {
            PartialAggregate<S> merged = new PartialAggregate<>(factory.get());
            int shard = -1;
            while (!ahead.isEmpty() || rows.hasNext()) {
                Row row = ahead.isEmpty() ? rows.next() : ahead.remove();
                if (row.getInt(0) != shard && merged.bytes() >= BYTES_IN_A_BLOCK) {
                    ahead.add(row);
                    break;
                }
                shard = row.getInt(0);
                ShardReader.mergeInto(merged, (byte[]) row.get(1));
            }
            return shard < 0 ? List.of() : StateBlock.piecesOf(merged);
        });
    }
}
