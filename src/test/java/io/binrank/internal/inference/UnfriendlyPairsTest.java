package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.Adjustment;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pairs with strata, tiny groups and rare levels. */
class UnfriendlyPairsTest extends InFolder {
    private Run pairs(String rows, String flags) throws IOException {
        return Run.of("compare --group g --value v --count n --pairs all --json", flags, file("t.csv", rows));
    }

    @ParameterizedTest
    @ValueSource(strings = {"holm", "max-t"})
    void aThirdGroupDoesNotLeakIntoAPair(String adjustment) throws IOException {
        Run run = pairs(
                "s,g,v,n|1,A,1,10|1,A,2,10|1,B,1,10|1,B,2,10|2,A,1,25|2,A,2,2|2,C,1,2|2,C,2,25",
                "--strata s --adjust " + adjustment);
        assertThat(run.number("pairs.0.z")).isCloseTo(0, within(1e-12));
        assertThat(run.number("pairs.0.p_adjusted")).isCloseTo(1, within(1e-12));
        assertThat(run.at("pairs.2.p_value").isJsonNull()).isTrue();
        assertThat(run.err()).contains("no p-value");
    }

    /** The weighted difference of the first two groups' mean midranks, as a share of the stratum. */
    private static double contrast(long[][] table) {
        double[] ranks = BruteForce.midranks(table);
        long[] n = KnownTails.sizes(table);
        return (n[1] * BruteForce.weighted(table[0], ranks) - n[0] * BruteForce.weighted(table[1], ranks))
                / (n[0] + n[1])
                / Arrays.stream(n).sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void stratifiedPairsAgreeWithBruteForce(int seed) {
        Random random = new Random(seed);
        List<CountTable> strata = List.of(Examples.random(random, 4, 3, 5), Examples.random(random, 4, 3, 5));
        TreeMap<Double, Double> law = new TreeMap<>();
        Map<Double, Double> second = BruteForce.distribution(strata.get(1).counts(), UnfriendlyPairsTest::contrast);
        BruteForce.distribution(strata.get(0).counts(), UnfriendlyPairsTest::contrast)
                .forEach((x, p) -> second.forEach((y, q) -> BruteForce.add(law, Math.abs(x + y), p * q)));
        double observed =
                contrast(strata.get(0).counts()) + contrast(strata.get(1).counts());
        double variance = law.entrySet().stream()
                .mapToDouble(atom -> atom.getKey() * atom.getKey() * atom.getValue())
                .sum();
        double p = BruteForce.tail(law, Math.abs(observed));
        PairResult exact = first(strata, Adjustment.HOLM, PValue.auto());
        assertThat(exact.z()).isCloseTo(observed / Math.sqrt(variance), within(1e-8));
        assertThat(exact.significance().method()).isEqualTo(PValue.Method.EXACT);
        assertThat(exact.p().value()).isCloseTo(p, within(1e-10));
        assertThat(first(strata, Adjustment.MAX_T, PValue.auto()).p().value()).isCloseTo(p, within(0.007));
    }

    private static PairResult first(List<CountTable> strata, Adjustment adjustment, PValue method) {
        return new PairwiseComparisons(null, adjustment, PairTest.DUNN)
                .of(
                        new InformativeStrata(StratifiedTable.of(strata)),
                        Scores.WILCOXON,
                        TestSettings.DEFAULT.with(method),
                        Optional.empty(),
                        "",
                        Workers.callingThread())
                .pairs()
                .get(0);
    }

    @Test
    void oneOfFiveIsExactOrWarns() throws IOException {
        String rows = "g,v,n|A,0,4|A,1,1|B,0,985|B,1,15";
        Run run = pairs(rows, "");
        // R's fisher.test.
        assertThat(run.number("pairs.0.p_value")).isCloseTo(0.077256429714365, within(1e-12));
        assertThat(run.text("pairs.0.p_method")).isEqualTo("exact");
        assertThat(pairs(rows + "|C,0,200|C,1,3", "").text("pairs.0.p_method")).isEqualTo("exact");
        assertThat(pairs(rows + "|C,0,200|C,1,3", "--p asymptotic").err())
                .contains("pairs: The asymptotic p-value may be far off");
    }

    @Test
    void aControlThatComesFirstTurnsAOneSidedPairRound() throws IOException {
        Run run = Run.of(
                "compare --group g --value v --count n --pairs A --alternative greater --json",
                file("t.csv", "g,v,n|A,0,3|B,1,3"));
        // One of the C(6, 3) orders.
        assertThat(run.number("pairs.0.p_value")).isCloseTo(0.05, within(1e-12));
        assertThat(run.number("tests.0.p_value")).isCloseTo(1, within(1e-12));
    }

    @Tag("study")
    @Test
    void manyPairsShareDrawsAndTheRareOnesGetTheirOwn() throws IOException {
        String rows = IntStream.range(1, 13)
                .mapToObj(k -> "|" + k + ",0,6|" + k + ",1," + k % 2)
                .collect(Collectors.joining("", "g,v,n|0,1,9", ""));
        Run run = pairs(rows, "");
        assertThat(run.text("pairs.77.p_method")).isEqualTo("monte-carlo");
        assertThat(run.text("pairs.1.p_method")).isEqualTo("exact");
    }

    @Test
    void anAllTiedOrSeparatedGroupStillHasAnInterval() throws IOException {
        // R's binom.test(0, 30) allows a rate of 0.1157, which is above the other group's.
        assertThat(pairs("g,v,n|A,0,30|B,0,885|B,1,115", "").number("pairs.0.superiority_interval.1"))
                .isGreaterThan(0.5);
        Run apart = pairs("g,v,n|A,1,10|B,0,10", "");
        // R's binom.test(10, 10) reaches down to 0.6915.
        assertThat(apart.number("pairs.0.superiority_interval.0")).isBetween(0.5, 0.6915);
        assertThat(apart.number("pairs.0.superiority_interval.1")).isEqualTo(1);
    }
}
