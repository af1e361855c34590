package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.math.Probability;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrendsAndPairsTest extends InFolder {
    private static final String SMALL = "g,1,2,3,4|a,9,6,3,2|b,5,6,5,4|c,2,5,6,7";

    private Run small(Object... flags) throws IOException {
        return Run.of("compare --wide --json", file("small.csv", SMALL), Run.words(flags));
    }

    @ParameterizedTest
    @CsvSource({
        "BH, 0.03 0.048 0.045 0.03 0.5 0.045",
        "HOLM, 0.05 0.12 0.12 0.03 0.5 0.12",
        "BONFERRONI, 0.06 0.24 0.18 0.03 1 0.18"
    })
    void adjustmentsAreThoseOfRsPAdjust(Adjustment method, String expected) {
        assertThat(
                        method
                                .apply(DoubleStream.of(.01, .04, .03, .005, .5, .03)
                                        .mapToObj(Probability::of)
                                        .toList())
                                .stream()
                                .mapToDouble(Probability::value)
                                .toArray())
                .containsExactly(
                        Arrays.stream(expected.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-14));
    }

    @Test
    void adjustmentWorksBelowTheRangeOfADouble() {
        List<Probability> adjusted =
                Adjustment.BH.apply(List.of(Probability.ofLog(-1000), Probability.ofLog(-2000), Probability.of(0.5)));
        // By the definition: m p / rank.
        assertThat(adjusted.get(0).log()).isCloseTo(-1000 + Math.log(1.5), within(1e-10));
        assertThat(adjusted.get(1).log()).isCloseTo(-2000 + Math.log(3), within(1e-10));
    }

    @Test
    void trendsAgreeWithR() {
        // coin::independence_test(rank(v) ~ x) with x = 0, 1, 5; cor.test(method = "kendall", exact = FALSE).
        assertThat(RankTest.trend(0, 1, 5)
                        .with(PValue.asymptotic())
                        .test(Examples.SMALL)
                        .statistic())
                .isCloseTo(2.7097982340763, within(1e-12));
        assertThat(RankTest.trend(1e9, 1e9 + 1, 1e9 + 5)
                        .with(PValue.asymptotic())
                        .test(Examples.SMALL)
                        .statistic())
                .isCloseTo(2.7097982340763, within(1e-12));
        assertThat(RankTest.jonckheere()
                        .with(PValue.asymptotic())
                        .test(Examples.SMALL)
                        .statistic())
                .isCloseTo(2.8908811426196, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void exactTrendsAgreeWithBruteForce(int seed) {
        CountTable table = Examples.random(new Random(seed), 3, 2 + seed % 3, 8);
        long[][] counts = table.counts();
        TestResult result = RankTest.jonckheere()
                .with(PValue.exact())
                .with(Alternative.GREATER)
                .test(table);
        assertThat(result.pValue()).isCloseTo(BruteForce.p(counts, TrendsAndPairsTest::kendall), within(1e-12));
        assertThat(result.detail("variance").orElseThrow()[0])
                .isCloseTo(
                        BruteForce.distribution(counts, TrendsAndPairsTest::kendall).entrySet().stream()
                                .mapToDouble(atom -> atom.getKey() * atom.getKey() * atom.getValue())
                                .sum(),
                        within(1e-9));
        double[] ranks = BruteForce.midranks(counts);
        assertThat(RankTest.trend()
                        .with(PValue.exact())
                        .with(Alternative.LESS)
                        .test(table)
                        .pValue())
                .isCloseTo(
                        BruteForce.p(
                                counts,
                                other -> BruteForce.weighted(other[0], ranks) - BruteForce.weighted(other[2], ranks)),
                        within(1e-12));
    }

    private static double kendall(long[][] counts) {
        double s = 0;
        for (int a = 0; a < counts.length; a++) {
            for (int b = a + 1; b < counts.length; b++) {
                for (int i = 0; i < counts[a].length; i++) {
                    for (int j = 0; j < counts[b].length; j++) {
                        s += counts[a][i] * counts[b][j] * Integer.signum(j - i);
                    }
                }
            }
        }
        return s;
    }

    @Test
    void pairsAgreeWithRAndSciPy() throws IOException {
        Run run = small("--pairs all --p asymptotic");
        // rstatix::dunn_test.
        assertThat(run.number("pairs.1.z")).isCloseTo(-2.8733966511384, within(1e-12));
        assertThat(run.number("pairs.1.p_adjusted")).isCloseTo(0.012182517507425, within(1e-13));
        assertThat(run.number("pairs.1.superiority")).isCloseTo(0.2475, within(1e-14));
        // scipy.stats.brunnermunzel, with a 0 and a 5 added to each group, gives this p. At that level the interval
        // just reaches 1/2.
        assertThat(small("--pairs c --p asymptotic --alpha 0.011951469198735909")
                        .number("pairs.0.superiority_interval.1"))
                .isCloseTo(0.5, within(1e-9));
    }

    @Test
    void aControlIsSecondInEachPairAndAllowsOneSide() throws IOException {
        Run run = small("--pairs a --alternative greater --adjust none --p asymptotic");
        assertThat(List.of(run.text("pairs.1.a"), run.text("pairs.1.b"))).containsExactly("c", "a");
        assertThat(run.number("pairs.1.p_adjusted")).isCloseTo(0.0040608391691416 / 2, within(1e-13));
        small("--pairs z").refused("--pairs", "no group");
        small("--adjust bh").refused("--pairs");
        small("--test trend --group-scores 1,2").refused("2 group scores", "3 groups");
    }

    @Test
    void maxTAgreesWithBruteForce() throws IOException {
        long[][] counts = {{4, 1, 0}, {2, 2, 1}, {0, 2, 3}};
        double[] ranks = BruteForce.midranks(counts);
        BiFunction<long[][], int[], Double> apart = (table, pair) ->
                Math.abs(BruteForce.weighted(table[pair[0]], ranks) - BruteForce.weighted(table[pair[1]], ranks));
        List<int[]> pairs = List.of(new int[] {0, 1}, new int[] {0, 2}, new int[] {1, 2});
        Run run = Run.of(
                "compare --wide --json --pairs all --adjust max-t --resamples 400000",
                file("t.csv", "g,1,2,3|a,4,1,0|b,2,2,1|c,0,2,3"));
        double before = 0;
        for (int step : new int[] {1, 2, 0}) {
            double observed = apart.apply(counts, pairs.get(step));
            List<int[]> left = pairs.stream()
                    .filter(pair -> apart.apply(counts, pair) <= observed)
                    .toList();
            before = Math.max(
                    before,
                    BruteForce.tail(
                            BruteForce.distribution(
                                    counts,
                                    table -> left.stream()
                                            .mapToDouble(pair -> apart.apply(table, pair))
                                            .max()
                                            .orElseThrow()),
                            observed));
            assertThat(run.number("pairs." + step + ".p_adjusted")).isCloseTo(before, within(0.003));
            assertThat(run.number("pairs." + step + ".p_value"))
                    .isCloseTo(BruteForce.p(counts, table -> apart.apply(table, pairs.get(step))), within(0.003));
        }
    }

    @Test
    void strataAgreeWithCoin() {
        Run run = Run.of("run jobs/surveillance.conf --p asymptotic --json");
        // independence_test(score ~ housing | age:sex), and the contrast of its linear statistic over its covariance.
        assertThat(run.number("tests.0.statistic")).isCloseTo(60.205088923953, within(1e-10));
        assertThat(run.number("tests.1.z")).isCloseTo(7.7532746981125, within(1e-10));
        // In R, the sum over strata of h times the difference of mean scores, over the root of the sum of h var(score).
        assertThat(run.number("pairs.1.z")).isCloseTo(7.6160106043536, within(1e-10));
    }
}
