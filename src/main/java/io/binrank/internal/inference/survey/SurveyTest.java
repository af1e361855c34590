package io.binrank.internal.inference.survey;

import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.interval.ExpectedStatistics;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The design-based form of a linear rank test or of the test for trend, in one analysis. */
final class SurveyTest {
    private final Procedure procedure;
    private final TestSettings settings;
    private final Groups groups;
    private final ScoreRegression regression;
    private final double @Nullable [] groupScores;
    private final @Nullable ScoreRegression shift;

    /** Prepares a test, with the regressions on the groups' indicators that a function gives for any scores. */
    SurveyTest(
            Procedure procedure, TestSettings settings, Groups groups, Function<Scores, ScoreRegression> regressions) {
        this.procedure = procedure;
        this.settings = settings;
        this.groups = groups;
        groupScores = procedure instanceof TrendTest trend ? trend.scoresOf(groups) : null;
        ScoreRegression onGroups = regressions.apply(procedure.levelScores().orElseThrow());
        regression = groupScores == null
                ? onGroups
                : new ScoreRegression(
                        onGroups.scores(),
                        new Regressors(onGroups.scores().groups(), fromZero(groupScores), List.of()));
        shift = procedure.hypothesis() == Hypothesis.SCALE ? regressions.apply(Scores.LAPLACE) : null;
    }

    /** Scores such as years are far from zero, which would cost digits, and others may be large enough to overflow. */
    private static double[] fromZero(double[] scores) {
        double reach = Arrays.stream(scores)
                .map(score -> Math.abs(score - scores[0]))
                .max()
                .orElseThrow();
        return Vectors.of(scores.length, k -> reach > 0 ? (scores[k] - scores[0]) / reach : 0);
    }

    WeightedScores scores() {
        return regression.scores();
    }

    Stream<Influence> influences() {
        return Stream.concat(Stream.of(regression), Stream.ofNullable(shift)).map(ScoreRegression::influence);
    }

    /** The reference distribution of its statistic. */
    SmallSamples.Reference reference(DesignMoments design) {
        return new SmallSamples(regression.regressors(), design).ofTest();
    }

    /** The result, which a guard may replace if values are rare. */
    TestOutcome outcome(DesignMoments design, Function<TestSettings, Optional<RareValues>> guards) {
        return TestOutcome.of(procedure, Scope.WHOLE, () -> {
            TestResult sandwich = result(design);
            return guards.apply(settings)
                    .flatMap(guard -> guarded(guard, sandwich))
                    .orElse(sandwich);
        });
    }

    private Optional<TestResult> guarded(RareValues guard, TestResult sandwich) {
        ExpectedStatistics expected = guard.statistics(scores());
        ObservedStatistic plain = sandwich.observed();
        return (sandwich.df().isPresent()
                        ? guard.ofAllGroups(expected, procedure.key(), sandwich.significance())
                        : guard.ofContrast(expected, contrast(), procedure.key(), sandwich.significance()))
                .map(found -> new TestResult(
                        procedure.key(),
                        new ObservedStatistic(
                                found.observed().statistic(),
                                found.observed().asymptotics(),
                                details(expected.moments()),
                                plain.z() == null ? null : expected.z(contrast()),
                                plain.effectSize(),
                                plain.warnings(),
                                plain.caveats()),
                        found.significance()));
    }

    /** The contrast of a trend, or else that of the first two groups. */
    private double[] contrast() {
        return groupScores != null ? fromZero(groupScores) : regression.contrastOfPair(0, 1);
    }

    private LinearRankTest.Details details(SumCovariance covariance) {
        double[] expected = scores().expected();
        return new LinearRankTest.Details(
                scores().byLevel(),
                Vectors.plus(expected, 1, scores().deviations()),
                expected,
                groupScores,
                covariance);
    }

    private TestResult result(DesignMoments design) {
        WeightedScores scores = regression.scores();
        if (scores.sumOfSquares() == 0) {
            throw UndefinedTestException.of(
                    "Every level has the same %s score, so the statistic has no variance.",
                    Message.name(scores.scores().name()));
        }
        int rank = regression.regressors().rank();
        if (rank == 0) {
            throw UndefinedTestException.of("The groups that can be compared all have the same group score.");
        }
        if (design.df() < rank) {
            throw UndefinedTestException.of(
                    "The design has %,d degrees of freedom here, its clusters less its survey strata, and the test needs %,d.",
                    design.df(), rank);
        }
        SmallSamples.Reference reference = reference(design);
        double z = groupScores != null || groups.size() == 2
                ? regression.zOfSums(contrast(), design, reference)
                : Double.NaN;
        boolean directed = groupScores != null || settings.alternative() != Alternative.TWO_SIDED;
        ScoreRegression.Wald wald =
                directed ? null : regression.wald(design, reference).orElseThrow(SurveyTest::noVariance);
        if (directed && Double.isNaN(z)) {
            throw noVariance();
        }
        Significance significance = wald == null
                ? DesignReference.ofZ(z, reference, settings.alternative(), settings.alpha())
                : DesignReference.ofWald(wald.statistic(), wald.df(), reference, settings.alpha());
        ObservedStatistic observed = ObservedStatistic.of(
                wald == null ? z : wald.statistic(),
                new ObservedStatistic.OwnPValue(
                        settings.alternative(),
                        significance.p(),
                        significance.criticalValue(),
                        wald == null ? null : wald.df()),
                details(regression.moments(design, reference)));
        observed = Double.isNaN(z) ? observed : observed.withZ(z);
        return new TestResult(
                procedure.key(),
                procedure instanceof TrendTest trend
                        ? observed.withWarnings(groups.trendOrderWarning(trend.groupScores().length > 0))
                        : observed.withEffectSize(regression.effectSize()).withShiftWarning(shiftWarning(design)),
                significance);
    }

    private Optional<Message> shiftWarning(DesignMoments design) {
        if (shift == null || shift.scores().sumOfSquares() == 0) {
            return Optional.empty();
        }
        SmallSamples.Reference reference = new SmallSamples(shift.regressors(), design).ofTest();
        return LinearRankTest.shiftWarning(shift.wald(design, reference)
                .map(wald -> DesignReference.ofWald(wald.statistic(), wald.df(), reference, settings.alpha())
                        .p()
                        .value())
                .orElse(0.0));
    }

    private static UndefinedTestException noVariance() {
        return UndefinedTestException.of(
                "The clusters show no variance in some difference between the groups, as when two groups lie in one cluster each, or have one value each.");
    }
}
