package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The cells of a range of one table's levels, in primitive arrays: a run of a distributed sort. */
@Internal
public final class SortedRun implements Serializable {
    private static final long serialVersionUID = 1L;

    private double[] numbers = {};
    private int[] groups = {};
    private long[] counts = {};
    private int size;

    /** Adds a cell. */
    public void add(double number, int group, long count) {
        if (size == numbers.length) {
            resize(16 + size + size / 2);
        }
        numbers[size] = number;
        groups[size] = group;
        counts[size++] = count;
    }

    /** Gives up spare memory. */
    public SortedRun trimmed() {
        resize(size);
        return this;
    }

    /** The cells of all the runs, by ascending number. */
    public static SortedRun sorted(List<SortedRun> runs) {
        double[] order = runs.stream()
                .flatMapToDouble(run -> Arrays.stream(run.numbers, 0, run.size))
                .toArray();
        Arrays.sort(order);
        SortedRun all = new SortedRun();
        all.numbers = order;
        all.resize(order.length);
        all.size = order.length;
        int[] placed = new int[order.length];
        for (SortedRun run : runs) {
            for (int i = 0; i < run.size; i++) {
                int first = firstAtLeast(order, run.numbers[i]);
                int at = first + placed[first]++;
                all.groups[at] = run.groups[i];
                all.counts[at] = run.counts[i];
            }
        }
        return all;
    }

    /** The position of the first of some ascending numbers that is not below a bound. */
    public static int firstAtLeast(double[] ascending, double bound) {
        int from = 0;
        int to = ascending.length;
        while (from < to) {
            int middle = (from + to) >>> 1;
            if (ascending[middle] < bound) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from;
    }

    /** The records of each group in a sorted run, and after them the number of its levels. */
    public long[] totals(int groupCount) {
        long[] totals = new long[groupCount + 1];
        for (int i = 0; i < size; i++) {
            totals[groups[i]] += counts[i];
            totals[groupCount] += i == 0 || numbers[i] != numbers[i - 1] ? 1 : 0;
        }
        return totals;
    }

    /** The sums over a sorted run, given the {@link #totals} of all that lies below it. */
    public CompensatedSums sum(long[] below, int sumCount, OrderedCounts.Term term) {
        CompensatedSums sums = new CompensatedSums(sumCount);
        LevelCursor level = new LevelCursor(below[below.length - 1], Arrays.copyOf(below, below.length - 1));
        for (int i = 0; i < size; i++) {
            level.add(groups[i], counts[i]);
            if (i + 1 == size || numbers[i + 1] != numbers[i]) {
                level.finishLevel(numbers[i], term, sums);
            }
        }
        return sums;
    }

    /** A sorted run as a whole table, whose levels are named by their numbers. */
    public OrderedCounts asTable(int groupCount) {
        return new OrderedCounts() {
            @Override
            public long[] groupTotals() {
                return Arrays.copyOf(totals(groupCount), groupCount);
            }

            @Override
            public long nonEmptyLevelCount() {
                return totals(groupCount)[groupCount];
            }

            @Override
            public double[] sum(int sumCount, Term term) {
                return SortedRun.this
                        .sum(new long[groupCount + 1], sumCount, term)
                        .values();
            }

            @Override
            public String label(double value) {
                return Interval.number(value);
            }
        };
    }

    private void resize(int capacity) {
        numbers = Arrays.copyOf(numbers, capacity);
        groups = Arrays.copyOf(groups, capacity);
        counts = Arrays.copyOf(counts, capacity);
    }
}
