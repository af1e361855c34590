package io.binrank.internal.aggregate.merged;

import io.binrank.Internal;
import io.binrank.internal.aggregate.level.LevelScale;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The steps of a sample sort of several tables' cells. Each table is divided into runs by ranges of numbers, which a sample has made
 * about equal. Runs are numbered through all tables.
 */
@Internal
public final class RangePartitioner implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The most tables in one sort. Each costs a few passes, which on Spark are jobs. */
    public static final int MOST_TABLES = 200;

    private static final int SAMPLES_IN_A_RUN = 100;

    /** A table's number of groups, and the names of its levels. */
    public record Shape(int groups, LevelScale scale) implements Serializable {}

    /** Finds the cells of the tables in one block of the input. */
    @FunctionalInterface
    public interface Router<B> extends Serializable {
        void route(B block, Visitor visitor);
    }

    /** Takes cells. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int table, double number, int group, long count);
    }

    private final List<Shape> tables;

    /** The last number of each run but the last, by table. */
    private final double[][] bounds;

    private final int[] firstRun;

    /** Chooses the ranges from the {@link #sample}s of all blocks. */
    public RangePartitioner(List<Shape> tables, List<double[]> samples) {
        this.tables = tables;
        bounds = new double[tables.size()][];
        firstRun = new int[tables.size() + 1];
        for (int t = 0; t < tables.size(); t++) {
            int table = t;
            double[] own = samples.stream()
                    .filter(sample -> sample[0] == table)
                    .mapToDouble(sample -> sample[1])
                    .sorted()
                    .toArray();
            bounds[t] = IntStream.range(1, own.length / SAMPLES_IN_A_RUN + 1)
                    .mapToDouble(i -> own[i * SAMPLES_IN_A_RUN - 1])
                    .distinct()
                    .toArray();
            firstRun[t + 1] = firstRun[t] + bounds[t].length + 1;
        }
    }

    /** Samples cells, as pairs of table and number, for runs of about this size. Sampling goes by hash, so it does not depend on their order. */
    public static <B> List<double[]> sample(B block, Router<B> router, int cellsInARun) {
        List<double[]> sample = new ArrayList<>();
        long chosen = Long.MAX_VALUE / cellsInARun * SAMPLES_IN_A_RUN;
        router.route(block, (table, number, group, count) -> {
            long hash = (Double.doubleToRawLongBits(number) + group) * 0x9E3779B97F4A7C15L;
            if (((hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L) >>> 1 < chosen) {
                sample.add(new double[] {table, number});
            }
        });
        return sample;
    }

    /** The number of runs in all tables. */
    public int runs() {
        return firstRun[tables.size()];
    }

    /** A block's cells in each run, not yet sorted. */
    public <B> List<SortedRun> divide(B block, Router<B> router) {
        SortedRun[] runs = Stream.generate(SortedRun::new).limit(runs()).toArray(SortedRun[]::new);
        int[] last = new int[tables.size()];
        router.route(block, (table, number, group, count) -> {
            double[] own = bounds[table];
            int run = last[table];
            // Numbers mostly come ascending, and so mostly go where the last one went.
            if ((run < own.length && number > own[run]) || (run > 0 && number <= own[run - 1])) {
                run = SortedRun.firstAtLeast(own, number);
                last[table] = run;
            }
            runs[firstRun[table] + run].add(number, group, count);
        });
        return Arrays.asList(runs);
    }

    /** The {@link SortedRun#totals} of one of the runs, once it is sorted. */
    public long[] totals(int index, SortedRun run) {
        int table = 0;
        while (firstRun[table + 1] <= index) {
            table++;
        }
        return run.totals(tables.get(table).groups);
    }

    /** The tables, from the totals of all runs and a way to pass over them. */
    public List<OrderedCounts> tables(List<long[]> totals, PartitionedCounts.Runs runs) {
        return IntStream.range(0, tables.size())
                .<OrderedCounts>mapToObj(t -> new PartitionedCounts(
                        runs, firstRun[t], totals.subList(firstRun[t], firstRun[t + 1]), tables.get(t).scale))
                .toList();
    }
}
