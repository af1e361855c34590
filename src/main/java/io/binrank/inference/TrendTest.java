package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.score.Scores;
import io.binrank.table.Counted;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The linear-by-linear test of Wilcoxon scores against scores of the groups.
 *
 * @param groupScores one for each group of the run; if empty, 1 to K for the groups that have records
 */
record TrendTest(double[] groupScores) implements Procedure {
    TrendTest {
        if (!Arrays.stream(groupScores).allMatch(score -> Math.abs(score) < 1e100)) {
            throw new InputException("Group scores must be finite numbers below 1e100, one for each group.");
        }
    }

    @Override
    public String name() {
        return "trend";
    }

    @Override
    public boolean isDirectional(int groups) {
        return true;
    }

    @Override
    public Fit fit(Sample sample, Alternative alternative) {
        Counted.Groups groups = sample.counted().groups();
        if (groupScores.length > 0 && groupScores.length != groups.all().size()) {
            throw InputException.of(
                    "%d group scores are given, but there are %d groups. Give one for each, in the order of the groups.",
                    groupScores.length, groups.all().size());
        }
        double[] scores = IntStream.range(0, groups.size())
                .mapToDouble(k -> groupScores.length == 0 ? k + 1 : groupScores[groups.positions()[k]])
                .toArray();
        // Scores such as years are far from zero, which would cost digits.
        double[] shifted = Arrays.stream(scores).map(score -> score - scores[0]).toArray();
        Fit fit = ScoreTest.contrast(ScoreTest.varying(sample, Scores.WILCOXON), shifted, alternative);
        return new Fit(
                Observed.normal(
                                fit.observed().statistic(),
                                alternative,
                                fit.observed().details().with("group_scores", scores))
                        .withLimitInDoubt(fit.observed().limitInDoubt())
                        .withWarnings(groups.doubtsOfOrder(groupScores.length > 0)),
                fit.permuted());
    }
}
