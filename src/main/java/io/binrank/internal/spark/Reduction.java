package io.binrank.internal.spark;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Entry;
import io.binrank.internal.aggregate.Key;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tabulator;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/** The tally of the whole input, added up by Spark SQL in one scan, and kept on the executors until its size is known. */
@Internal
public final class Reduction implements AutoCloseable {
    /** With more groups than this in all analyses, passes over each would cost more than a larger table on the driver. */
    private static final int FEW_GROUPS = 50;

    private final SparkRunner cluster;
    private final Selection selection;
    private final JavaRDD<EntryBlock> blocks;
    private final long numbers;
    private final long joints;
    private final long others;

    /** Scans the sources, whose rows are entries. */
    public Reduction(SparkRunner cluster, List<Dataset<Row>> sources, Selection selection) {
        this.cluster = cluster;
        this.selection = selection;
        blocks = EntryRows.merged(sources.stream().reduce(Dataset::union).orElseThrow())
                .javaRDD()
                .map(EntryRows::entry)
                .mapPartitions(EntryBlock::pack)
                .persist(StorageLevel.DISK_ONLY());
        List<long[]> sizes = blocks.map(block -> new long[] {
                    block.entries().stream()
                            .filter(entry -> entry.key().kind() == Key.Kind.NUMBER)
                            .count(),
                    block.entries().stream().filter(Reduction::isJoint).count(),
                    block.entries().size()
                })
                .collect();
        numbers = sizes.stream().mapToLong(size -> size[0]).sum();
        joints = sizes.stream().mapToLong(size -> size[1]).sum();
        others = sizes.stream().mapToLong(size -> size[2]).sum() - numbers - joints;
    }

    /** Builds the tables: on the driver if they fit, and otherwise on the executors, if no cuts are asked for. */
    public AggregationResult<StratifiedTable> census(
            Tabulator tabulator, RowLocations places, Consumer<Message> notes) {
        boolean raw = selection.joint() == null && selection.binning().levels().isEmpty();
        if (others > Limits.FILLED_CELLS / 4 || (!raw && numbers > Limits.FILLED_CELLS)) {
            throw Tabulator.tooManyCells();
        }
        if (joints > (numbers > FEW_GROUPS ? Limits.FILLED_CELLS / 2 : Limits.LEVELS)) {
            return withJointCellsLeft(tabulator, places, notes);
        }
        if (raw && numbers > Limits.LEVELS) {
            Optional<AggregationResult<StratifiedTable>> large =
                    new ManyLevels(cluster, selection, blocks, numbers).census(tabulator, places, notes);
            if (large.isPresent()) {
                return large.get();
            }
        }
        cluster.run("Collecting the count tables", blocks::collect)
                .forEach(block -> block.entries().forEach(tabulator::add));
        return tabulator.finish(places, notes);
    }

    private AggregationResult<StratifiedTable> withJointCellsLeft(
            Tabulator tabulator, RowLocations places, Consumer<Message> notes) {
        JavaRDD<EntryBlock> outline = blocks.flatMap(block -> EntryBlock.pack(
                block.entries().stream().filter(entry -> !isJoint(entry)).iterator()));
        cluster.run("Collecting the groups", outline::collect)
                .forEach(block -> block.entries().forEach(tabulator::add));
        AtomicInteger analyses = new AtomicInteger();
        return tabulator.finish(places, notes, analysis -> {
            if (analyses.incrementAndGet() > Sorting.MOST_TABLES) {
                throw Tabulator.tooManyCells();
            }
            return new DistributedJoint(cluster, blocks, analysis);
        });
    }

    private static boolean isJoint(Entry entry) {
        return entry.key().kind() == Key.Kind.JOINT;
    }

    @Override
    public void close() {
        blocks.unpersist(false);
    }
}
