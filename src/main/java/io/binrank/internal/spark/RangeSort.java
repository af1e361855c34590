package io.binrank.internal.spark;

import io.binrank.internal.aggregate.LevelScale;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Sample sort of the cells of several tables across executors, by ranges of numbers that a sample has made about equal. */
final class RangeSort<B> implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int CELLS_IN_A_RUN = 1_000_000;
    private static final int SAMPLES_IN_A_RUN = 100;

    /** Each distributed table costs a few Spark jobs. */
    static final int MOST_TABLES = 200;

    /** A table's number of groups, and the names of its levels. */
    record Shape(int groups, LevelScale scale) implements Serializable {}

    /** Finds the cells of the tables in one block of the input. */
    @FunctionalInterface
    interface Router<B> extends Serializable {
        void route(B block, Visitor visitor);
    }

    @FunctionalInterface
    interface Visitor {
        void visit(int table, double number, int group, long count);
    }

    private final Router<B> router;
    private final List<Shape> tables;

    private RangeSort(Router<B> router, List<Shape> tables) {
        this.router = router;
        this.tables = tables;
    }

    static <B> List<OrderedCounts> sort(SparkRunner runner, JavaRDD<B> blocks, Router<B> router, List<Shape> tables) {
        return runner.run("Sorting the values", () -> new RangeSort<>(router, tables).sort(runner, blocks));
    }

    private List<OrderedCounts> sort(SparkRunner runner, JavaRDD<B> blocks) {
        double[][] bounds = bounds(blocks);
        int[] first = new int[tables.size() + 1];
        IntStream.range(0, tables.size()).forEach(t -> first[t + 1] = first[t] + bounds[t].length + 1);
        JavaRDD<SortedRun> runs = blocks.flatMapToPair(block -> divide(block, bounds, first))
                .partitionBy(new HashPartitioner(first[tables.size()]))
                .mapPartitions(RangeSort::merged)
                .persist(StorageLevel.DISK_ONLY());
        int[] groupsOfPartition = IntStream.range(0, tables.size())
                .flatMap(t -> IntStream.range(first[t], first[t + 1]).map(p -> tables.get(t).groups))
                .toArray();
        List<long[]> totals = runs.mapPartitionsWithIndex(
                        (partition, run) -> List.of(run.next().totals(groupsOfPartition[partition]))
                                .iterator(),
                        true)
                .collect();
        return IntStream.range(0, tables.size())
                .<OrderedCounts>mapToObj(t -> new DistributedCounts(
                        runner, runs, first[t], totals.subList(first[t], first[t + 1]), tables.get(t).scale))
                .toList();
    }

    /** The last number of each run but the last, by table. A cell is sampled by its hash, so in any order alike. */
    private double[][] bounds(JavaRDD<B> blocks) {
        List<double[]> samples = blocks.flatMap(block -> {
                    List<double[]> own = new ArrayList<>();
                    router.route(block, (table, number, group, count) -> {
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

    private Iterator<Tuple2<Integer, SortedRun>> divide(B block, double[][] bounds, int[] first) {
        Map<Integer, SortedRun> runs = new HashMap<>();
        router.route(
                block,
                (table, number, group, count) -> runs.computeIfAbsent(
                                first[table] + SortedRun.firstAtLeast(bounds[table], number),
                                partition -> new SortedRun())
                        .add(number, group, count));
        return runs.entrySet().stream()
                .map(run -> new Tuple2<>(run.getKey(), run.getValue().trimmed()))
                .iterator();
    }

    private static Iterator<SortedRun> merged(Iterator<Tuple2<Integer, SortedRun>> parts) {
        List<SortedRun> runs = new ArrayList<>();
        parts.forEachRemaining(part -> runs.add(part._2()));
        return List.of(SortedRun.sorted(runs)).iterator();
    }
}
