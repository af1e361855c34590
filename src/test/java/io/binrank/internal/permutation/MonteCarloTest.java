package io.binrank.internal.permutation;

import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TableStatistic;
import io.binrank.inference.TestResult;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.permutation.NullDistribution;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The seeds are fixed. With fresh ones, each comparison with a probability would fail about once in 100,000. */
class MonteCarloTest {
    private static final RankTest WILCOXON = RankTest.of(Scores.WILCOXON);

    @ParameterizedTest
    @ValueSource(strings = {"cells by tables", "cells directly", "shuffle", "masks"})
    void everyTableComesUpWithItsProbability(String how) {
        CountTable table = table("2 1 0 / 1 1 2 / 0 2 3");
        FlatTables tables = FlatTables.of(List.of(table));
        Margins margins = tables.strata().get(0);
        Map<Double, Integer> seen = new HashMap<>();
        TableBatch batch = TableBatch.of(new PermutationProblem(tables, MonteCarloTest::code));
        CellSamplingPlan plan = CellSamplingPlan.of(margins, how.equals("cells directly") ? Integer.MAX_VALUE : 1);
        assertThat(plan.tabulated().isEmpty()).isEqualTo(how.equals("cells directly"));
        StratumSampler sampler = switch (how) {
            case "shuffle" -> new ShuffleSampler(0, margins);
            case "masks" -> new MaskSampler(0, margins);
            default -> new CellSampler(0, plan, batch.capacity());
        };
        sampler.restart();
        XoShiRo256PlusPlus random = RandomStreams.forBlock(1, 0);
        double[] codes = new double[batch.capacity()];
        int rounds = 8_000;
        for (int round = 0; round < rounds; round++) {
            batch.clear();
            sampler.draw(random, batch, codes.length);
            batch.evaluate(codes.length, codes);
            Arrays.stream(codes).forEach(code -> seen.merge(code, 1, Integer::sum));
        }
        Map<Double, Double> exact = BruteForce.distribution(
                table.counts(),
                counts -> code(FlatTables.of(List.of(CountTable.of(counts))).cells()));
        assertThat(seen.keySet()).isEqualTo(exact.keySet());
        double draws = (double) rounds * codes.length;
        double statistic = exact.entrySet().stream()
                .mapToDouble(atom ->
                        Math.pow(seen.get(atom.getKey()) - draws * atom.getValue(), 2) / (draws * atom.getValue()))
                .sum();
        assertThat(ChiSquaredDistribution.of(exact.size() - 1).survivalProbability(statistic))
                .isGreaterThan(1e-5);
    }

