package io.binrank.internal.inference.pairwise;

import static io.binrank.internal.inference.Simulation.if1;
import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.Adjustment;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.inference.paired.PairedTest;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import io.binrank.table.ResponseTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every test and interval with tiny, lopsided and heavily tied groups. With 4,000 studies a size has a standard error of 0.35 points. */
@Tag("study")
class UnfriendlyStudyTest {
    private static final int STUDIES = 4_000;
    private static final PValue PERMUTED = PValue.monteCarlo(199);

    /** A test holds its level if it rejects 3% to 6.5% of true nulls. */
    private static final double LEAST = least(0.03, STUDIES);

    private static final double MOST = most(0.065, STUDIES);

    private static int[] sizes(String text) {
        return Arrays.stream(text.split(" ")).mapToInt(Integer::parseInt).toArray();
    }

    /** So large a share of zeros, and the rest in so many equally likely levels, or untied for 0. */
    private static double value(Random random, double zeros, int levels) {
        return random.nextDouble() < zeros ? 0 : levels == 0 ? random.nextExponential() : 1 + random.nextInt(levels);
    }

    /** Whether the permutation p-value rejects; whether the asymptotic one does; whether that warns; whether it is defined. */
    private static double[] outcome(Function<PValue, TestResult> test) {
        try {
            TestResult limit = test.apply(PValue.asymptotic());
            return new double[] {
                if1(test.apply(PERMUTED).pValue() <= 0.05 + 1e-12),
                if1(limit.pValue() <= 0.05),
                if1(limit.warnings().stream().anyMatch(warning -> warning.contains("asymptotic p-value"))),
                1
            };
        } catch (UndefinedTestException e) {
            return new double[4];
        }
    }

    /** Holds each test to its level, or to a warning, and prints the range over the tests. */
    private static void check(String title, Map<String, BiFunction<Random, PValue, TestResult>> tests) {
        List<double[]> rates = new ArrayList<>();
        tests.forEach((name, test) -> {
            double[] means = Simulation.means(STUDIES, random -> {
                long seed = random.nextLong();
                return outcome(method -> test.apply(new Random(seed), method));
            });
            double[] own = {means[0] / means[3], means[1] / means[3], means[2] / means[3]};
            rates.add(own);
            Simulation.print("  " + title + ", " + name + ": permutation, asymptotic, warns", own);
        });
        System.out.println("FIGURE " + title + ": permutation " + range(rates, 0) + " | asymptotic " + range(rates, 1)
                + " | with no warning in most studies "
                + range(rates.stream().filter(own -> own[2] < 0.5).toList(), 1));
        for (double[] own : rates) {
            assertThat(own[0]).isLessThanOrEqualTo(most(0.062, STUDIES));
            assertThat((own[1] >= LEAST && own[1] <= MOST) || own[2] >= least(0.9, STUDIES))
                    .as("%s holds its level or warns: %s", title, Arrays.toString(own))
                    .isTrue();
        }
    }

    private static String range(List<double[]> rates, int column) {
        List<Double> sorted = rates.stream()
                .map(own -> 100 * own[column])
                .sorted(Comparator.naturalOrder())
                .toList();
        return sorted.isEmpty()
                ? "none"
                : String.format(
                        Locale.ROOT,
                        "%.1f%% to %.1f%% (%d tests)",
                        sorted.get(0),
                        sorted.get(sorted.size() - 1),
                        sorted.size());
    }

    @ParameterizedTest
    @CsvSource({
        "3 3 3, 0, 0",
        "5 5, 0, 0",
        "3 60, 0, 0",
        "20 20, 0, 0",
        "20 20 20, 0, 0",
        "5 1000, 0.985, 1",
        "10 10 500, 0.9, 3",
        "30 30 30, 0.9, 3",
        "60 600, 0.7, 3",
        "200 200 200, 0.9, 3"
    })
    void testsOfGroups(String sizes, double zeros, int levels) {
        Map<String, RankTest> all = new LinkedHashMap<>();
        Scores.builtIn().forEach(scores -> all.put(scores.name(), RankTest.of(scores)));
        all.put("pearson", RankTest.pearson());
        all.put("trend", RankTest.trend());
        all.put("jonckheere", RankTest.jonckheere());
        all.put("sugiura-v", RankTest.sugiuraV());
        all.put("sugiura-h", RankTest.sugiuraH());
        all.put("bhapkar", RankTest.bhapkar());
        Map<String, BiFunction<Random, PValue, TestResult>> tests = new LinkedHashMap<>();
        all.forEach((name, test) -> tests.put(
                name,
                (random, method) -> test.with(method)
                        .withSeed(random.nextLong())
                        .test(Simulation.table(sizes(sizes), k -> value(random, zeros, levels)))));
        check("groups of " + sizes + ", zeros " + zeros + ", levels " + levels, tests);
    }

