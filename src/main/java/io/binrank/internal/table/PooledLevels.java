package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The filled levels of ordered counts as arrays on the driver. If they are too many, neighbours are merged into columns of
 * about equal totals.
 *
 * @param lowest the {@link LevelCursor#value} of each column's first level, and {@code highest} that of its last
 * @param counts by row, and then by column
 */
@Internal
public record PooledLevels(double[] lowest, double[] highest, double[][] counts, boolean merged)
        implements Serializable {
    /** The filled levels, merged into at most {@code most} columns. */
    public static PooledLevels of(OrderedCounts ordered, int most) {
        int rows = ordered.groupTotals().length;
        double total = (double) Arrays.stream(ordered.groupTotals()).sum();
        boolean merged = ordered.nonEmptyLevelCount() > most;
        int size = merged
                ? most
                : ordered instanceof CountTable table ? table.levels().size() : (int) ordered.nonEmptyLevelCount();
        int width = rows + (merged ? 2 : 1);
        double[] sums = ordered.sum(size * width, (level, sum) -> {
            int at = width
                    * (merged
                            ? Math.min(most - 1, (int) (most * (level.below() + level.count() / 2.0) / total))
                            : (int) level.index());
            for (int row = 0; row < rows; row++) {
                sum.add(at + row, (double) level.count(row));
            }
            if (merged) {
                sum.max(at + rows, level.value());
                sum.max(at + rows + 1, -level.value());
            } else {
                sum.add(at + rows, level.value());
            }
        });
        int[] filled = IntStream.range(0, size)
                .map(column -> column * width)
                .filter(at -> Arrays.stream(sums, at, at + rows).anyMatch(count -> count > 0))
                .toArray();
        IntFunction<double[]> slot =
                i -> Arrays.stream(filled).mapToDouble(at -> sums[at + i]).toArray();
        double[] highest = slot.apply(rows);
        double[] lowest =
                merged ? Arrays.stream(slot.apply(rows + 1)).map(x -> 0 - x).toArray() : highest;
        return new PooledLevels(
                lowest, highest, IntStream.range(0, rows).mapToObj(slot).toArray(double[][]::new), merged);
    }

    /** The number of columns. */
    public int size() {
        return highest.length;
    }

    /** The name of a column, from the names of its values. */
    public String label(int column, DoubleFunction<String> name) {
        return (lowest[column] < highest[column] ? name.apply(lowest[column]) + " to " : "")
                + name.apply(highest[column]);
    }
}
