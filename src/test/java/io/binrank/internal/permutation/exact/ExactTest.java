package io.binrank.internal.permutation.exact;

import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactTest {
    private static final double ALPHA = 0.1;

    enum Kind {
        QUADRATIC,
        ONE_SIDED,
        TWO_SIDED
    }

    enum Scoring {
        MIDRANKS,
        /** Thirds and sevenths, whose sums tie in exact arithmetic but not in doubles. */
        FRACTIONS,
        /** Multiples of the root of 2 and of 1, so that some sums tie and no lattice holds them. */
        IRRATIONAL
    }

    @Provide
    Arbitrary<CountTable> tables() {
        return Examples.tables(4, 5, 10);
    }

    @net.jqwik.api.Tag("slow")
    @Property(seed = "1", tries = 1500)
    void everyAlgorithmAgreesWithBruteForce(
            @ForAll("tables") CountTable table, @ForAll Kind kind, @ForAll Scoring scoring, @ForAll long seed) {
        Random random = new Random(seed);
        double[] scores = centred(table, scores(table, scoring, random));
        double[] slopes =
                random.ints(table.groups().size(), -2, 3).asDoubleStream().toArray();
        slopes[0] = slopes[1] + (random.nextBoolean() ? 1 : -1);
        PermutationProblem problem = problem(table, scores, kind, slopes);
        ToDoubleFunction<long[][]> statistic = counts -> {
            double[] sums = Arrays.stream(counts)
                    .mapToDouble(row -> BruteForce.weighted(row, scores))
                    .toArray();
            return kind == Kind.QUADRATIC
                    ? IntStream.range(0, sums.length)
                            .mapToDouble(k ->
                                    sums[k] * sums[k] / Arrays.stream(counts[k]).sum())
                            .sum()
                    : Math.pow(Vectors.dot(slopes, sums), kind == Kind.TWO_SIDED ? 2 : 1);
        };
        NavigableMap<Double, Double> truth = BruteForce.distribution(table.counts(), statistic);
        double observed = statistic.applyAsDouble(table.counts());
        for (Enumerator sweep : List.of(
                new FullEnumerator(problem, 1), MeetInTheMiddle.of(problem).orElseThrow())) {
            check(
                    new CriticalValueSearch(problem, sweep, ALPHA, Workers.callingThread()).byCollecting(),
                    truth,
                    observed);
            check(
                    new CriticalValueSearch(problem, new InParts(sweep), ALPHA, Workers.callingThread()).byBracketing(),
                    truth,
                    observed);
        }
        Optional<NetworkAlgorithm> network = NetworkAlgorithm.of(problem, 1e10);
        assertThat(network.isPresent() || scoring == Scoring.IRRATIONAL).isTrue();
        network.ifPresent(planned -> check(summary(problem, planned), truth, observed));
    }

    /** Equal groups are kept sorted, which can move a large sum to a place that never held one before. */
    @ParameterizedTest
    @ValueSource(strings = {"1 0 0 0 / 0 1 0 0 / 0 0 1 0 / 0 0 0 1", "1 1 0 0 0 / 0 1 1 0 0 / 0 0 1 1 0 / 1 0 0 0 1"})
    void equalGroupsKeepTheirSumsApart(String rows) {
        everyAlgorithmAgreesWithBruteForce(table(rows), Kind.QUADRATIC, Scoring.MIDRANKS, 0);
    }

    /** Makes a sweep seem large, so that it is divided. */
    private record InParts(Enumerator sweep) implements Enumerator {
        @Override
        public double steps() {
            return 1e5;
        }

        @Override
        public TailSums run(TailSums.Query query, int part, int parts) {
            TailSums all = TailSums.empty(query);
            for (int third = 0; third < 3; third++) {
                all.add(sweep.run(query, third, 3));
            }
            return all;
        }
    }

    private static void check(ExactResult result, NavigableMap<Double, Double> truth, double observed) {
        double p = BruteForce.tail(truth, observed);
        assertThat(result.p().value()).isCloseTo(p, within(1e-12));
        assertThat(result.midP().value()).isCloseTo((p + BruteForce.tail(truth, observed + 3e-9)) / 2, within(1e-12));
        Optional<Double> critical = truth.keySet().stream()
                .filter(value -> BruteForce.tail(truth, value) <= ALPHA + 1e-13)
                .findFirst();
        assertThat(result.critical() != null).isEqualTo(critical.isPresent());
        critical.ifPresent(value -> {
            assertThat(result.critical().value()).isCloseTo(value, within(1e-9));
            assertThat(result.critical().level()).isCloseTo(BruteForce.tail(truth, value), within(1e-12));
        });
        if (result.distribution() != null) {
            assertThat(result.distribution().size()).isEqualTo(truth.size());
            int bin = 0;
            for (Map.Entry<Double, Double> atom : truth.entrySet()) {
                assertThat(result.distribution().probability(bin++)).isCloseTo(atom.getValue(), within(1e-12));
            }
        }
    }

    /** Too many tables to collect, so the search has to close in. The network shares none of its code. */
    @Tag("study")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "9 7 6 5 3 / 6 7 6 5 6 / 3 4 6 8 9",
                "7 5 2 1 / 3 4 4 4 / 3 4 4 4 / 2 2 5 6",
                "30 25 20 18 15 9 / 20 22 21 25 20 17"
            })
    void theSearchFindsTheNetworksCriticalValue(String rows) {
        CountTable table = table(rows);
        PermutationProblem problem =
                problem(table, centred(table, BruteForce.midranks(table.counts())), Kind.QUADRATIC, new double[0]);
        ExactResult expected =
                summary(problem, NetworkAlgorithm.of(problem, 1e11).orElseThrow());
        Enumerator sweep = MeetInTheMiddle.of(problem).orElseThrow();
        ExactResult found = new CriticalValueSearch(problem, sweep, ALPHA, Workers.threads(2)).byBracketing();
        assertThat(found.p().value()).isCloseTo(expected.p().value(), withinPercentage(1e-9));
        assertThat(found.critical().value()).isCloseTo(expected.critical().value(), withinPercentage(1e-9));
        assertThat(found.critical().level()).isCloseTo(expected.critical().level(), withinPercentage(1e-9));
        assertThat(new CriticalValueSearch(problem, sweep, ALPHA, Workers.callingThread()).byBracketing())
                .isEqualTo(found);
    }

    /** The first two from a visit of every table in C; the third from R coin's exact wilcox_test. */
    @Tag("study")
    @ParameterizedTest
    @CsvSource({
        "9 6 3 2 / 5 6 5 4 / 2 5 6 7, 0.0143573852189481",
        "14 12 10 8 6 / 10 11 10 10 9 / 6 7 10 12 15, 0.00932320229985028",
        "60 55 50 45 40 30 20 / 45 50 48 50 45 35 27, 0.041523706799788"
    })
    void knownPValues(String rows, double p) {
        assertThat(exact(table(rows)).pValue()).isCloseTo(p, withinPercentage(1e-8));
    }

    @Test
    void aPValueBelowTheRangeOfADoubleIsSummedInLogarithms() {
        // Closed form: 2 / C(2000, 1000), whose logarithm Python's math.comb gives.
        assertThat(exact(table("1000 0 / 0 1000")).log10P()).isCloseTo(Math.log10(2) - 600.3113621048075, within(1e-9));
    }

    @Test
    void twoUntiedGroupsKeepTheirFarthestTail() {
        long[][] apart = new long[2][240];
        IntStream.range(0, 240).forEach(j -> apart[j / 120][j] = 1);
        // Closed form: 2 / C(240, 120), by Python's math.comb.
        assertThat(exact(CountTable.of(apart)).pValue()).isCloseTo(2.2001332500149066e-71, withinPercentage(1e-9));
    }

    @Test
    void aSmallGroupBesideATrillionRecords() {
        // All but binomial: two of the 2^5 equally likely splits are this uneven.
        assertThat(exact(table("5 0 / 499999999995 500000000000")).pValue())
                .isCloseTo(2.0 / 32, withinPercentage(1e-7));
    }

    private static TestResult exact(CountTable table) {
        return RankTest.of(Scores.WILCOXON)
                .with(PValue.exact())
                .on(Workers.threads(2))
                .test(table);
    }

    private static ExactResult summary(PermutationProblem problem, NetworkAlgorithm network) {
        return ExactResult.of(network.run(), problem, ALPHA);
    }

    private static double[] scores(CountTable table, Scoring scoring, Random random) {
        double[] scores = BruteForce.midranks(table.counts());
        for (int j = 0; j < scores.length && scoring != Scoring.MIDRANKS; j++) {
            scores[j] = scoring == Scoring.FRACTIONS
                    ? j / 3.0 + random.nextInt(3) / 7.0
                    : j + Math.sqrt(2) * random.nextInt(2);
        }
        return scores;
    }

    private static double[] centred(CountTable table, double[] scores) {
        double mean = BruteForce.weighted(table.levelTotals(), scores) / table.total();
        return Arrays.stream(scores).map(score -> score - mean).toArray();
    }

    private static PermutationProblem problem(CountTable table, double[] scores, Kind kind, double[] slopes) {
        FlatTables tables = FlatTables.of(List.of(table));
        QuadraticForm form = kind == Kind.QUADRATIC
                ? new QuadraticForm.Diagonal(Arrays.stream(table.groupTotals())
                        .mapToDouble(n -> 1.0 / n)
                        .toArray())
                : new QuadraticForm.Projected(new double[][] {slopes}, kind == Kind.TWO_SIDED);
        return new PermutationProblem(tables, new ScoreStatistic(tables.strata(), new double[][] {scores}, form));
    }
}
