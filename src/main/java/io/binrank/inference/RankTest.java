package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.lifetime.LogRankTest;
import io.binrank.internal.inference.procedure.DistanceTest;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.JonckheereTest;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.PearsonTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.Spacings;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.procedure.SugiuraTest;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.inference.procedure.UserStatisticTest;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import io.binrank.table.CountTable;
import java.util.List;

/**
 * A test of whether the groups of a {@link CountTable} share one distribution. Instances are immutable.
 *
 * <pre>{@code
 * TestResult result = RankTest.of(Scores.WILCOXON).with(PValue.monteCarlo(1_000_000)).test(table);
 * }</pre>
 *
 * <p>The defaults are {@link PValue#auto()}, two-sided, alpha 0.05, seed 1 and the calling thread.
 */
public final class RankTest {
    private final Procedure procedure;
    private final TestSettings settings;
    private final Workers workers;

    private RankTest(Procedure procedure, TestSettings settings, Workers workers) {
        this.procedure = procedure;
        this.settings = settings;
        this.workers = workers;
    }

    private static RankTest withDefaults(Procedure procedure) {
        return new RankTest(procedure, TestSettings.DEFAULT, Workers.callingThread());
    }

    /** The linear rank test with these scores: M_n of Park and Kim (2009). With two groups it has a direction. */
    public static RankTest of(Scores scores) {
        return withDefaults(new LinearRankTest(scores));
    }

    /** Pearson's chi-square test, which ignores the order of the levels. Within strata it is the Cochran-Mantel-Haenszel test of general association. */
    public static RankTest pearson() {
        return withDefaults(new PearsonTest());
    }

    /** {@return the log-rank test} It needs times with a column of events, and so applies to no single table. */
    public static RankTest logRank() {
        return withDefaults(LogRankTest.LOGRANK);
    }

    /** {@return the test of Peto and Peto} It is like {@link #logRank}, but gives early events more weight. */
    public static RankTest peto() {
        return withDefaults(LogRankTest.PETO);
    }

    /**
     * The test for a linear trend of Wilcoxon scores along the groups.
     *
     * @param groupScores one for each group, in order, empty groups included; with none, the groups that have records score 1 to K
     * @throws InputException unless each score is finite and below 10^100 in size
     */
    public static RankTest trend(double... groupScores) {
        return trend(Scores.WILCOXON, groupScores);
    }

    /**
     * The test for a linear trend of these level scores, with group scores as in {@link #trend(double...)}. With two levels it is the
     * Cochran-Armitage test.
     */
    public static RankTest trend(Scores scores, double... groupScores) {
        return withDefaults(new TrendTest(scores, groupScores.clone()));
    }

    /** The Fligner-Killeen test of spread, on each value's distance from its group's median. The levels must be named by numbers. */
    public static RankTest fligner(Ties ties) {
        return withDefaults(new DistanceTest(DistanceTest.Centre.MEDIAN, ties));
    }

    /** Conover's squared-ranks test of spread, on each value's distance from its group's mean. The levels must be named by numbers. */
    public static RankTest conover(Ties ties) {
        return withDefaults(new DistanceTest(DistanceTest.Centre.MEAN, ties));
    }

    /** The Jonckheere-Terpstra test for a trend along the groups. */
    public static RankTest jonckheere() {
        return withDefaults(new JonckheereTest());
    }

    /** Sugiura's V, for values from zero up that tie only at zero. Zeros are the lowest level, if it is named {@code 0}. */
    public static RankTest sugiuraV() {
        return withDefaults(SugiuraTest.V);
    }

    /** Sugiura's H: the Kruskal-Wallis test corrected only for the tie in the level named {@code 0}. */
    public static RankTest sugiuraH() {
        return withDefaults(SugiuraTest.H);
    }

    /** Bhapkar's V, corrected for all ties. */
    public static RankTest bhapkar() {
        return withDefaults(SugiuraTest.BHAPKAR);
    }

    /**
     * Jha's test of spread, for two groups whose levels are named by their values. It is two-sided unless told otherwise.
     *
     * @param quantiles where it looks, ascending
     * @param windows the order statistics to each side: none for the default, one for all quantiles, or one for each
     * @throws InputException unless the quantiles lie between 0 and 1, and the windows are from 1 up
     */
    public static RankTest spread(double[] quantiles, long... windows) {
        return withDefaults(new SpreadTest(new Spacings(quantiles.clone(), windows.clone())));
    }

    /**
     * The permutation test of any statistic, without strata. Its p-value can be exact, Monte Carlo or far-tail, but not asymptotic.
     *
     * @param name what results call the test
     */
    public static RankTest ofStatistic(String name, TableStatistic statistic) {
        return withDefaults(new UserStatisticTest(name, statistic));
    }

    /** A copy of this test, with this method for its p-value. */
    public RankTest with(PValue method) {
        return with(settings.with(method));
    }

    /** A copy of this test, against this alternative. */
    public RankTest with(Alternative alternative) {
        return with(settings.with(alternative));
    }

    /**
     * A copy of this test, with this covariance. Only linear rank tests and the trend test take {@link Covariance#ROBUST} or {@link
     * Covariance#EXPECTED}.
     */
    public RankTest with(Covariance covariance) {
        return with(settings.with(covariance));
    }

    /**
     * A copy of this test, with its critical value at this level.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public RankTest withAlpha(double alpha) {
        return with(settings.withAlpha(alpha));
    }

    /**
     * A copy of this test, with its asymptotic p-value corrected for continuity. That applies to Wilcoxon's test of two groups, and to
     * Pearson's of two groups and two levels; any other warns.
     */
    public RankTest withContinuityCorrection() {
        return with(settings.withContinuity());
    }

    /** A copy of this test, with this seed. One seed gives one result, on any workers. */
    public RankTest withSeed(long seed) {
        return with(settings.withSeed(seed));
    }

    /** A copy of this test, with its permutations computed by these workers. */
    public RankTest on(Workers others) {
        return new RankTest(procedure, settings, others);
    }

    private RankTest with(TestSettings other) {
        return new RankTest(procedure, other, workers);
    }

    /**
     * Tests one table. Its empty groups and levels are ignored.
     *
     * @throws UndefinedTestException if one group or one level is left, or the scores are all equal
     * @throws InputException if the method or the alternative that was asked for does not apply
     */
    public TestResult test(CountTable table) {
        return test(List.of(table));
    }

    /**
     * Tests within strata, which all have the same groups and levels. Each is scored and permuted on its own.
     *
     * @throws UndefinedTestException if no stratum has two groups and two levels
     * @throws InputException if the method or the alternative that was asked for does not apply
     */
    public TestResult test(List<CountTable> strata) {
        StratifiedTable table = LevelMeanings.ofNumbers(StratifiedTable.of(strata));
        return procedure.test(new InformativeStrata(table, settings.covarianceOf(table)), settings, "", workers);
    }

    /**
     * The statistic, without the settings.
     *
     * @hidden
     */
    @Internal
    public Procedure procedure() {
        return procedure;
    }

    /**
     * The p-value method, alternative, alpha and seed.
     *
     * @hidden
     */
    @Internal
    public TestSettings settings() {
        return settings;
    }

    /**
     * The statistic alone, for simulations that need it many times.
     *
     * @hidden
     */
    @Internal
    public double statistic(CountTable table) {
        return procedure
                .evaluate(new InformativeStrata(StratifiedTable.of(List.of(table))), settings.alternative())
                .observed()
                .statistic();
    }
}
