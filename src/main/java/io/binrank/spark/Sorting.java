package io.binrank.spark;

import io.binrank.input.tally.Entry;
import io.binrank.input.tally.Key;
import io.binrank.input.tally.Scale;
import io.binrank.table.OrderedCounts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Sorts the cells of several tables across executors, by ranges of numbers that a sample has made about equal. */
final class Sorting implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int CELLS_IN_A_RUN = 1_000_000;
    private static final int SAMPLES_IN_A_RUN = 100;

    /**
     * The cells that make one table. Where a part is null, the table takes cells with any.
     *
     * @param groups in order; if empty, all are taken as one
     */
    record Table(int series, @Nullable String by, @Nullable String stratum, List<String> groups)
            implements Serializable {
        boolean takes(Key key) {
            return key.series() == series
                    && (by == null || by.equals(key.by()))
                    && (stratum == null || stratum.equals(key.stratum()));
        }
    }

    @FunctionalInterface
    private interface Visitor {
        void visit(int table, double number, int group, long count);
    }

    private final List<Table> tables;
    private final List<Scale> scales;

    private Sorting(List<Table> tables, List<Scale> scales) {
        this.tables = tables;
        this.scales = scales;
    }

    static List<OrderedCounts> sort(
            Cluster cluster, JavaRDD<EntryBlock> blocks, long cells, List<Table> tables, List<Scale> scales) {
        return cluster.run(
                String.format(Locale.ROOT, "Sorting %,d values", cells),
                () -> new Sorting(tables, scales).sort(cluster, blocks));
    }

    private List<OrderedCounts> sort(Cluster cluster, JavaRDD<EntryBlock> blocks) {
        double[][] bounds = bounds(blocks);
        int[] first = new int[tables.size() + 1];
        IntStream.range(0, tables.size()).forEach(t -> first[t + 1] = first[t] + bounds[t].length + 1);
        JavaRDD<Stretch> runs = blocks.flatMapToPair(block -> divide(block, bounds, first))
                .partitionBy(new HashPartitioner(first[tables.size()]))
                .mapPartitions(Sorting::merged)
                .persist(StorageLevel.DISK_ONLY());
        int[] groupsOfPartition = IntStream.range(0, tables.size())
                .flatMap(t -> IntStream.range(first[t], first[t + 1])
                        .map(p -> Math.max(1, tables.get(t).groups.size())))
                .toArray();
        List<long[]> totals = runs.mapPartitionsWithIndex(
                        (partition, run) -> List.of(run.next().totals(groupsOfPartition[partition]))
                                .iterator(),
                        true)
                .collect();
        return IntStream.range(0, tables.size())
                .<OrderedCounts>mapToObj(t -> new DistributedCounts(
                        cluster,
                        runs,
                        first[t],
                        totals.subList(first[t], first[t + 1]),
                        scales.get(tables.get(t).series)))
                .toList();
    }

    /** The last number of each run but the last, by table. A cell is sampled by its hash, so in any order alike. */
    private double[][] bounds(JavaRDD<EntryBlock> blocks) {
        List<double[]> samples = blocks.flatMap(block -> {
                    List<double[]> own = new ArrayList<>();
                    each(block, (table, number, group, count) -> {
                        long hash = (Double.doubleToLongBits(number) + group) * 0x9E3779B97F4A7C15L;
                        if ((((hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L) >>> 20)
                                        % (CELLS_IN_A_RUN / SAMPLES_IN_A_RUN)
                                == 0) {
                            own.add(new double[] {table, number});
                        }
                    });
                    return own.iterator();
                })
                .collect();
        double[][] bounds = new double[tables.size()][];
        Arrays.setAll(bounds, t -> {
            double[] own = samples.stream()
                    .filter(sample -> sample[0] == t)
                    .mapToDouble(sample -> sample[1])
                    .sorted()
                    .toArray();
            return IntStream.range(1, own.length / SAMPLES_IN_A_RUN + 1)
                    .mapToDouble(i -> own[i * SAMPLES_IN_A_RUN - 1])
                    .distinct()
                    .toArray();
        });
        return bounds;
    }

    private Iterator<Tuple2<Integer, Stretch>> divide(EntryBlock block, double[][] bounds, int[] first) {
        Map<Integer, Stretch> runs = new HashMap<>();
        each(
                block,
                (table, number, group, count) -> runs.computeIfAbsent(
                                first[table] + Stretch.firstAtLeast(bounds[table], number), partition -> new Stretch())
                        .add(number, group, count));
        return runs.entrySet().stream()
                .map(run -> new Tuple2<>(run.getKey(), run.getValue().trimmed()))
                .iterator();
    }

    private static Iterator<Stretch> merged(Iterator<Tuple2<Integer, Stretch>> parts) {
        List<Stretch> runs = new ArrayList<>();
        parts.forEachRemaining(part -> runs.add(part._2()));
        return List.of(Stretch.sorted(runs)).iterator();
    }

    private void each(EntryBlock block, Visitor visitor) {
        // For each kind of cell, pairs of a table that takes it and its group there.
        Map<Key, int[]> routes = new HashMap<>();
        for (Entry entry : block.entries()) {
            Key key = entry.key();
            if (key.isCell() && entry.amount() > 0) {
                int[] route = routes.computeIfAbsent(key.at(0), this::route);
                double number = scales.get(key.series()).pointOf(key);
                for (int i = 0; i < route.length; i += 2) {
                    visitor.visit(route[i], number, route[i + 1], (long) entry.amount());
                }
            }
        }
    }

    private int[] route(Key key) {
        return IntStream.range(0, tables.size())
                .filter(t -> tables.get(t).takes(key))
                .flatMap(t -> IntStream.of(t, Math.max(0, tables.get(t).groups.indexOf(key.group()))))
                .toArray();
    }
}
