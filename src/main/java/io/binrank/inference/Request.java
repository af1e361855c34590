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
 * @param spacings null unless the test is that of spread
 */
@Internal
public record Request(
        List<String> tests,
        double[] levelScores,
        double[] groupScores,
        @Nullable Pairs pairs,
        @Nullable Spacings spacings,
        Settings settings)
        implements Serializable {
    /** The request for the spread test alone. */
    public static Request ofSpread(Spacings spacings, Settings settings) {
        return new Request(List.of("spread"), new double[0], new double[0], null, spacings, settings);
    }

    /** The scores of the test named custom. */
    public Scores customScores() {
        if (levelScores.length == 0) {
            throw new InputException("--test custom needs --level-scores, with one number for each level.");
        }
        return Scores.custom(levelScores);
    }
}
