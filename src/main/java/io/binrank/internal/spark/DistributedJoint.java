package io.binrank.internal.spark;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.aggregate.Joint;
import io.binrank.internal.aggregate.Key;
import io.binrank.internal.aggregate.Scale;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.JointCounts;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Joint cells that stay on the executors. Every use of them is a distributed pass, of which the driver gets only sums. */
final class DistributedJoint implements JointCounts {
    private final SparkRunner cluster;
    private final JavaRDD<JointCells> blocks;

    /** Picks one analysis's cells out of the tally. */
    DistributedJoint(SparkRunner cluster, JavaRDD<EntryBlock> tally, StratifiedTable outline) {
        this.cluster = cluster;
        String by = String.join(Key.SEPARATOR, outline.by().values());
        Map<String, Integer> positions = outline.groups().byName();
        blocks = tally.map(block -> {
                    JointCells cells = new JointCells();
                    block.entries().stream()
                            .filter(entry -> entry.key().kind() == Key.Kind.JOINT
                                    && entry.key().by().equals(by))
                            .forEach(entry -> cells.add(
                                    requireNonNull(positions.get(entry.key().group())),
                                    Joint.unpacked(entry.key().label()),
                                    (long) entry.amount()));
                    return cells;
                })
                .persist(StorageLevel.DISK_ONLY());
        cluster.run("Gathering the joint cells", blocks::count);
    }

    @Override
    public double[] sum(int size, Term term) {
        JavaRDD<CompensatedSums> parts = blocks.mapPartitions(own -> {
            CompensatedSums sums = new CompensatedSums(size);
            own.forEachRemaining(block -> block.each((group, values, count) -> term.add(group, values, count, sums)));
            return List.of(sums).iterator();
        });
        return cluster.run(
                        "Summing over the joint cells",
                        () -> parts.treeReduce((sums, more) -> {
                            sums.add(more);
                            return sums;
                        }))
                .values();
    }

    @Override
    public List<OrderedCounts> tabulate(int tables, int rows, Sorter sorter) {
        if (tables > Sorting.MOST_TABLES) {
            throw InputException.of(
                    "With this many different records the limit is about %d groups. Round the values, use {cuts}, or pick fewer {groups}.",
                    Sorting.MOST_TABLES - 1);
        }
        Sorting.Router<JointCells> router = (block, visitor) -> block.each((group, values, count) ->
                sorter.sort(group, values, (table, row, number) -> visitor.visit(table, number + 0.0, row, count)));
        return Sorting.sort(
                cluster,
                blocks,
                router,
                Collections.nCopies(tables, new Sorting.Shape(rows, new Scale("", List.of()))));
    }

    @Override
    public Optional<JointCells> cells() {
        return Optional.empty();
    }
}
