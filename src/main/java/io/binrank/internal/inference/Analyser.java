package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.stream.Collectors;

/**
 * Computes one analysis: one value column in one {@code by} group. The result must depend on that analysis alone.
 *
 * @param <I> the counts of an analysis
 * @param <D> what its command finds beside tests and rows of estimates
 */
@Internal
public interface Analyser<I, D> extends Serializable {
    /** The labels and groups of an analysis. */
    AnalysisCounts counts(I input);

    /** A rough cost, which only decides where the analysis runs. It is infinite for counts that stay on executors. */
    double estimatedSteps(I input);

    /** Analyses the counts. It throws {@link UndefinedTestException} if no test has a value on them. */
    Analysis<D> analyse(I input, Workers workers);

    /** The key from which the analysis's random streams derive. It leaves out the value column's name, which a wide table lacks. */
    default String seedKey(I input) {
        return counts(input).by().values().stream().map(label -> label + "\0").collect(Collectors.joining());
    }
}
