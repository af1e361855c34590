package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code compare} is to compute for each analysis. Scores that are not given are empty.
 *
 * @param groupScores one for each group of the run
 * @param pairs null if none are wanted
 */
@Internal
public record Request(
        List<String> tests,
        double[] levelScores,
        double[] groupScores,
        @Nullable Pairs pairs,
        Settings settings) implements Serializable {
    Scores customScores() {
        if (levelScores.length == 0) {
            throw new InputException("--test custom needs --level-scores, with one number for each level.");
        }
        return Scores.custom(levelScores);
    }
}
