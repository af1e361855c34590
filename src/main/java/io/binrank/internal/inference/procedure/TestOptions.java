package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a caller who picks tests by name may give beside the names. An option that is not given is empty.
 *
 * @param levelScores one for each level
 * @param groupScores one for each group of the run
 * @param trendScores the name of the level scores of a test for trend; null for Wilcoxon's
 */
@Internal
public record TestOptions(
        double[] levelScores,
        double[] groupScores,
        @Nullable String trendScores,
        Ties ties) {
    public static final TestOptions NONE = new TestOptions(new double[0], new double[0]);

    /** The options of a caller who gives only scores. */
    public TestOptions(double[] levelScores, double[] groupScores) {
        this(levelScores, groupScores, null, Ties.INTEGRAL);
    }

    /** The scores with the chosen rule for ties, or for custom scores the given numbers. */
    Scores applyTo(Scores scores) {
        if (scores.customLevelCount().isEmpty()) {
            return scores.with(ties);
        }
        if (levelScores.length == 0) {
            throw InputException.of("Custom scores need {level-scores}, with one number for each level.");
        }
        return Scores.custom(levelScores);
    }

    /** Refuses an option that none of the tests takes, since it would be silently ignored. */
    void checkUsedBy(List<Procedure> tests) {
        List<Hypothesis> hypotheses = tests.stream().map(Procedure::hypothesis).toList();
        if (levelScores.length > 0
                && tests.stream()
                        .flatMap(test -> test.levelScores().stream())
                        .allMatch(scores -> scores.customLevelCount().isEmpty())) {
            throw InputException.of("{level-scores} is given, but not used. Add {test=custom}.");
        }
        if (ties != Ties.INTEGRAL
                && tests.stream()
                        .flatMap(test -> test.levelScores().stream())
                        .noneMatch(scores -> scores.ties() == ties)) {
            throw InputException.of("{ties} is given, but none of the tests has a score function. Drop it.");
        }
        if (trendScores != null && tests.stream().noneMatch(TrendTest.class::isInstance)) {
            throw InputException.of(
                    "{scores} picks the scores of {test=trend}. Add that, or name the scores with {test}.");
        }
        if (groupScores.length > 0 && !hypotheses.contains(Hypothesis.TREND_IN_GROUP_SCORES)) {
            throw InputException.of("{group-scores} is given, but not used. Add {test=trend}.");
        }
    }
}
