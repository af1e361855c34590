package io.binrank.internal.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.QuadraticForm;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Park and Kim's M_n for any scores, or its signed root for a one-sided test of two groups. */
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
            PermutationCovariance covariance) implements StatisticDetails {
        Details withGroupScores(double[] given) {
            return new Details(scores, t, expected, given, covariance);
        }
    }

    /** The p-value of the sign scores under which medians are suspected to differ. It is lax, as a check of an assumption is. */
    private static final double SUSPECT = 0.1;

    @Override
    public String key() {
        return scores.name();
    }

    @Override
    public String citation() {
        return (key().equals(Scores.WILCOXON.name())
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
        if (scores.levels().isEmpty()) {
            return this;
        }
        if (options.levelScores().length == 0) {
            throw InputException.of("{test=custom} needs {level-scores}, with one number for each level.");
        }
        return new LinearRankTest(Scores.custom(options.levelScores()));
    }

    @Override
    public boolean isDirectional(int groups) {
        return groups == 2;
    }

    @Override
    public Fit fit(InformativeStrata sample, Alternative alternative) {
        ScoreMoments moments = varying(sample, scores);
        QuadraticForm form = moments.covariance().inverseForm();
        double statistic = form.of(moments.excess());
        double records = Arrays.stream(moments.covariance().sizes())
                .mapToDouble(sizes -> Arrays.stream(sizes).sum() - 1)
                .sum();
        int df = form instanceof QuadraticForm.Projected projected ? projected.basis().length : sample.groups() - 1;
        Optional<Message> shift = shiftWarning(sample);
        ObservedStatistic observed = ObservedStatistic.chiSquare(statistic, df, moments.details())
                .withAsymptoticsDoubtful(moments.doubtsChiSquare(statistic, df))
                .withShiftWarning(shift);
        if (sample.groups() == 2) {
            Fit directed = contrast(moments, new double[] {1, 0}, alternative);
            if (alternative != Alternative.TWO_SIDED) {
                return new Fit(
                        directed.observed().withEffectSize(statistic / records).withShiftWarning(shift),
                        directed.permuted());
            }
            observed = observed.withZ(directed.observed().statistic());
        }
        return new Fit(observed.withEffectSize(statistic / records), tables -> moments.statistic(tables, form));
    }

    /** Scale scores are high at both ends of the pooled values, so a group that is merely shifted looks spread out. */
    private Optional<Message> shiftWarning(InformativeStrata sample) {
        if (hypothesis() != Hypothesis.SCALE || !sample.moments(Scores.LAPLACE).vary()) {
            return Optional.empty();
        }
        ObservedStatistic common = new LinearRankTest(Scores.LAPLACE)
                .fit(sample, Alternative.TWO_SIDED)
                .observed();
        // Shifts that point opposite ways in different strata cancel in the common statistic, so the strata's own are
        // added up too.
        double least = Math.min(
                requireNonNull(common.asymptotic()).value(),
                sample.moments(Scores.LAPLACE).pOfStrataApart());
        return least * Math.min(2, sample.strata().size()) < SUSPECT
                ? Optional.of(Message.of(
                        "The medians seem to differ. The test assumes one location, and can take a shift for a "
                                + "difference in spread, or miss one. Centre each group on its median first."))
                : Optional.empty();
    }

    /** The moments of scores that are not all equal. */
    static ScoreMoments varying(InformativeStrata sample, Scores scores) {
        ScoreMoments moments = sample.moments(scores);
        if (!moments.vary()) {
            throw UndefinedTestException.of(
                    "Every level has the same %s score, so the statistic has no variance.",
                    Message.name(scores.name()));
        }
        return moments;
    }

    /** The test of one contrast of the groups' sums. */
    static Fit contrast(ScoreMoments moments, double[] coefficients, Alternative alternative) {
        double[] row = moments.standardised(coefficients);
        QuadraticForm form = new QuadraticForm.Projected(
                new double[][] {Vectors.scaled(row, alternative.sign())},
                alternative == Alternative.TWO_SIDED);
        double z = Vectors.dot(row, moments.excess());
        return new Fit(
                ObservedStatistic.normal(z, alternative, moments.details())
                        .withAsymptoticsDoubtful(moments.limit(row).isDoubtful(z, alternative)),
                tables -> moments.statistic(tables, form));
    }
}
