package io.binrank.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * The counts of one analysis of several responses.
 *
 * @param outline its labels, and its groups with their sizes
 * @param names of the responses
 * @param censored whether each cell's values are followed by as many flags, 1 for a value that the true one exceeds
 */
@Internal
public record Responses(Counted outline, List<String> names, JointCounts counts, boolean censored, Naming naming)
        implements Serializable {
    /** Names the numbers that stand for levels and interval labels. */
    @FunctionalInterface
    public interface Naming extends Serializable {
        /** The name of a response's value. */
        String name(int response, double number);
    }

    /** About how many numbers the analysis has on the driver; infinitely many if they stay on executors. */
    public double size() {
        return counts.cells().map(cells -> (double) cells.size() * names.size()).orElse(Double.POSITIVE_INFINITY);
    }
}
