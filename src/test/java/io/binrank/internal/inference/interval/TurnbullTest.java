package io.binrank.internal.inference.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties of the fit, the scores and the influence, on seeded random tables. */
class TurnbullTest {
    private static final int TABLES = Integer.getInteger("binrank.tables", 300);

    private static boolean holds(Interval outer, Interval inner) {
        return !outer.isBelow(inner) && !inner.isBelow(outer);
    }

    /** The conditions of Kuhn and Tucker, by brute force at every end and just beside it. */
    private static void assertOptimal(CountTable table) {
        long[] counts = table.levelTotals();
        EstimatedDistribution fit = Turnbull.fit(table, counts).distribution();
        List<Interval> sets = table.intervals();
        double[] mass = Vectors.of(
                sets.size(),
                j -> Vectors.sum(
                        fit.masses().length,
                        s -> holds(sets.get(j), fit.intervals().get(s)) ? fit.masses()[s] : 0));
        ToDoubleFunction<Interval> gradient =
                at -> Vectors.sum(sets.size(), j -> holds(sets.get(j), at) ? counts[j] / mass[j] : 0) / table.total();
        assertThat(fit.intervals().stream()
                        .mapToDouble(gradient)
                        .map(own -> Math.abs(own - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(2e-10);
        assertThat(sets.stream()
                        .flatMapToDouble(set -> DoubleStream.of(set.low(), set.high()))
                        .filter(Double::isFinite)
                        .distinct()
                        .flatMap(end -> DoubleStream.of(Math.nextDown(end), end, Math.nextUp(end)))
                        .map(point -> gradient.applyAsDouble(Interval.point(point)))
                        .max()
                        .orElseThrow())
                .isLessThan(1 + 2e-10);
    }

    private static void assertOptimalWithCountsSpanning(int decades, int seed) {
        Random random = new Random(seed);
        int steps = 3 + random.nextInt(60);
        CountTable table =
                IntervalTables.of(new int[] {5 + random.nextInt(100)}, k -> IntervalTables.mixed(random, steps));
        long[][] counts = table.counts();
        Arrays.setAll(counts[0], j -> (long) (counts[0][j] * Math.pow(10, decades * random.nextDouble())));
        if (table.overlaps()) {
            assertOptimal(IntervalTables.with(table, counts));
        }
    }

    @Test
    void theFitIsOptimalWhateverTheSizesOfTheCounts() {
        IntStream.range(0, TABLES).forEach(seed -> assertOptimalWithCountsSpanning(seed % 3 * 6, seed));
    }

    @ParameterizedTest
    @ValueSource(ints = {2018, 3476, 6897})
    void theFitConvergesWhereDroppingMassesTogetherGoesInCircles(int seed) {
        assertOptimalWithCountsSpanning(9, seed);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.003, 0.05, 1})
    void theFitIsOptimalForManyDistinctIntervals(double gap) {
        Random random = new Random(1);
        assertOptimal(IntervalTables.of(new int[] {1500}, k -> IntervalTables.visits(random, gap)));
    }

    @Test
    void conjugateGradientsSolveWhatTheBandCannot() {
        Random random = new Random(2);
        int columns = 20_000;
        int[] from = IntStream.range(0, 2 * columns)
                .map(j -> j < columns ? j : random.nextInt(columns - 500))
                .toArray();
        int[] to = IntStream.range(0, from.length)
                .map(j -> from[j] + 1 + (j < columns ? 0 : random.nextInt(500)))
                .toArray();
        Runs edges = new Runs(from, to, columns);
        double[] weights = random.doubles(from.length, 0.1, 10).toArray();
        double[] known = Vectors.of(columns + 1, i -> i == 0 || i == columns ? 0 : random.nextGaussian());
        double[] right = edges.atEnds(Vectors.of(from.length, j -> weights[j] * (known[to[j]] - known[from[j]])));
        assertThat(new Information(edges, weights).solve(right)).containsExactly(known, within(1e-9));
    }

    @Test
    void aFitThatHasNotConvergedGivesNoNumber() {
        Random random = new Random(1);
        CountTable table = IntervalTables.of(new int[] {500}, k -> IntervalTables.visits(random, 1));
        Runs held = InnermostIntervals.of(table.intervals()).held();
        double[] shares = Arrays.stream(table.levelTotals())
                .mapToDouble(n -> (double) n / table.total())
                .toArray();
        assertThat(new MassSearch(held, shares).run(1)).isEmpty();
        assertThat(new MassSearch(held, shares).run(500)).isPresent();
    }

    @Test
    void detectionLimitsGiveTheReversedKaplanMeierEstimate() {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            CountTable table = IntervalTables.of(
                    new int[] {60}, k -> IntervalTables.censored(random.nextInt(30), 3 + random.nextInt(20)));
            EstimatedDistribution fit = Turnbull.fit(table, table.levelTotals()).distribution();
            // The product-limit formula, from the top: at risk at x are the records known to be at or below x.
            double atOrBelow = 1;
            for (int j = table.levels().size() - 1;
                    j >= 0 && table.intervals().get(j).isPoint();
                    j--) {
                Interval value = table.intervals().get(j);
                double atRisk = Vectors.sum(
                        table.levels().size(),
                        i -> table.intervals().get(i).high() <= value.high() ? table.count(0, i) : 0);
                double mass = atOrBelow * table.count(0, j) / atRisk;
                assertThat(fit.masses()[fit.intervals().indexOf(value)]).isCloseTo(mass, within(1e-12));
                atOrBelow -= mass;
            }
        }
    }

    @Test
    void levelsThatDoNotOverlapGetTheirUsualScores() {
        CountTable table = CountTable.of(new long[] {1, 40, 9, 0, 3_000_000}, new long[] {0, 7, 3_000_050, 2, 1});
        for (Scores scores : Scores.builtIn()) {
            IntervalScores fitted = new IntervalScores(Turnbull.fit(table, table.levelTotals()), scores, table);
            table.sum(
                    0,
                    (level, sums) -> assertThat(fitted.of((int) level.index()))
                            .isCloseTo(scores.of(level, table.total()), within(1e-7)));
        }
    }

    private static TestResult test(Scores scores, Covariance covariance, CountTable table) {
        return RankTest.of(scores).with(covariance).with(PValue.asymptotic()).test(table);
    }

    private static double[] centredSums(Scores scores, CountTable table) {
        LinearRankTest.Details details = (LinearRankTest.Details)
                test(scores, Covariance.PERMUTATION, table).observed().details();
        return Vectors.plus(details.t(), -1, details.expected());
    }

    /** V as its definition has it, with each record's influence from central differences of the refitted sums. */
    private static double[][] byDifferences(Scores scores, CountTable table) {
        long step = table.total() / 1_000_000;
        int groups = table.groups().size();
        double[][] v = new double[groups][groups];
        for (int k = 0; k < groups; k++) {
            for (int j = 0; j < table.levels().size(); j++) {
                if (table.count(k, j) > 0) {
                    long[][] counts = table.counts();
                    counts[k][j] += step;
                    double[] more = centredSums(scores, IntervalTables.with(table, counts));
                    counts[k][j] -= 2 * step;
                    double[] psi = Vectors.scaled(
                            Vectors.plus(more, -1, centredSums(scores, IntervalTables.with(table, counts))),
                            0.5 / step);
                    for (int l = 0; l < groups; l++) {
                        v[l] = Vectors.plus(v[l], table.count(k, j) * psi[l], psi);
                    }
                }
            }
        }
        return v;
    }

    @Test
    void theInfluenceIsThatOfFiniteDifferences() {
        for (int seed = 0; seed < 24; seed++) {
            Random random = new Random(seed);
            boolean ordered = seed >= 16;
            CountTable small = IntervalTables.of(
                    new int[] {9, 14, 6},
                    k -> ordered ? IntervalTables.censored(random.nextInt(6), 0) : IntervalTables.mixed(random, 8));
            // Uneven counts keep the fit away from the borders between supports, where it has no derivative.
            long[][] counts = small.counts();
            Arrays.stream(counts)
                    .forEach(row -> Arrays.setAll(row, j -> (long) (row[j] * 1e9 * (1 + random.nextDouble()))));
            CountTable table = IntervalTables.with(small, counts);
            Scores scores = seed == 23
                    ? Scores.custom(random.doubles(table.levels().size()).toArray())
                    : Scores.builtIn().get(seed % 8);
            double[][] expected = byDifferences(scores, table);
            double[][] found =
                    test(scores, Covariance.ROBUST, table).covariance().orElseThrow();
            for (int l = 0; l < found.length; l++) {
                assertThat(found[l])
                        .as("%s, seed %d", scores, seed)
                        .containsExactly(expected[l], within(1e-5 * expected[l][l]));
            }
        }
    }

    @Test
    void exactPValuesAreThoseOfRefittingEverySplit() {
        Random random = new Random(5);
        List<double[]> records =
                Stream.generate(() -> IntervalTables.mixed(random, 6)).limit(9).toList();
        IntFunction<CountTable> split = members -> {
            Iterator<double[]> ordered = IntStream.range(0, 9)
                    .boxed()
                    .sorted(Comparator.comparing(i -> ~members >> i & 1))
                    .map(records::get)
                    .iterator();
            return IntervalTables.of(new int[] {4, 5}, k -> ordered.next());
        };
        for (Covariance covariance : List.of(Covariance.ROBUST, Covariance.PERMUTATION)) {
            double observed = test(Scores.SAVAGE, covariance, split.apply(15)).statistic();
            long reached = IntStream.range(0, 512)
                    .filter(members -> Integer.bitCount(members) == 4)
                    .filter(members -> test(Scores.SAVAGE, covariance, split.apply(members))
                                    .statistic()
                            >= observed - 1e-9)
                    .count();
            assertThat(RankTest.of(Scores.SAVAGE)
                            .with(covariance)
                            .with(PValue.exact())
                            .test(split.apply(15))
                            .pValue())
                    .isCloseTo(reached / 126.0, within(1e-12));
        }
    }

    @Test
    void theRobustLimitIsInDoubtInManyTinyStrataButNotInOneOfTheirSize() {
        Random random = new Random(3);
        IntFunction<double[]> record =
                k -> IntervalTables.censored(2 * Math.exp(random.nextGaussian()), random.nextBoolean() ? 0.5 : 3.5);
        RankTest test = RankTest.of(Scores.WILCOXON).with(PValue.asymptotic());
        List<CountTable> tiny = IntervalTables.ofStrata(200, new int[] {2, 2}, record);
        assertThat(test.with(Covariance.ROBUST).test(tiny).warnings())
                .anyMatch(text -> text.contains("asymptotic p-value may be far off"));
        assertThat(test.test(tiny).warnings()).isEmpty();
        assertThat(test.with(Covariance.ROBUST)
                        .test(IntervalTables.of(new int[] {400, 400}, record))
                        .warnings())
                .isEmpty();
    }
}
