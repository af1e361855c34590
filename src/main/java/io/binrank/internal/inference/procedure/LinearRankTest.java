package io.binrank.internal.inference.procedure;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The K-sample linear rank test M_n for any scores (Park and Kim 2009), or its signed root for a one-sided test of two groups. See
 * docs/method.md, "Scores and the statistic", and "Corrections to the papers".
 */
@Internal
public record LinearRankTest(Scores scores) implements Procedure {
    /**
     * The sums behind a linear rank statistic.
     *
     * @param scores of each level, and NaN for an empty one; null with strata, or if the levels are not on the driver
     * @param t each group's sum of scores, and {@code expected} its permutation mean
     * @param groupScores null except in a test for trend
     */
    public record Details(
            double @Nullable [] scores,
            double[] t,
            double[] expected,
            double @Nullable [] groupScores,
            SumCovariance covariance)
            implements StatisticDetails {}

    /** The level of the check that the medians are equal, which a test of scale assumes. It is lax, as usual for such a check. */
    private static final double SHIFT_CHECK_LEVEL = 0.1;

    @Override
    public String key() {
        return scores.name();
    }

    @Override
    public String citation() {
        return (hypothesis() == Hypothesis.LOCATION && key().equals(Scores.WILCOXON.name())
                        ? "the Kruskal-Wallis test for grouped data, corrected for ties"
                        : "the linear rank test for grouped data with " + key() + " scores")
                + " (Park and Kim 2009)";
    }

    @Override
    public Hypothesis hypothesis() {
        return switch (scores.sensitivity()) {
            case LOCATION -> Hypothesis.LOCATION;
            case SCALE -> Hypothesis.SCALE;
            case UNKNOWN -> Hypothesis.MEAN_SCORE;
        };
    }

    @Override
    public Procedure with(TestOptions options) {
        return new LinearRankTest(options.applyTo(scores));
    }

    @Override
    public Optional<Scores> levelScores() {
        return Optional.of(scores);
    }

    @Override
    public boolean isDirectional(int groups) {
        return groups == 2;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        ScoreMoments moments = momentsWithVariance(data, scores);
        QuadraticForm form = moments.covariance().inverseForm();
        double statistic = form.of(moments.deviations());
        double records = Arrays.stream(moments.covariance().sizes())
                .mapToDouble(sizes -> Vectors.sum(sizes) - 1)
                .sum();
        int df = form instanceof QuadraticForm.Projected projected ? projected.basis().length : data.groupCount() - 1;
        Optional<Message> shift = shiftWarning(data);
        Evaluation all = data.studentised(scores)
                .map(StudentisedRankTest::ofAllGroups)
                .orElseGet(() -> Evaluation.permuting(
                        ObservedStatistic.chiSquare(statistic, df, moments.details(null))
                                .withAsymptoticsDoubtful(moments.isChiSquareDoubtful(statistic, df)),
                        tables -> moments.statistic(tables, form)));
        ObservedStatistic observed = all.observed().withShiftWarning(shift);
        if (data.groupCount() == 2) {
            Evaluation directed = contrast(data, scores, new double[] {1, 0}, alternative, null);
            if (alternative != Alternative.TWO_SIDED) {
                return directed.with(
                        directed.observed().withEffectSize(statistic / records).withShiftWarning(shift));
            }
            observed = observed.withZ(directed.observed().statistic());
        }
        return all.with(observed.withEffectSize(statistic / records));
    }

    /** The correction for continuity: half a rank, and only in Wilcoxon's test of two groups. */
    @Override
    public OptionalDouble halfStep(InformativeStrata data) {
        if (!key().equals(Scores.WILCOXON.name())
                || hypothesis() != Hypothesis.LOCATION
                || data.groupCount() != 2
                || data.strata().size() > 1
                || data.choice() != CovarianceChoice.ORDINARY) {
            return OptionalDouble.empty();
        }
        PermutationCovariance covariance = data.moments(scores).covariance();
        double ranks = Vectors.sum(covariance.groupTotals()) + (scores.ties() == Ties.INTEGRAL ? 0 : 1);
        return OptionalDouble.of(0.5 / ranks / Math.sqrt(covariance.varianceOf(new double[] {1, 0})));
    }

    @Override
    public boolean isLinear() {
        return true;
    }

    /** Warns if the medians differ. Scale scores are high at both ends, so a group that is merely shifted looks spread out. */
    private Optional<Message> shiftWarning(InformativeStrata data) {
        if (hypothesis() != Hypothesis.SCALE || !data.moments(Scores.LAPLACE).hasVariance()) {
            return Optional.empty();
        }
        ObservedStatistic common = new LinearRankTest(Scores.LAPLACE)
                .evaluate(data, Alternative.TWO_SIDED)
                .observed();
        // Opposite shifts in different strata cancel in the common statistic, so the strata's own are summed too.
        double least = Math.min(
                requireNonNull(common.asymptoticP()).value(),
                data.moments(Scores.LAPLACE).pOfSummedStrata());
        return shiftWarning(least * Math.min(2, data.strata().size()));
    }

    /** The warning of a test of scale, if this p-value of the Laplace test calls for it. */
    public static Optional<Message> shiftWarning(double p) {
        return p < SHIFT_CHECK_LEVEL
                ? Optional.of(Message.notice(
                        "medians-differ",
                        "The medians seem to differ. The test assumes one location, and can take a shift for a "
                                + "difference in spread, or miss one. Centre each group on its median first."))
                : Optional.empty();
    }

    /** The moments of these scores. The test is undefined if they are all equal. */
    private static ScoreMoments momentsWithVariance(InformativeStrata data, Scores scores) {
        ScoreMoments moments = data.moments(scores);
        if (!moments.hasVariance()) {
            throw UndefinedTestException.of(
                    "Every level has the same %s score, so the statistic has no variance.",
                    Message.name(scores.name()));
        }
        return moments;
    }

    /** The test of one contrast of the groups' sums. Only a trend test has scores of the groups. */
    public static Evaluation contrast(
            InformativeStrata data,
            Scores scores,
            double[] coefficients,
            Alternative alternative,
            double @Nullable [] groupScores) {
        ScoreMoments moments = momentsWithVariance(data, scores);
        Optional<StudentisedRankTest> studentised = data.studentised(scores);
        if (studentised.isPresent()) {
            return studentised.get().contrast(coefficients, alternative, groupScores);
        }
        Details details = moments.details(groupScores);
        double[] row = moments.standardised(coefficients);
        QuadraticForm form = new QuadraticForm.Projected(
                new double[][] {Vectors.scaled(row, alternative.sign())}, alternative == Alternative.TWO_SIDED);
        double z = Vectors.dot(row, moments.deviations());
        return Evaluation.permuting(
                ObservedStatistic.normal(z, alternative, details)
                        .withAsymptoticsDoubtful(moments.approximation(row).isDoubtful(z, alternative)),
                tables -> moments.statistic(tables, form));
    }
}
