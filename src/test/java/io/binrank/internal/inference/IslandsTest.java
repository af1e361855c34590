package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.pvalue.TailWarnings;
import io.binrank.internal.permutation.tail.FarTailEstimator;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.internal.permutation.tail.TailStoppingRule;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tails that tilting alone gets wrong or cannot reach. {@link TailCoverageTest} has hundreds more. */
class IslandsTest {
    private static final Workers TWO = Workers.threads(2);

    private static long[][] separated(long... sizes) {
        long[] levels =
                LongStream.generate(() -> 1).limit(Arrays.stream(sizes).sum()).toArray();
        return KnownTails.separated(
                sizes, levels, IntStream.range(0, sizes.length).toArray());
    }

    private static void covers(TailEstimate estimate, double logP) {
        assertThat(logP)
                .as("%s", estimate)
                .isBetween(
                        estimate.interval().get(0).log() - 1e-6,
                        estimate.interval().get(1).log() + 1e-6);
    }

    @Tag("study")
    @Test
    void tenSeparatedGroupsHaveAllTheirOrders() {
        long[][] table = separated(10, 10, 10, 10, 10, 10, 10, 10, 10, 10);
        TestResult result = RankTest.of(Scores.WILCOXON).on(TWO).test(CountTable.of(table));
        // Closed form: 10! (10!)^10 / 100!.
        assertThat(result.log10P()).isCloseTo(-85.81261, within(Math.log10(3)));
        covers(result.significance().sampling().tail().estimate(), -85.81261 * Math.log(10));
    }

    /** Every method that is sound must cover on its own, so that a fault in one is not hidden by the choice of another. */
    @Tag("study")
    @ParameterizedTest
    @CsvSource({
        "pearson, 500 30 5 / 300 25 8 / 3 4 8",
        "jonckheere, 9 2 0 / 3 6 2 / 0 2 9",
        "klotz, 9000000 999000 990 10 / 0 0 1 2",
        "wilcoxon, 12 0 / 11 1 / 0 9 / 1 5 / 0 3"
    })
    void eachMethodAgreesWithEnumeration(String test, String rows) {
        long[][] table = Examples.table(rows).counts();
        HardTables.Case known = HardTables.enumerated(test, table);
        TailResult found = new FarTailEstimator(known.problem(), 1)
                .estimate(TailStoppingRule.QUICK, TWO)
                .orElseThrow();
        covers(found.estimate(), known.logP());
        found.checks().stream().filter(check -> check.warning() == null).forEach(check -> covers(check, known.logP()));
        assertThat(found.verification()).isIn(TailResult.Verification.COVERED, TailResult.Verification.CONFIRMED);
    }

    @Tag("study")
    @Test
    void aMethodThatLosesAnIslandIsOverruledAndSaidToDisagree() {
        // Splitting's thresholds rise by the large groups' small steps, and miss a small group's leap into a rare
        // level.
        HardTables.Case known = HardTables.RARE_TOP_LEVELS.table(1, 12);
        TailResult found = new FarTailEstimator(known.problem(), 12)
                .estimate(TailStoppingRule.QUICK, TWO)
                .orElseThrow();
        covers(found.estimate(), known.logP());
        assertThat(found.checks()).anyMatch(check -> check.p().log() < known.logP() - 1);
        assertThat(TailWarnings.of(found, PValue.Method.AUTO))
                .map(Message::toString)
                .anyMatch(warning -> warning.contains("disagree") || warning.contains("confirm"));
    }

    @Tag("study")
    @Test
    void aCallersStatisticHasATailAndAnyWorkersGiveTheSame() {
        RankTest test = RankTest.ofStatistic("diagonal", counts -> counts[0][0] + counts[1][1] + counts[2][2])
                .with(PValue.tail(4000));
        CountTable table = Examples.table("8 0 0 / 0 8 0 / 0 0 8");
        TestResult result = test.test(table);
        assertThat(result.resamples()).isEqualTo(4000);
        // No other table has so full a diagonal.
        covers(result.significance().sampling().tail().estimate(), KnownTails.logProbability(table.counts()));
        assertThat(test.on(Workers.threads(3)).test(table).significance().sampling())
                .isEqualTo(result.significance().sampling());
    }

    /** The study's exact values are only as good as these ways to them. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void theKnownTailsAgreeWithBruteForce(int seed) {
        long[][] tied = Examples.random(new Random(seed), 3, 4, 8).counts();
        double[] ranks = BruteForce.midranks(tied);
        double p = BruteForce.p(tied, table -> BruteForce.betweenGroups(table, ranks));
        ToDoubleFunction<long[][]> between = KnownTails.betweenGroups(tied, ranks);
        assertThat(Math.exp(KnownTails.byEnumeration(tied, between))).isCloseTo(p, within(1e-10));
        assertThat(Math.exp(KnownTails.byFloodFill(tied, ranks, 100_000))).isCloseTo(p, within(1e-10));
        long[][] untied = Examples.untied(3, 3, seed).counts();
        assertThat(Math.min(1, Math.exp(KnownTails.ofJonckheere(untied))))
                .isCloseTo(BruteForce.p(untied, KnownTails::kendall), within(1e-10));
        long[][] binary = {{4 - seed, seed}, {7, 1}, {0, 2}};
        assertThat(Math.exp(KnownTails.ofTwoLevels(binary)))
                .isCloseTo(BruteForce.p(binary, KnownTails.pearson(binary)), within(1e-10));
    }
}
