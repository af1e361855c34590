package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The linear-by-linear trend test: a contrast of the groups' sums of scores. See docs/method.md, "Scores and the statistic".
 *
 * @param groupScores one for each group of the run; if empty, 1 to K for the groups that have records
 */
@Internal
public record TrendTest(Scores scores, double[] groupScores) implements Procedure {
    public TrendTest {
        if (!Arrays.stream(groupScores).allMatch(score -> Math.abs(score) < 1e100)) {
            throw InputException.of("Group scores must be finite numbers below 1e100, one for each group.");
        }
    }

    @Override
    public String key() {
        return "trend";
    }

    @Override
    public String citation() {
        return "a linear trend test on " + (scores.name().equals(Scores.WILCOXON.name()) ? "Wilcoxon" : scores.name())
                + " scores";
    }

    @Override
    public Hypothesis hypothesis() {
        return groupScores.length > 0 ? Hypothesis.TREND_IN_GROUP_SCORES : Hypothesis.TREND;
    }

    @Override
    public Procedure with(TestOptions options) {
        String name = options.trendScores();
        Scores named = name == null
                ? scores
                : Stream.concat(Scores.builtIn().stream(), Stream.of(Scores.custom(0)))
                        .filter(one -> one.name().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() -> InputException.of(
                                "{scores} is '%s'. Give one of %s, or custom.",
                                name,
                                Scores.builtIn().stream().map(Scores::name).collect(Collectors.joining(", "))));
        return new TrendTest(options.applyTo(named), options.groupScores());
    }

    @Override
    public Optional<Scores> levelScores() {
        return Optional.of(scores);
    }

    @Override
    public String subject() {
        return switch (scores.sensitivity()) {
            case LOCATION -> "Values";
            case SCALE -> "Distances from the middle";
            case UNKNOWN -> "Scores";
        };
    }

    @Override
    public boolean isDirectional(int groups) {
        return true;
    }

    @Override
    public boolean isLinear() {
        return true;
    }

    /** The score of each group of an analysis. */
    public double[] scoresOf(Groups groups) {
        if (groupScores.length > 0 && groupScores.length != groups.all().size()) {
            throw InputException.of(
                    "%d group scores are given, but there are %d groups. Give one for each, in the order of the groups.",
                    groupScores.length, groups.all().size());
        }
        return Vectors.of(groups.size(), k -> groupScores.length == 0 ? k + 1 : groupScores[groups.positions()[k]]);
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        Groups groups = data.table().groups();
        double[] own = scoresOf(groups);
        // Scores such as years are far from zero, which would cost digits.
        double[] shifted = Vectors.map(own, score -> score - own[0]);
        Evaluation trend = LinearRankTest.contrast(data, scores, shifted, alternative, own);
        List<Message> warnings = groups.trendOrderWarning(groupScores.length > 0);
        return trend.with(trend.observed().withWarnings(warnings));
    }
}
