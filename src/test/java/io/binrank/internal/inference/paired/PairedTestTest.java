package io.binrank.internal.inference.paired;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.Reference;
import io.binrank.Run;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.inference.paired.PairedTest;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.permutation.Workers;
import io.binrank.table.ResponseTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PairedTestTest extends InFolder {
    private static final String[] CHI_SQUARE = {"statistic", "df", "p_value"};

    private static Run pairs(String responses, String flags) {
        return Run.of(
                "paired --json --group group --value " + responses + "1," + responses + "2",
                flags,
                Reference.FOLDER.resolve("pairs.csv"));
    }

    @ParameterizedTest
    @CsvSource({"x, pratt", "x, drop", "y, pratt", "y, drop"})
    void signedRanksAgreeWithR(String responses, String zeros) {
        String key = "pairs/" + responses + "/wilcoxon_" + zeros + "/";
        Run greater = pairs(responses, "--p exact --alternative greater --zeros " + zeros);
        Reference.check(key + "group_S", Reference.of(greater, "signed-rank", "group", "s"));
        Reference.check(key + "group_z", Reference.of(greater, "signed-rank", "group", "z"));
        Reference.check(key + "group_exact_greater", Reference.of(greater, "signed-rank", "group", "p_value"));
        Reference.check(key + "fisher_greater", Reference.of(greater, "signed-rank", "fisher", CHI_SQUARE));
        Run both = pairs(responses, "--p exact --zeros " + zeros);
        Reference.check(key + "group_exact_two_sided", Reference.of(both, "signed-rank", "group", "p_value"));
        assertThat(Reference.of(both, "signed-rank", "fisher", "p_value")[0])
                .isCloseTo(2 * Reference.value(key + "fisher_greater")[2], within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void weightedSumsAgreeWithR(String responses) {
        String key = "pairs/" + responses + "/";
        Run equal = pairs(responses, "--test signed-rank,sign,signed-normal --alternative greater");
        Reference.check(key + "wilcoxon_pratt/equal_z", Reference.of(equal, "signed-rank", "weighted", "z"));
        Reference.check(
                key + "wilcoxon_pratt/equal_exact_greater", Reference.of(equal, "signed-rank", "weighted", "p_value"));
        Reference.check(key + "normal_pratt/equal_z", Reference.of(equal, "signed-normal", "weighted", "z"));
        Reference.check(key + "sign/equal_exact_greater", Reference.of(equal, "sign", "weighted", "p_value"));
        Run scaled = pairs(
                responses,
                "--weights inverse-scale --alternative greater --p "
                        + (responses.equals("y") ? "exact" : "asymptotic"));
        Reference.check(key + "wilcoxon_pratt/inverse_scale_z", Reference.of(scaled, "signed-rank", "weighted", "z"));
        // The reference's weights add up to 1.
        double[] weights = Reference.of(scaled, "signed-rank", "weighted", "weights");
        Reference.check(
                key + "wilcoxon_pratt/inverse_scale_weights",
                Vectors.scaled(weights, 1 / Arrays.stream(weights).sum()));
        if (responses.equals("y")) {
            Reference.check(
                    key + "wilcoxon_pratt/inverse_scale_exact_greater",
                    Reference.of(scaled, "signed-rank", "weighted", "p_value"));
        }
    }

    @ParameterizedTest
    @CsvSource({"x, greater", "x, less", "x, two-sided", "y, greater", "y, less", "y, two-sided"})
    void symmetryAgreesWithTheReference(String responses, String side) {
        String key = "pairs/" + responses + "/sup_" + side.replace('-', '_') + "/";
        Run run = pairs(responses, "--test symmetry --p exact --alternative " + side);
        Reference.check(key + "group_M", Reference.of(run, "symmetry", "group", "greatest"));
        Reference.check(key + "group_m", Reference.of(run, "symmetry", "group", "m"));
        double[] ps = Reference.of(run, "symmetry", "group", "p_value");
        Reference.check(key + "groups12_exact", ps[0], ps[1]);
        Reference.check(key + "group3_exact", ps[2]);
        double[] pooled =
                Reference.of(run, "symmetry", "pooled", "greatest", "m", "statistic", "p_asymptotic", "p_value");
        // The reference also lists the p-value that would hold without ties, which is the exact one for as many untied
        // differences.
        RandomWalkMaxima untied = new RandomWalkMaxima(
                new long[][] {
                    LongStream.generate(() -> 1).limit((long) pooled[1]).toArray()
                },
                new double[] {1},
                Alternative.valueOf(side.toUpperCase(Locale.ROOT).replace('-', '_')),
                pooled[0]);
        Reference.check(key + "pooled", pooled[0], pooled[1], pooled[2], exact(untied), pooled[3], pooled[4]);
        Reference.check(key + "equal_sum", Reference.of(run, "symmetry", "weighted", "statistic", "p_value"));
        Reference.check(key + "fisher", Reference.of(run, "symmetry", "fisher", CHI_SQUARE));
    }

    private static double exact(IndependentSum law) {
        try {
            return law.exact(1e10, 0.05, Workers.callingThread()).p().value();
        } catch (PermutationNull.InfeasibleException e) {
            throw new AssertionError(e);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "friedman, all",
        "friedman, subsets",
        "friedman, subsets_robust",
        "aligned, all",
        "aligned, subsets",
        "aligned, subsets_robust"
    })
    void blocksAgreeWithR(String test, String kind) {
        String key = "blocks/" + test + "/" + kind + "/";
        String flags = "paired --json --group group --value x1,x2,x3,x4 --test " + test
                + (kind.equals("all") ? "" : " --subsets x1+x2,x3+x4")
                + (kind.equals("subsets") ? " --covariance permutation" : "");
        Run run = Run.of(flags, "--p asymptotic", Reference.FOLDER.resolve("blocks.csv"));
        Reference.check(key + "groups", Reference.of(run, test, "group", "statistic"));
        Reference.check(key + "sum", Reference.of(run, test, "sum", CHI_SQUARE));
        Reference.check(key + "common", Reference.of(run, test, "weighted", CHI_SQUARE));
        Reference.check(key + "fisher", Reference.of(run, test, "fisher", CHI_SQUARE));
        if (kind.equals("all")) {
            Run exact = Run.of(flags, "--p exact --exact-budget 1e9", Reference.FOLDER.resolve("blocks.csv"));
            Reference.check(key + "group1_exact", exact.number("tests.0.p_value"));
            assertThat(exact.text("tests.2.reason")).contains("--p monte-carlo");
        }
    }

    /** The null distribution by its definition: every record's responses in every order, each evaluated asymptotically. */
    @ParameterizedTest
    @CsvSource({"1, 2", "2, 2", "3, 2", "4, 3", "5, 3"})
    void everyScopeAgreesWithAllPermutations(int seed, int responses) {
        Random random = new Random(seed);
        double[][] records = Stream.generate(
                        () -> random.ints(responses, 0, 5).asDoubleStream().toArray())
                .limit(responses == 2 ? 8 : 4)
                .toArray(double[][]::new);
        List<double[]> orders = new WithinRecordPermutations.Pattern(
                        0, IntStream.range(0, responses).asDoubleStream().toArray(), 1)
                .orders();
        IntFunction<ResponseTable> arranged = code -> {
            ResponseTable.Builder table = ResponseTable.builder(
                    IntStream.range(0, responses).mapToObj(j -> "r" + j).toArray(String[]::new));
            for (int i = 0; i < records.length; i++) {
                double[] record = records[i];
                table.add(
                        "g" + i % 2,
                        Arrays.stream(orders.get(code / (int) Math.pow(orders.size(), i) % orders.size()))
                                .map(j -> record[(int) j])
                                .toArray());
            }
            return table.build();
        };
        List<PairedTest> tests = responses > 2
                ? List.of(PairedTest.friedman(), PairedTest.aligned().withWeights(1, 2.5))
                : List.of(
                        PairedTest.signedRank().withInverseScaleWeights(),
                        PairedTest.signedNormal().droppingZeros(),
                        PairedTest.sign(),
                        PairedTest.symmetry().withWeights(2, 1));
        for (PairedTest test : tests) {
            List<Map<String, TestResult>> all = IntStream.range(0, (int) Math.pow(orders.size(), records.length))
                    .mapToObj(code -> test.with(PValue.asymptotic()).test(arranged.apply(code)))
                    .toList();
            Map<String, TestResult> drawn = test.with(PValue.monteCarlo(40_000)).test(arranged.apply(0));
            test.with(PValue.exact()).test(arranged.apply(0)).forEach((scope, result) -> {
                if (!scope.equals("fisher")) {
                    double expected = all.stream()
                                    .filter(other -> Math.abs(other.get(scope).statistic())
                                            >= Math.abs(result.statistic()) - 1e-9)
                                    .count()
                            / (double) all.size();
                    assertThat(result.pValue()).as(result + " " + scope).isCloseTo(expected, within(1e-12));
                    assertThat(drawn.get(scope).pValue())
                            .as(result + " " + scope)
                            .isCloseTo(expected, within(0.012));
                }
            });
        }
    }

    @Test
    void billionsOfRecordsAreDrawnWithoutVisitingThem() {
        ResponseTable.Builder table = ResponseTable.builder("a", "b", "c");
        List<double[]> orders = new WithinRecordPermutations.Pattern(0, new double[] {1, 2, 3}, 1).orders();
        orders.forEach(
                order -> table.addMany("g", 1_000_000_000L + (order[0] == 1 ? 40_000 : 0), order, new boolean[3]));
        TestResult drawn = PairedTest.friedman()
                .with(PValue.monteCarlo(10_000))
                .test(table.build())
                .get("group g");
        // At this size the chi-square limit is exact to many digits.
        assertThat(drawn.pValue()).isCloseTo(Math.exp(-drawn.statistic() / 2), within(0.02));
    }

    /** The sum of two half-normals has the tail 1 - erf(x/2)^2, here by mpmath. */
    @ParameterizedTest
    @CsvSource({
        "1, -0.315971982062, 1e-4",
        "4, -4.67413569097, 1e-3",
        "10, -26.507742365, 0.005",
        "30, -227.589477973, 0.02"
    })
    void theBrownianLimitOfASumHasItsClosedForm(double x, double log, double tolerance) {
        assertThat(new BrownianLimit(new double[] {1, 1}, false).tail(x).log()).isCloseTo(log, within(tolerance));
    }

    @Test
    void differencesAreDecimalAndIncompleteRecordsAreCounted() throws IOException {
        Run run = Run.of("paired --json --value a,b", file("d.csv", "a,b|0.3,0.2|1.0,1.1|5,|NA,2|7,4"));
        // Midranks 1.5, -1.5 and 3, over 4.
        assertThat(run.number("tests.0.details.s.0")).isEqualTo(0.75);
        assertThat(run.text("/rows")).isEqualTo("{'read':5,'used':3,'excluded':{'missing value':2}}");
        assertThat(Decimals.aligned(new double[] {0.1, 0.2, 0.6})).containsExactly(-0.6, -0.3, 0.9);
        assertThat(Decimals.difference(123456789.1234567, 123456789.1234566)).isEqualTo(1e-7);
    }

    @Test
    void labelsServeWhereOrderIsEnough() throws IOException {
        Path words = file("w.csv", "a,b,n|high,low,7|low,mid,1|mid,mid,4");
        // Binomial: 2 (1 + 8) / 256.
        assertThat(Run.of("paired --json --value a,b --count n --levels low,mid,high --test sign", words)
                        .number("tests.0.p_value"))
                .isCloseTo(18 / 256.0, within(1e-14));
        Run.of("paired --value a,b --levels low,mid,high", words).refused("differences", "sign");
        Run.of("paired --value a,b --test sign", words).refused("--levels");
        Path bands = file("b.csv", "a,b|10-19,<5|7,<5|<5,<5");
        assertThat(Run.of("paired --json --value a,b --test sign", bands).text("counts"))
                .isEqualTo("[[2,0,1]]");
        Run.of("paired --value a,b", bands).refused("'10-19'", "needs differences");
        Run.of("paired --value a,b --test sign", file("o.csv", "a,b|<5,3")).refused("overlaps");
    }

    @Test
    void aLimitCapsBothResponses() throws IOException {
        Run run = Run.of("paired --json --value a,b --limit l", file("l.csv", "a,b,l|9,8,5|9,2,5|1,5,9|3,1,"));
        assertThat(run.text("counts")).isEqualTo("[[1,1,1]]");
        assertThat(run.number("tests.0.details.s.0")).isEqualTo((2 - 3) / 4.0);
        assertThat(run.text("/rows.excluded")).isEqualTo("{'missing limit':1}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x1|two responses",
                "x1,x2,x3 --test sign|friedman",
                "x1,x2 --p tail|no far-tail",
                "x1,x2,x3 --subsets x1+x2,x2+x3|share none",
                "x1,x2,x3,x4 --subsets x1+x2,x3+x4 --p exact|--covariance permutation",
                "x1,x2 --group group --weights 1,2|3 groups",
                "x1,x2,x3 --alternative less|no direction"
            })
    void whatDoesNotFitIsRefused(String flags, String message) {
        Run.of("paired --value " + flags, Reference.FOLDER.resolve("blocks.csv"))
                .refused(message);
    }
}
