package io.binrank.internal.inference.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZerosAndSpreadTest extends InFolder {
    @Test
    void cleftPalateReproducesThePaper() {
        Run run = Run.of("run jobs/cleft-palate.conf --p asymptotic --json");
        // Sugiura (1964) prints 15.7 and 12.8; the further digits are from a NumPy evaluation of his formulas.
        assertThat(run.number("tests.0.statistic")).isCloseTo(15.674872081094486, within(1e-11));
        assertThat(run.number("tests.1.statistic")).isCloseTo(12.814687534756478, within(1e-11));
        assertThat(run.number("tests.0.details.zero_share.0")).isEqualTo(9 / 17.0);
        // Ties other than at zero do not matter here, but a group of 17 is small for V's limit.
        assertThat(run.text("warnings"))
                .contains("sugiura-v: The asymptotic")
                .doesNotContain("ties other", "sugiura-h");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void uIsTheShareOfAllTuples(int seed) {
        CountTable table = Examples.random(new Random(seed), 2 + seed % 4, 2 + seed % 3, 25);
        assertThat(RankTest.bhapkar()
                        .with(PValue.asymptotic())
                        .test(table)
                        .detail("u")
                        .orElseThrow())
                .containsExactly(tuples(table.counts()), within(1e-14));
    }

    private static double[] tuples(long[][] counts) {
        double[] u = new double[counts.length];
        int levels = counts[0].length;
        for (int tuple = 0; tuple < Math.pow(levels, counts.length); tuple++) {
            int code = tuple;
            int[] drawn = IntStream.range(0, counts.length)
                    .map(k -> code / (int) Math.pow(levels, k) % levels)
                    .toArray();
            double chance = IntStream.range(0, counts.length)
                    .mapToDouble(k -> (double) counts[k][drawn[k]]
                            / Arrays.stream(counts[k]).sum())
                    .reduce(1, (a, b) -> a * b);
            int[] tops = IntStream.range(0, counts.length)
                    .filter(k -> drawn[k] == Arrays.stream(drawn).max().orElseThrow())
                    .toArray();
            Arrays.stream(tops).forEach(k -> u[k] += chance / tops.length);
        }
        return u;
    }

    @Test
    void exactPValuesAgreeWithBruteForce() {
        long[][] counts = {{4, 1, 0}, {2, 1, 1}, {1, 2, 3}};
        CountTable table = CountTable.of(List.of("a", "b", "c"), List.of("0", "1", "2"), counts);
        double[] sizes = {5, 4, 6};
        double expected = BruteForce.p(counts, other -> {
            double[] u = tuples(other);
            double mean =
                    IntStream.range(0, 3).mapToDouble(k -> sizes[k] * u[k] / 15).sum();
            return IntStream.range(0, 3)
                    .mapToDouble(k -> sizes[k] * Math.pow(u[k] - mean, 2))
                    .sum();
        });
        assertThat(RankTest.sugiuraV().with(PValue.exact()).test(table).pValue())
                .isCloseTo(expected, within(1e-12));
        assertThat(RankTest.bhapkar()
                        .with(PValue.monteCarlo(200_000))
                        .test(table)
                        .pValue())
                .isCloseTo(expected, within(0.002));
        assertThat(RankTest.sugiuraH().with(PValue.exact()).test(table).pValue())
                .isCloseTo(
                        BruteForce.p(counts, other -> BruteForce.betweenGroups(other, BruteForce.midranks(counts))),
                        within(1e-12));
    }

    @Test
    void theFarTailOfHIsThatOfKruskalWallis() {
        CountTable table = Examples.table("30 5 1 / 12 12 10 / 2 8 25");
        assertThat(RankTest.sugiuraH().with(PValue.tail()).test(table).pValue())
                .isCloseTo(
                        RankTest.of(Scores.WILCOXON)
                                .with(PValue.exact())
                                .test(table)
                                .pValue(),
                        withinPercentage(8));
    }

    @Test
    void twoHundredGroupsKeepTheirDigits() {
        long[][] counts = new long[200][];
        Arrays.setAll(counts, k -> k == 0 ? new long[] {1, 1} : new long[] {99, 1});
        // Closed form: the first group wins from the upper level against Binomial(199, 0.01) others, or in a tie of all
        // 200.
        double expected = 0.5 * (1 - Math.pow(0.99, 200)) / (200 * 0.01) + 0.5 * Math.pow(0.99, 199) / 200;
        double[] u = RankTest.bhapkar()
                .with(PValue.asymptotic())
                .test(CountTable.of(counts))
                .detail("u")
                .orElseThrow();
        assertThat(u[0]).isCloseTo(expected, within(1e-13));
        assertThat(Arrays.stream(u).sum()).isCloseTo(1, within(1e-12));
    }

    @Test
    void negativeValuesAreRefusedAndOtherTiesAreWarnedOf() throws IOException {
        Path negative = file("n.csv", "g,v|a,-1|a,0|b,2|b,3");
        compare(negative, "--test sugiura-v").refused("negative", "bhapkar");
        compare(negative, "--test bhapkar").succeeded();
        assertThat(Run.of("run jobs/blood-lead.conf --test sugiura-v --p asymptotic")
                        .succeeded()
                        .err())
                .contains("ties other than at zero");
    }

    @Test
    void spreadReproducesJhasExample() {
        Run run = Run.of("run jobs/spread.conf --json");
        // By hand from the order statistics 11 and 41 of each sample.
        assertThat(run.number("tests.0.details.u.0")).isCloseTo(2.92, within(1e-12));
        assertThat(run.number("tests.0.z")).isCloseTo((2.92 - 2.225) / (2.92 / Math.sqrt(15)), within(1e-12));
        assertThat(run.text("tests.0.p_method")).isEqualTo("monte-carlo");
    }

    @Test
    void theExactSpreadTestAgreesWithBruteForce() {
        double[] values = {0, 1, 3, 4, 4.5, 6, 9, 13};
        long[][] counts = {{1, 1, 0, 1, 0, 1, 1, 1}, {0, 1, 1, 2, 1, 0, 0, 0}};
        ToDoubleFunction<long[]> spacing = row -> {
            double[] sorted = IntStream.range(0, row.length)
                    .boxed()
                    .flatMapToDouble(j -> DoubleStream.generate(() -> values[j]).limit(row[j]))
                    .toArray();
            return sorted.length / 2.0 * (sorted[sorted.length / 2 + 1] - sorted[sorted.length / 2 - 1]);
        };
        double expected = BruteForce.p(
                counts,
                table -> Math.max(
                        -50,
                        1 - (spacing.applyAsDouble(table[1]) + 1e-13) / (spacing.applyAsDouble(table[0]) + 1e-13)));
        CountTable table = CountTable.of(
                List.of("a", "b"),
                Arrays.stream(values).mapToObj(Double::toString).toList(),
                counts);
        assertThat(RankTest.spread(new double[] {0.5}, 1)
                        .with(Alternative.GREATER)
                        .with(PValue.exact())
                        .test(table)
                        .pValue())
                .isCloseTo(expected, within(1e-12));
    }

    @Test
    void aQuantilesRankIsFoundInDecimal() {
        assertThat(Spacings.rank(100, 0.29)).isEqualTo(30);
    }

    @Test
    void spreadRefusesWhatItCannotMeasure() throws IOException {
        Run.of("run jobs/spread.conf --window 25").refused("do not fit", "--window");
        Run.of("run jobs/spread.conf --quantiles 0.4,0.6 --window 8").refused("overlap");
        Run.of("spread jobs/data/cleft-palate.csv --group age --value leakage")
                .refused("exactly two groups", "--groups");
        Run.of(
                        "spread --group g --value v --count n --window 5",
                        file("bands.csv", "g,v,n|a,<5,10|a,5-9,10|b,<5,10|b,5-9,10"))
                .refused("not a number");
        assertThat(Run.of(
                                "spread --json --group g --value v --count n",
                                file("tied.csv", "g,v,n|a,1,100|a,2,1|b,1,50|b,2,50"))
                        .text("reason"))
                .contains("spacing is zero");
    }

    @Test
    void spreadWarnsOfDifferentMedians() throws IOException {
        Path shifted = file(
                "s.csv",
                "g,v"
                        + IntStream.range(0, 200)
                                .mapToObj(i -> "|a," + i + "|b," + (i + 150.5))
                                .collect(Collectors.joining()));
        assertThat(Run.of("spread --group g --value v --p asymptotic", shifted)
                        .succeeded()
                        .err())
                .contains("medians differ");
    }
}
