package io.binrank.internal.spark;

import io.binrank.internal.aggregate.merged.PartitionedCounts;
import io.binrank.internal.aggregate.merged.RangePartitioner;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Runs the sample sort of a {@link RangePartitioner} on executors. Each sorted run is a partition, kept on their disks. */
final class RangeSort {
    private static final int CELLS_IN_A_RUN = 1_000_000;

    private RangeSort() {}

    static <B> List<OrderedCounts> sort(
            SparkRunner runner,
            JavaRDD<B> blocks,
            RangePartitioner.Router<B> router,
            List<RangePartitioner.Shape> tables) {
        return runner.run("Sorting the values", () -> {
            RangePartitioner ranges = new RangePartitioner(
                    tables,
                    SparkRunner.collect(blocks.flatMap(block -> RangePartitioner.sample(block, router, CELLS_IN_A_RUN)
                            .iterator())));
            JavaRDD<SortedRun> runs = runner.store(blocks.flatMapToPair(block -> numbered(ranges.divide(block, router)))
                            .partitionBy(new HashPartitioner(ranges.runs()))
                            .mapPartitions(RangeSort::merged))
                    .items();
            List<long[]> totals = each(runs, IntStream.range(0, ranges.runs()).toArray(), ranges::totals);
            return ranges.tables(totals, new PartitionedCounts.Runs() {
                @Override
                public <T> List<T> map(String description, int[] indices, PartitionedCounts.Pass<T> pass) {
                    return runner.run(description, () -> each(runs, indices, pass));
                }
            });
        });
    }

    private static <T> List<T> each(JavaRDD<SortedRun> runs, int[] indices, PartitionedCounts.Pass<T> pass) {
        return Arrays.stream(runs.mapPartitionsWithIndex(
                                (index, run) -> List.of(Payload.of(pass.apply(index, run.next())))
                                        .iterator(),
                                true)
                        .collectPartitions(indices))
                .flatMap(List::stream)
                .<T>map(Payload::open)
                .toList();
    }

    private static Iterator<Tuple2<Integer, byte[]>> numbered(List<SortedRun> runs) {
        return IntStream.range(0, runs.size())
                .filter(index -> !runs.get(index).isEmpty())
                .mapToObj(
                        index -> new Tuple2<>(index, Payload.of(runs.get(index).trimmed())))
                .iterator();
    }

    private static Iterator<SortedRun> merged(Iterator<Tuple2<Integer, byte[]>> parts) {
        List<SortedRun> runs = new ArrayList<>();
        parts.forEachRemaining(part -> runs.add(Payload.open(part._2())));
        return List.of(SortedRun.sorted(runs)).iterator();
    }
}
