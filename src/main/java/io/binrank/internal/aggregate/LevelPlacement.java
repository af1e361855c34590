package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where the cells of one analysis went in its tables.
 *
 * @param groupLabels for each group, its label in each group column
 * @param numbers of each level of the pooled table, as the recoding gives them, ascending
 */
@Internal
public record LevelPlacement(
        StratifiedTable table, List<List<String>> groupLabels, Recoding recoding, double[] numbers) {

    /** The numbers that stand for the values and the interval labels of cells, once the levels are settled. Each keeps the order of values. */
    public record Recoding(DoubleUnaryOperator ofNumber, ToDoubleFunction<IntervalText> ofInterval) {}

    /** The weights behind counts of records. They decide the quantiles, and are then laid out as the counts were. */
    public interface Weighting {
        /** The weights of a value column as one group, at their points on its scale. */
        OrderedCounts pooled(String value, LevelScale scale);

        /** Takes the analyses in order. */
        void place(LevelPlacement analysis);
    }

    /** For each level, the number by which the pooled table names it. */
    public double[] levelValues() {
        return table.table().isPresent()
                ? IntStream.range(0, numbers.length).asDoubleStream().toArray()
                : numbers;
    }
}
