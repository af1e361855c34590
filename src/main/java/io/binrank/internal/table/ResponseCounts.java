package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The counts of one analysis of several responses.
 *
 * @param groupLabels for each group, its label in each of the columns that set groups apart
 * @param names of the responses
 * @param censored whether each cell's values are followed by as many flags, 1 for a value that the true one exceeds
 */
@Internal
public record ResponseCounts(
        Map<String, String> by,
        Groups groups,
        List<List<String>> groupLabels,
        long[] groupTotals,
        long rowsWithoutValue,
        List<String> names,
        JointCounts counts,
        boolean censored,
        Naming naming)
        implements AnalysisCounts {
    /** Names the numbers that stand for levels and interval labels. */
    @FunctionalInterface
    public interface Naming extends Serializable {
        /** The name of a response's value. */
        String name(int response, double number);

        /** Whether the value stands for an interval with no upper end. */
        default boolean isOpenAbove(int response, double number) {
            return false;
        }
    }

    /** A copy with the groups renamed. */
    public ResponseCounts withGroups(Groups renamed) {
        return new ResponseCounts(
                by, renamed, groupLabels, groupTotals, rowsWithoutValue, names, counts, censored, naming);
    }

    /** About how many numbers the analysis has on the driver; infinitely many if they stay on executors. */
    public double numbersOnDriver() {
        return counts.cells().map(cells -> (double) cells.size() * names.size()).orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public String value() {
        return String.join(", ", names);
    }

    /** The groups' sizes as a table of one level: all that is published of an analysis that has no estimates. */
    public StratifiedTable groupSizes() {
        double[][] sizes = new double[groupTotals.length][];
        Arrays.setAll(sizes, k -> new double[] {(double) groupTotals[k]});
        return withLevels(value(), List.of("all"), sizes);
    }
}
