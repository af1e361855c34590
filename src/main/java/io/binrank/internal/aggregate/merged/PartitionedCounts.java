package io.binrank.internal.aggregate.merged;

import io.binrank.Internal;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.source.filter.Term;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * A table whose levels lie in consecutive {@link SortedRun}s, in this JVM or on executors. It keeps only each run's cumulative totals, from
 * which a pass over one run knows its ranks.
 */
@Internal
public final class PartitionedCounts implements OrderedCounts {
    /** A function of one run and its number. */
    @FunctionalInterface
    public interface Pass<T> extends BiFunction<Integer, SortedRun, T>, Serializable {}

    /** Where the runs are kept. */
    public interface Runs {
        /** Applies a pass to the runs that have these numbers, and returns the results in their order. The description names the work. */
        <T> List<T> map(String description, int[] indices, Pass<T> pass);
    }

    private final Runs runs;
    private final int first;
    private final LevelScale scale;

    /** For each run, and for the end, the records of each group below it, followed by the number of levels. */
    private final long[][] below;

    PartitionedCounts(Runs runs, int first, List<long[]> totals, LevelScale scale) {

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
        CompensatedSums sums = new CompensatedSums(size);
        runs.map("Summing over the ordered values", indices(), pass(first, below, size, term))
                .forEach(sums::add);
        return sums.values();
    }

    private int[] indices() {
        return IntStream.range(first, first + below.length - 1).toArray();
    }

    @Override
    public boolean isLocal() {
        return false;
    }

    @Override
    public OrderedCounts local() {
        return SortedRun.joined(runs.map("Collecting the ordered values", indices(), (index, run) -> run))
                .asTable(below[0].length - 1, scale::name, scale.labels());
    }

    @Override
    public Map<Double, String> labelsAtPoints() {
        return scale.labels();
    }

    private static Pass<CompensatedSums> pass(int first, long[][] below, int size, Term term) {
        return (index, run) -> run.sum(below[index - first], size, term);
    }

    @Override
    public String label(double value) {
        return scale.name(value);
    }
}
