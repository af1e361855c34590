package io.binrank.spark;

import io.binrank.Internal;
import io.binrank.Limits;
import io.binrank.input.tally.Binning;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Key;
import io.binrank.input.tally.Places;
import io.binrank.input.tally.Selection;
import io.binrank.input.tally.Tabulator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/** The tally of the whole input, added up by Spark SQL in one scan, and kept on the executors until its size is known. */
@Internal
public final class Reduction implements AutoCloseable {
    private final Cluster cluster;
    private final Selection selection;
    private final JavaRDD<EntryBlock> blocks;
    private final long numbers;
    private final long others;

    /** Scans the sources, whose rows are entries. */
    public Reduction(Cluster cluster, List<Dataset<Row>> sources, Selection selection) {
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
                    block.entries().size()
                })
                .collect();
        numbers = sizes.stream().mapToLong(size -> size[0]).sum();
        others = sizes.stream().mapToLong(size -> size[1]).sum() - numbers;
    }

    /** Builds the tables: on the driver if they fit, and otherwise on the executors, if no cuts are asked for. */
    public Census census(Tabulator tabulator, Places places, Consumer<String> notes) {
        boolean raw =
                selection.binning() instanceof Binning.Distinct || selection.binning() instanceof Binning.Quantiles;
        if (others > Limits.FILLED_CELLS / 4 || (!raw && numbers > Limits.FILLED_CELLS)) {
            throw Tabulator.tooManyCells();
        }
        if (raw && numbers > Limits.LEVELS) {
            Optional<Census> large =
                    new ManyLevels(cluster, selection, blocks, numbers).census(tabulator, places, notes);
            if (large.isPresent()) {
                return large.get();
            }
        }
        cluster.run("Collecting the count tables", blocks::collect)
                .forEach(block -> block.entries().forEach(tabulator::add));
        return tabulator.finish(places, notes);
    }

    @Override
    public void close() {
        blocks.unpersist(false);
    }
}
