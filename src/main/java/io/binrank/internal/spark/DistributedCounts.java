package io.binrank.internal.spark;

import io.binrank.internal.aggregate.LevelScale;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * A table whose levels stay on the executors, as consecutive partitions that each hold one sorted {@link SortedRun}. The driver
 * keeps only each partition's totals, which tell the next what lies below it.
 */
final class DistributedCounts implements OrderedCounts {
    private final SparkRunner runner;
    private final JavaRDD<SortedRun> runs;
    private final int first;
    private final LevelScale scale;

    /** For each partition, and for the end, the records of each group below it, followed by the number of levels. */
    private final long[][] below;

    DistributedCounts(SparkRunner runner, JavaRDD<SortedRun> runs, int first, List<long[]> totals, LevelScale scale) {
        this.runner = runner;
        this.runs = runs;
        this.first = first;
        this.scale = scale;
        below = new long[totals.size() + 1][totals.get(0).length];
        for (int p = 0; p < totals.size(); p++) {
            for (int k = 0; k < below[p].length; k++) {
                below[p + 1][k] = below[p][k] + totals.get(p)[k];
            }
        }
    }

    @Override
    public long[] groupTotals() {
        long[] all = below[below.length - 1];
        return Arrays.copyOf(all, all.length - 1);
    }

    @Override
    public long nonEmptyLevelCount() {
        long[] all = below[below.length - 1];
        return all[all.length - 1];
    }

    @Override
    public double[] sum(int size, Term term) {
        int[] partitions = new int[below.length - 1];
        Arrays.setAll(partitions, p -> first + p);
        CompensatedSums sums = new CompensatedSums(size);
        JavaRDD<CompensatedSums> parts = sums(runs, first, below, size, term);
        for (List<CompensatedSums> part :
                runner.run("Summing over the ordered values", () -> parts.collectPartitions(partitions))) {
            part.forEach(sums::add);
        }
        return sums.values();
    }

    private static JavaRDD<CompensatedSums> sums(
            JavaRDD<SortedRun> runs, int first, long[][] below, int size, Term term) {
        return runs.mapPartitionsWithIndex(
                (partition, run) -> List.of(run.next().sum(below[partition - first], size, term))
                        .iterator(),
                true);
    }

    @Override
    public String label(double value) {
        return scale.name(value);
    }
}
