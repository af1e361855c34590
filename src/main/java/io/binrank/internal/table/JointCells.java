package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Joint cells in plain arrays: all those of an analysis on the driver, or a block of them on an executor. */
@Internal
public final class JointCells implements JointCounts, Serializable {
    private static final long serialVersionUID = 1L;

    private int width;
    private int size;
    private int[] groups = {};
    private double[] values = {};
    private long[] counts = {};

    /** Takes one cell. The array of values is reused. */
    @FunctionalInterface
    public interface Visitor {
        /** Sees the cell. */
        void visit(int group, double[] values, long count);
    }

    /** Adds a cell. All must have the same number of values. */
    public void add(int group, double[] cell, long count) {
        width = cell.length;
        if (size == counts.length) {
            int capacity = 8 + size + size / 2;
            groups = Arrays.copyOf(groups, capacity);
            counts = Arrays.copyOf(counts, capacity);
            values = Arrays.copyOf(values, capacity * width);
        }
        groups[size] = group;
        counts[size] = count;
        System.arraycopy(cell, 0, values, width * size++, width);
    }

    /** The number of cells. */
    public int size() {
        return size;
    }

    /** Shows each cell to a visitor, in the order in which they were added. */
    public void forEach(Visitor visitor) {
        double[] cell = new double[width];
        for (int i = 0; i < size; i++) {
            System.arraycopy(values, i * width, cell, 0, width);
            visitor.visit(groups[i], cell, counts[i]);
        }
    }

    @Override
    public double[] sum(int sumCount, Term term) {
        CompensatedSums sums = new CompensatedSums(sumCount);
        forEach((group, cell, count) -> term.add(group, cell, count, sums));
        return sums.values();
    }

    @Override
    public List<OrderedCounts> tabulate(int tables, int rows, Classifier classifier) {
        List<SortedRun> runs = Stream.generate(SortedRun::new).limit(tables).toList();
        forEach((group, cell, count) -> classifier.classify(
                group, cell, (table, row, number) -> runs.get(table).add(number + 0.0, row, count)));
        return runs.stream()
                .map(run -> SortedRun.sorted(List.of(run)).asTable(rows))
                .toList();
    }

    @Override
    public Optional<JointCells> cells() {
        return Optional.of(this);
    }
}