    /**
     * Closed form: a group's sum of the centred ranks 1 to n has mean 0 and variance m (n - m) (n + 1) / 12, and each record is in it
     * with the chance m / n. The sizes lie on and beside the ends of words, and on both sides of the two sizes of look-up table.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {"32 32", "1 64", "43 43 43", "700 3 290 31", "5 10 20 40 80 160 320", "1500 549", "1501 548"})
    void masksGiveEachGroupItsSizeAndEachRecordItsChance(String text) {
        int[] sizes = Arrays.stream(text.split(" ")).mapToInt(Integer::parseInt).toArray();
        int n = Arrays.stream(sizes).sum();
        long[][] counts = new long[sizes.length][n];
        for (int k = 0, from = 0; k < sizes.length; from += sizes[k++]) {
            Arrays.fill(counts[k], from, from + sizes[k], 1);
        }
        FlatTables tables = FlatTables.of(List.of(CountTable.of(counts)));
        // With a stride of 1 the ranks are in order, and are summed by bit counts.
        int stride = sizes[0] % 2 == 0 && n != 1024 ? 1 : n - 1;
        double[][] ranks = {
            IntStream.range(0, n)
                    .mapToDouble(j -> (long) j * stride % n - (n - 1) / 2.0)
                    .toArray()
        };
        ScoreStatistic scores =
                new ScoreStatistic(tables.strata(), ranks, new QuadraticForm.Diagonal(new double[sizes.length]));
        CellBatch cells = new CellBatch(new PermutationProblem(tables, MonteCarloTest::code));
        ScoreSumBatch sums = ScoreSumBatch.overStrata(tables, scores);
        MaskSampler sampler = new MaskSampler(0, tables.strata().get(0));
        int draws = 4_000;
        double[] times = new double[n * sizes.length];
        double[] squares = new double[sizes.length];
        for (int draw = 0; draw < draws; draw++) {
            for (TableBatch batch : List.of(cells, sums)) {
                batch.clear();
                sampler.draw(RandomStreams.forBlock(2, draw), batch, 1);
            }
            double[] drawn = cells.copies(1).get(0);
            Arrays.setAll(times, i -> times[i] + drawn[i]);
            assertThat(IntStream.range(0, sizes.length)
                            .mapToDouble(k -> sums.sums(0, k)[0])
                            .toArray())
                    .isEqualTo(scores.sums(drawn));
            Arrays.setAll(squares, k -> squares[k] + Math.pow(sums.sums(0, k)[0], 2));
        }
        for (int k = 0; k < sizes.length; k++) {
            int group = k;
            double chance = (double) sizes[k] / n;
            double[] own = IntStream.range(0, n)
                    .mapToDouble(j -> times[tables.strata().get(0).cellIndex(group, j)])
                    .toArray();
            assertThat(Arrays.stream(own).sum()).isEqualTo((double) draws * sizes[k]);
            double statistic = Arrays.stream(own)
                            .map(seen -> Math.pow(seen - draws * chance, 2))
                            .sum()
                    / (draws * chance * (1 - chance))
                    * (n - 1)
                    / n;
            assertThat(ChiSquaredDistribution.of(n - 1).survivalProbability(statistic))
                    .isBetween(1e-6, 1 - 1e-6);
            assertThat(squares[k] / draws).isCloseTo(sizes[k] * (n - sizes[k]) * (n + 1.0) / 12, withinPercentage(11));
        }
    }

    private static double code(double[] cells) {
        return Arrays.stream(cells).reduce(0, (code, cell) -> 10 * code + cell);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"9 1 / 4 6", "3 1 0 2 / 1 2 2 0 / 0 1 3 2", "1 0 1 0 0 1 0 0 / 0 1 0 0 1 0 0 0 / 0 0 0 1 0 0 1 1"
            })
    void thePValueAgreesWithBruteForce(String rows) {
        CountTable table = table(rows);
        double exact = BruteForce.p(table.counts(), t -> BruteForce.betweenGroups(t, BruteForce.midranks(t)));
        assertThat(WILCOXON.with(PValue.monteCarlo(500_000)).test(table).pValue())
                .isCloseTo(exact, within(4.5 * Math.sqrt(exact * (1 - exact) / 500_000)));
    }

    @Test
    void anyStatisticCanBeSampledOrSummed() {
        TableStatistic tinyTrace = counts -> 1e-20 * (counts[0][0] + counts[1][1] + counts[2][2]);
        CountTable table = table("3 1 0 / 1 2 2 / 0 1 3");
        double exact = BruteForce.p(table.counts(), counts -> 1e20 * tinyTrace.of(counts));
        RankTest test = RankTest.ofStatistic("trace", tinyTrace);
        assertThat(test.with(PValue.exact()).test(table).pValue()).isCloseTo(exact, within(1e-13));
        assertThat(test.with(PValue.monteCarlo(200_000)).test(table).pValue()).isCloseTo(exact, within(0.002));
        assertThatThrownBy(() -> RankTest.ofStatistic("broken", counts -> 0.0 / counts[0][0])
                        .test(table))
                .hasMessageContaining("not a finite number");
    }

    @ParameterizedTest
    @ValueSource(longs = {1_000, 1_000_000_000_000L, 16_000_000_000_000L})
    void largeTablesFollowTheChiSquareLimit(long factor) {
        TestResult result = WILCOXON.with(PValue.monteCarlo(1_000_000)).test(Examples.times(Examples.SMALL, factor));
        // Closed form for 2 df: -2 ln 0.05. The quantile's standard error is 0.009, and a bin is 0.008 wide.
        assertThat(result.criticalValue().orElseThrow()).isCloseTo(5.9915, within(0.05));
    }

    @Test
    void theObservedTableCountsSoPIsNeverZero() {
        TestResult result = WILCOXON.with(PValue.monteCarlo(999)).test(table("30 0 / 0 30"));
        assertThat(result.pValue()).isEqualTo(0.001);
        assertThat(result.resamples()).isEqualTo(999);
    }

    @Test
    void aStatisticOfZeroTiesWithItsRoundedTwins() {
        assertThat(RankTest.of(Scores.NORMAL)
                        .with(PValue.monteCarlo(5_000))
                        .test(table("3 4 3 / 3 4 3 / 3 4 3"))
                        .pValue())
                .isEqualTo(1);
    }

    @Tag("slow")
    @Test
    void oneSeedGivesOneResultOnAnyWorkers() {
        for (CountTable table : List.of(Examples.times(Examples.SMALL, 3), Examples.untied(3, 30, 1))) {
            RankTest test = WILCOXON.with(PValue.monteCarlo(1_500_123));
            TestResult alone = test.test(table);
            assertThat(test.on(Workers.threads(3)).test(table))
                    .usingRecursiveComparison()
                    .isEqualTo(alone);
            assertThat(test.withSeed(2).test(table).criticalValue()).isNotEqualTo(alone.criticalValue());
        }
    }

    @Test
    void theHistogramHoldsEveryDrawInFewBins() {
        NullDistribution bins = WILCOXON.with(PValue.monteCarlo(300_000))
                .test(Examples.BLOOD_LEAD)
                .nullDistribution()
                .orElseThrow();
        assertThat(bins.size()).isBetween(30, 61);
        assertThat(IntStream.range(0, bins.size())
                        .mapToDouble(bins::probability)
                        .sum())
                .isCloseTo(1, within(1e-12));
        for (int bin = 0; bin < bins.size(); bin++) {
            // Closed form for 2 df.
            assertThat(bins.probability(bin))
                    .isCloseTo(Math.exp(-bins.from(bin) / 2) - Math.exp(-bins.to(bin) / 2), within(0.004));
        }
    }

    @Test
    void aDiscreteCriticalValueIsOneThatOccurs() {
        CountTable table = table("9 1 / 4 6");
        assertThat(WILCOXON.with(PValue.monteCarlo(100_000))
                        .test(table)
                        .criticalValue()
                        .orElseThrow())
                .isCloseTo(
                        WILCOXON.with(PValue.exact())
                                .test(table)
                                .criticalValue()
                                .orElseThrow(),
                        within(1e-9));
    }
}
