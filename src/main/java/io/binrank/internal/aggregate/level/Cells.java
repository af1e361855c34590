package io.binrank.internal.aggregate.level;

import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/** The filled cells of one analysis as they arrive, in plain arrays, since there may be millions. */
final class Cells {
    int size;
    int[] strata = {};
    int[] groups = {};
    double[] numbers = {};
    long[] counts = {};

    /** Rows that have no value for this analysis. */
    long rowsWithoutValue;

    void add(int stratum, int group, double number, long count) {
        if (size == counts.length) {
            int capacity = 8 + size + size / 2;
            strata = Arrays.copyOf(strata, capacity);
            groups = Arrays.copyOf(groups, capacity);
            numbers = Arrays.copyOf(numbers, capacity);
            counts = Arrays.copyOf(counts, capacity);
        }
        strata[size] = stratum;
        groups[size] = group;
        numbers[size] = number;
        counts[size++] = count;
    }

    /** Removes the cells that have no records. */
    void dropEmpty() {
        int stored = size;
        size = 0;
        for (int i = 0; i < stored; i++) {
            if (counts[i] > 0) {
                add(strata[i], groups[i], numbers[i], counts[i]);
            }
        }
    }

    /** Replaces each number by the position of its level. */
    void recode(DoubleToIntFunction level) {
        for (int i = 0; i < size; i++) {
            numbers[i] = level.applyAsInt(numbers[i]);
        }
    }

    /** The distinct numbers in some analyses, ascending. */
    static double[] distinctNumbers(List<Cells> analyses) {
        double[] all = analyses.stream()
                .flatMapToDouble(cells -> Arrays.stream(cells.numbers, 0, cells.size))
                .toArray();
        Arrays.sort(all);
        int distinct = 0;
        for (double number : all) {
            if (distinct == 0 || number != all[distinct - 1]) {
                all[distinct++] = number;
            }
        }
        return Arrays.copyOf(all, distinct);
    }

    /** Pools the records of some analyses into a table of one group, with a level for each distinct number. */
    static OrderedCounts pooled(List<Cells> analyses) {
        double[] numbers = distinctNumbers(analyses);
        long[] totals = new long[numbers.length];
        for (Cells cells : analyses) {
            for (int i = 0; i < cells.size; i++) {
                totals[Arrays.binarySearch(numbers, cells.numbers[i])] += cells.counts[i];
            }
        }
        SortedRun run = new SortedRun();
        IntStream.range(0, numbers.length).filter(j -> totals[j] > 0).forEach(j -> run.add(numbers[j], 0, totals[j]));
        return run.asTable(1);
    }
}
