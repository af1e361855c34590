package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import java.util.List;

/**
 * What a caller who picks tests by name may give beside the names. An option that is not given is empty.
 *
 * @param levelScores one for each level
 * @param groupScores one for each group of the run
 */
@Internal
public record TestOptions(double[] levelScores, double[] groupScores) {
    public static final TestOptions NONE = new TestOptions(new double[0], new double[0]);

    /** Refuses an option that none of the tests takes, since it would be silently ignored. */
    void checkUsedBy(List<Procedure> tests) {
        List<Hypothesis> hypotheses = tests.stream().map(Procedure::hypothesis).toList();
        if (levelScores.length > 0 && !hypotheses.contains(Hypothesis.MEAN_SCORE)) {
            throw InputException.of("{level-scores} is given, but not used. Add {test=custom}.");
        }
        if (groupScores.length > 0 && !hypotheses.contains(Hypothesis.TREND_IN_GROUP_SCORES)) {
            throw InputException.of("{group-scores} is given, but not used. Add {test=trend}.");
        }
    }
}
