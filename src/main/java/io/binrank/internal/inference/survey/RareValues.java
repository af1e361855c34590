package io.binrank.internal.inference.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.interval.ExpectedStatistics;
import io.binrank.internal.inference.interval.ExpectedStratum;
import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.inference.pvalue.Inference;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.WeightedTable;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The guard of a design-based test when few records differ from the rest. A group that happens to have none of them shows no variance, so the
 * sandwich collapses. The test is then also made on the expected covariance, with effective sample sizes, and the larger p-value stands.
 *
 * @param designEffects by group of the table, the factor by which clustering shrinks its effective size
 * @param key sets this analysis's random numbers apart from those of the run's others
 */
record RareValues(WeightedGroups groups, double[] designEffects, TestSettings settings, String key) {
    /** Values are rare if a group's sum rests on fewer records than this, and on under a third of those that it is compared by. */
    private static final double FEW_RECORDS = 30;

    /** A few draws often show that the sandwich's p-value is the larger, which saves finding a very small one. */
    private static final PValue PILOT = PValue.monteCarlo(2_000);

    private static final double MOST_PILOT_STEPS = 1e6;

    /** A statistic with its p-value. */
    record Outcome(ObservedStatistic observed, Significance significance) {}

    /** The guard, if these groups need one. Unless intervals overlap, there is none for a test that must match the one that agencies publish. */
    static Optional<RareValues> of(
            WeightedScores ranks,
            double correlation,
            DesignMoments design,
            TestSettings settings,
            boolean asPublished) {
        WeightedGroups groups = ranks.groups();
        WeightedTable table = groups.table();
        if (!table.records().overlaps() && (asPublished || !isMostlyTied(groups))) {
            return Optional.empty();
        }
        RareValues guard = new RareValues(
                groups,
                designEffects(table, correlation, design),
                settings,
                table.records().by() + "\0" + table.records().value());
        ExpectedStatistics expected = guard.statistics(ranks);
        double[] sizes = effectiveSizes(groups, correlation, design);
        double all = Arrays.stream(sizes).sum();
        return Optional.of(guard)
                .filter(unused -> IntStream.range(0, sizes.length)
                        .anyMatch(k -> !Double.isNaN(expected.zOfGroup(k))
                                && 1
                                                / expected.approximation(Vectors.axis(sizes.length, k))
                                                        .lyapunov()
                                        < Math.min(FEW_RECORDS, Math.min(sizes[k], all - sizes[k]) / 3)));
    }

    private static double[] designEffects(WeightedTable table, double correlation, DesignMoments design) {
        return Vectors.of(
                table.groupCount(),
                k -> 1 + correlation * (design.squaredClusterWeights()[k] / table.squaredWeights()[k] - 1));
    }

    /** Each group's effective size, allowing for its weights and for this correlation within clusters. */
    static double[] effectiveSizes(WeightedGroups groups, double correlation, DesignMoments design) {
        double[] effects = designEffects(groups.table(), correlation, design);
        return Vectors.of(groups.size(), k -> groups.effectiveSize(k) / effects[groups.inTable(k)]);
    }

    /** A copy of the guard for a test with other settings. */
    RareValues with(TestSettings other) {
        return new RareValues(groups, designEffects, other, key);
    }

    private static boolean isMostlyTied(WeightedGroups groups) {
        return 2
                        * Vectors.sum(
                                groups.strata(),
                                s -> Arrays.stream(groups.levelWeights(s)).max().orElse(0))
                > Vectors.sum(groups.size(), groups::weight);
    }

    /** The expected covariance of these scores. */
    ExpectedStatistics statistics(WeightedScores scores) {
        int[] strata = IntStream.range(0, groups.strata())
                .filter(groups::isInformative)
                .toArray();
        return new ExpectedStatistics(
                Arrays.stream(strata)
                        .mapToObj(s -> stratum(scores, s, strata.length > 1))
                        .toList(),
                scores.deviations(),
                scores.scores().sign());
    }

    private ExpectedStratum stratum(WeightedScores scores, int s, boolean oneOfSeveral) {
        int[] filled = groups.filled(s);
        double[] squares = groups.squaredWeights(s);
        return new ExpectedStratum(
                groups.fit(s),
                scores.fitted(s),
                Matrices.ofRows(groups.size(), k -> Vectors.of(filled.length, i -> groups.weights(s, k)[filled[i]])),
                Vectors.of(
                        groups.size(),
                        k -> squares[k] > 0
                                ? Math.pow(groups.sizes(s)[k], 2) / squares[k] / designEffects[groups.inTable(k)]
                                : 0),
                oneOfSeveral);
    }

    /** The test of all groups on the expected covariance, if its p-value is above that of the sandwich. */
    Optional<Outcome> ofAllGroups(ExpectedStatistics expected, String name, Significance sandwich) {
        RobustMoments.Form form = expected.form();
        return form.rank() == 0
                ? Optional.empty()
                : larger(
                        ObservedStatistic.chiSquare(form.statistic(), form.rank(), new StatisticDetails.None())
                                .withAsymptoticsDoubtful(expected.isChiSquareDoubtful(form.statistic(), form.rank())),
                        expected::bootstrap,
                        name,
                        sandwich);
    }

    /** The test of a contrast on the expected covariance, if its p-value is above that of the sandwich. */
    Optional<Outcome> ofContrast(ExpectedStatistics expected, double[] contrast, String name, Significance sandwich) {
        double z = expected.z(contrast);
        Alternative side = settings.alternative();
        return Double.isNaN(z)
                ? Optional.empty()
                : larger(
                        ObservedStatistic.normal(z, side, new StatisticDetails.None())
                                .withAsymptoticsDoubtful(
                                        expected.approximation(contrast).isDoubtful(z, side)),
                        () -> expected.bootstrap(contrast, side),
                        name,
                        sandwich);
    }

    private Optional<Outcome> larger(
            ObservedStatistic observed, Supplier<PermutationNull> bootstrap, String name, Significance sandwich) {
        Supplier<Optional<PermutationNull>> methods = () -> Optional.of(bootstrap.get());
        Function<PValue, Significance> test = method ->
                new Inference(observed, settings.with(method), key + name, Workers.callingThread()).run(methods);
        if (settings.pValue().method() == PValue.Method.AUTO
                && bootstrap.get().problem().stepsPerDraw() < MOST_PILOT_STEPS
                && requireNonNull(test.apply(PILOT).sampling())
                                .interval()
                                .get(1)
                                .compareTo(sandwich.p())
                        < 0) {
            return Optional.empty();
        }
        Significance found = test.apply(settings.pValue());
        return found.p().compareTo(sandwich.p()) <= 0
                ? Optional.empty()
                : Optional.of(new Outcome(
                        observed,
                        found.asDesignBased(new Significance.DesignBased(
                                requireNonNull(sandwich.design()).exactDf(),
                                Significance.DesignBased.Variance.EXPECTED))));
    }
}
