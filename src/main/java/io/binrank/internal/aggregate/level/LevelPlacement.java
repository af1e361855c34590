package io.binrank.internal.aggregate.level;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How the cells of one analysis map to the groups and levels of its tables.
 *
 * @param groupLabels for each group, its label in each group column
 * @param numbers of each level of the pooled table, as the recoding gives them, ascending
 */
@Internal
public record LevelPlacement(
        StratifiedTable table, List<List<String>> groupLabels, Recoding recoding, double[] numbers) {

    /** Maps values and interval labels to the numbers of their final levels. Both maps preserve order. */
    public record Recoding(DoubleUnaryOperator ofNumber, ToDoubleFunction<IntervalText> ofInterval) {}

    /** The survey weights of the counted records. They decide the quantiles, and are then laid out in the same tables as the counts. */
    public interface Weighting {
        /** The weights of a value column as one group, at their points on its scale. */
        OrderedCounts pooled(String value, LevelScale scale);

        /** The most levels of a table that is dense, and names them all. */
        default int mostNamedLevels() {
            return Limits.LEVELS;
        }

        /** Lays out the weights of one analysis. It is called for each analysis in order. */
        void place(LevelPlacement analysis);
    }

    /** The value of each level in the pooled table: its position in a dense table, and otherwise its number. */
    public double[] levelValues() {
        return table.table().isPresent()
                ? IntStream.range(0, numbers.length).asDoubleStream().toArray()
                : numbers;
    }
}
