package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The cells of a range of one table's levels, in primitive arrays: a run of a sample sort. */
@Internal
public final class SortedRun implements Serializable {
    private static final long serialVersionUID = 1L;

    private double[] numbers = {};
    private int[] groups = {};

    /** The count of each cell. It is null while every count is 1, as it is for untied values. */
    private long @Nullable [] counts;

    private int size;

    /** Adds a cell. */
    public void add(double number, int group, long count) {
        if (size == numbers.length) {
            resize(16 + size + size / 2);
        }
        if (count != 1 && counts == null) {
            counts = new long[numbers.length];
            Arrays.fill(counts, 1);
        }
        if (counts != null) {
            counts[size] = count;
        }
        numbers[size] = number;
        groups[size++] = group;
    }

    /** Whether it has no cells. */
    public boolean isEmpty() {
        return size == 0;
    }

    /** Gives up spare memory. */
    public SortedRun trimmed() {
        resize(size);
        return this;
    }

    /** The cells of all the runs, by ascending number. */
    public static SortedRun sorted(List<SortedRun> runs) {
        SortedRun all = runs.size() == 1 ? runs.get(0) : joined(runs);
        SortedRun sorted = new SortedRun();
        sorted.resize(all.size);
        for (int i : IndexSort.order(all.numbers, all.size)) {
            sorted.add(all.numbers[i], all.groups[i], all.count(i));
        }
        return sorted;
    }

    /** The cells of all the runs, one run after another. */
    public static SortedRun joined(List<SortedRun> runs) {
        SortedRun all = new SortedRun();
        all.resize(runs.stream().mapToInt(run -> run.size).sum());
        for (SortedRun run : runs) {
            for (int i = 0; i < run.size; i++) {
                all.add(run.numbers[i], run.groups[i], run.count(i));
            }
        }
        return all;
    }

    private long count(int cell) {
        return counts == null ? 1 : counts[cell];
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
            totals[groups[i]] += count(i);
            totals[groupCount] += i == 0 || numbers[i] != numbers[i - 1] ? 1 : 0;
        }
        return totals;
    }

    /** The sums over a sorted run, given the {@link #totals} of all that lies below it. */
    public CompensatedSums sum(long[] below, int sumCount, OrderedCounts.Term term) {
        CompensatedSums sums = new CompensatedSums(sumCount);
        LevelCursor level = new LevelCursor(below[below.length - 1], Arrays.copyOf(below, below.length - 1));
        for (int i = 0; i < size; i++) {
            level.add(groups[i], count(i));
            if (i + 1 == size || numbers[i + 1] != numbers[i]) {
                level.finishLevel(numbers[i], term, sums);
            }
        }
        return sums;
    }

    /** A sorted run as a whole table, whose levels are named by their numbers. */
    public OrderedCounts asTable(int groupCount) {
        return asTable(groupCount, Interval::number, Map.of());
    }

    /** A sorted run as a whole table with these level names. {@code labels} has the numbers that stand in for a label. */
    public OrderedCounts asTable(int groupCount, DoubleFunction<String> names, Map<Double, String> labels) {
        return new Table(this, totals(groupCount), names, labels);
    }

    private record Table(SortedRun run, long[] totals, DoubleFunction<String> names, Map<Double, String> labelsAtPoints)
            implements OrderedCounts {
        @Override
        public long[] groupTotals() {
            return Arrays.copyOf(totals, totals.length - 1);
        }

        @Override
        public long nonEmptyLevelCount() {
            return totals[totals.length - 1];
        }

        @Override
        public double[] sum(int sumCount, Term term) {
            return run.sum(new long[totals.length], sumCount, term).values();
        }

        @Override
        public String label(double value) {
            return names.apply(value);
        }
    }

    private void resize(int capacity) {
        numbers = Arrays.copyOf(numbers, capacity);
        groups = Arrays.copyOf(groups, capacity);
        counts = counts == null ? null : Arrays.copyOf(counts, capacity);
    }
}