    @ParameterizedTest
    @CsvSource({"6, 0, 0", "15, 0, 0", "40, 0.9, 2", "60, 0, 0", "150, 0.7, 2"})
    void pairedTests(int records, double zeros, int levels) {
        Map<String, BiFunction<Random, PValue, TestResult>> tests = new LinkedHashMap<>();
        Map<String, PairedTest> all = new LinkedHashMap<>();
        all.put("signed-rank", PairedTest.signedRank());
        all.put("sign", PairedTest.sign());
        all.put("signed-normal", PairedTest.signedNormal());
        all.put("symmetry", PairedTest.symmetry());
        all.put("friedman", PairedTest.friedman());
        all.put("aligned", PairedTest.aligned());
        all.forEach((name, test) -> tests.put(name, (random, method) -> {
            int responses = name.equals("friedman") || name.equals("aligned") ? 3 : 2;
            ResponseTable.Builder table = ResponseTable.builder(Arrays.copyOf(new String[] {"x", "y", "z"}, responses));
            for (int i = 0; i < records; i++) {
                table.add(
                        "all",
                        IntStream.range(0, responses)
                                .mapToDouble(j -> value(random, zeros, levels))
                                .toArray());
            }
            return test.with(method)
                    .withSeed(random.nextLong())
                    .test(table.build())
                    .values()
                    .iterator()
                    .next();
        }));
        check("paired, " + records + " records, zeros " + zeros + ", levels " + levels, tests);
    }

    private static PairResult firstPair(List<CountTable> strata, PValue method, long seed) {
        return new PairwiseComparisons(null, Adjustment.NONE, PairTest.DUNN)
                .of(
                        new InformativeStrata(StratifiedTable.of(strata)),
                        Scores.WILCOXON,
                        TestSettings.DEFAULT.with(method).withSeed(seed),
                        Optional.empty(),
                        "",
                        Workers.callingThread())
                .pairs()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({"3 3 3, 0, 0", "5 1000 50, 0.985, 1", "10 500 10, 0.9, 1", "30 30 30, 0.9, 1", "200 2000 50, 0.9, 1"})
    void pairsHoldTheirLevel(String sizes, double zeros, int levels) {
        double[] means = Simulation.means(STUDIES, random -> {
            List<CountTable> table = List.of(Simulation.table(sizes(sizes), k -> value(random, zeros, levels)));
            try {
                return new double[] {
                    if1(firstPair(table, PValue.auto(), random.nextLong()).p().value() <= 0.05),
                    if1(firstPair(table, PValue.asymptotic(), 1).p().value() <= 0.05)
                };
            } catch (UndefinedTestException allTied) {
                return new double[2];
            }
        });
        Simulation.print("first pair of " + sizes + ", zeros " + zeros + ": auto, asymptotic", means);
        assertThat(means[0]).isLessThanOrEqualTo(MOST);
    }

    /** Closed forms: Phi(shift / sqrt 2) for normal values, and 1/2 + (p - q) / 2 for two levels. */
    @ParameterizedTest
    @CsvSource({
        "3 3, 1",
        "5 5, 1",
        "10 10, 1",
        "5 1000, 1",
        "30 1000, 1",
        "15 30, 1",
        "200 100, 1",
        "2 3, 10",
        "10 40, 4"
    })
    void theSuperiorityIntervalCoversOnAGrid(String sizes, int strata) {
        List<double[]> coverages = new ArrayList<>();
        for (double shift : new double[] {0, 1, 2, 3, 4}) {
            double truth = 1 - Math.exp(Tails.logNormalTail(shift / Math.sqrt(1 + 9)));
            coverages.add(coverage(
                    sizes,
                    strata,
                    truth,
                    (random, k) -> k == 0 ? shift + 3 * random.nextGaussian() : random.nextGaussian()));
            truth = 1 - Math.exp(Tails.logNormalTail(shift / Math.sqrt(2)));
            coverages.add(coverage(sizes, strata, truth, (random, k) -> (k == 0 ? shift : 0) + random.nextGaussian()));
        }
        for (double p : new double[] {0.02, 0.1, 0.3, 0.5, 0.9}) {
            for (double q : new double[] {0.015, 0.1, 0.5}) {
                coverages.add(coverage(
                        sizes, strata, 0.5 + (p - q) / 2, (random, k) -> if1(random.nextDouble() < (k == 0 ? p : q))));
            }
        }
        System.out.println("FIGURE superiority, " + sizes + " in " + strata + " strata: " + range(coverages, 0));
        assertThat(coverages).allMatch(coverage -> coverage[0] >= least(0.93, STUDIES));
    }

    private static double[] coverage(
            String sizes, int strata, double truth, BiFunction<Random, Integer, Double> value) {
        return Simulation.means(STUDIES, random -> {
            Estimate found = Placements.of(
                            IntStream.range(0, strata)
                                    .<OrderedCounts>mapToObj(
                                            s -> Simulation.table(sizes(sizes), k -> value.apply(random, k)))
                                    .toList(),
                            List.<int[]>of(new int[] {0, 1}))
                    .get(0)
                    .superiority(0.05);
            return new double[] {if1(found.low() <= truth && truth <= found.high())};
        });
    }
}
