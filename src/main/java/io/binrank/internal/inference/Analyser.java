package io.binrank.internal.inference;

import java.util.stream.Collectors;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.permutation.Workers;
import java.io.Serializable;

/**
 * What one command does with one analysis. The result must depend on that analysis alone.
 *
 * @param <I> the counts of an analysis
 * @param <E> its estimates
 */
@Internal
public interface Analyser<I, E> extends Serializable {
    /** The labels and groups of an analysis. */
    AnalysisCounts counts(I input);

    /** A rough guess of the work, which only decides who does it. It is infinite for counts that stay on executors. */
    double steps(I input);

    /**
     * Analyses the counts.
     *
     * @throws UndefinedTestException if nothing can be said of them
     */
    Analysis<E> analyse(I input, Workers workers);

    /** What gives an analysis its own random numbers. It leaves out the value column's name, which a wide table lacks. */
    default String key(I input) {
        return counts(input).by().values().stream().map(label -> label + "\0").collect(Collectors.joining());
    }
}
