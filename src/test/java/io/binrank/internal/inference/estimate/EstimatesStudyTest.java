package io.binrank.internal.inference.estimate;

import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.CompareSpec;
import io.binrank.api.ComparisonResult;
import io.binrank.api.IntervalEstimate;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.inference.Simulation;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coverage of shares, ratios and shifts, and the size of the tests that centre each group. */
@Tag("study")
class EstimatesStudyTest {
    private static final RankTest WILCOXON = RankTest.of(Scores.WILCOXON).with(PValue.asymptotic());

    /** An interval that is not given misleads nobody, and so counts as covering. */
    private static double covers(Optional<IntervalEstimate> estimate, double truth) {
        return Simulation.if1(estimate.flatMap(IntervalEstimate::interval)
                .map(ends -> ends[0] <= truth && truth <= ends[1])
                .orElse(true));
    }

    private static ComparisonResult.Analysis study(int a, int b, int strata, IntToDoubleFunction value) {
        CountTable all = Simulation.table(
                IntStream.range(0, 2 * strata).map(k -> k % 2 == 0 ? a : b).toArray(), k -> value.applyAsDouble(k % 2));
        List<CountTable> tables = IntStream.range(0, strata)
                .mapToObj(s -> CountTable.of(
                        List.of("a", "b"), all.levels(), Arrays.copyOfRange(all.counts(), 2 * s, 2 * s + 2)))
                .toList();
        return CompareSpec.of(WILCOXON).withAllPairs().withThresholds(1).test(tables);
    }

    /** The shares are 10% and 5%, and then 60% and 30%. The values are normal and shifted by 1, and then rounded to whole numbers; last, a's spread is tripled. */
    @ParameterizedTest
    @CsvSource({"4, 4, 1", "10, 10, 1", "5, 200, 1", "200, 5, 1", "60, 60, 1", "200, 400, 1", "3, 4, 10"})
    void intervalsCover(int a, int b, int strata) {
        double[] rates = Simulation.means(
                4_000,
                random -> DoubleStream.concat(
                                DoubleStream.of(0.1, 0.6).flatMap(share -> {
                                    ComparisonResult.Analysis found = study(
                                            a, b, strata, k -> Simulation.if1(random.nextDouble() < share / (1 + k)));
                                    return DoubleStream.of(
                                            covers(found.estimates().get(0).share(1), share),
                                            covers(
                                                    found.pairs().stream()
                                                            .findFirst()
                                                            .flatMap(pair -> pair.shareRatio(1)),
                                                    2));
                                }),
                                Stream.<IntToDoubleFunction>of(
                                                k -> random.nextGaussian() - k,
                                                k -> Math.rint(random.nextGaussian()) - k,
                                                k -> (3 - 2 * k) * random.nextGaussian() - k)
                                        .mapToDouble(value -> covers(
                                                study(a, b, strata, value).pairs().stream()
                                                        .findFirst()
                                                        .flatMap(ComparisonResult.Pair::shift),
                                                1)))
                        .toArray());
        Simulation.print(a + " and " + b + " in " + strata, rates);
        assertThat(Arrays.stream(rates, 0, 6).boxed()).allMatch(rate -> rate > least(0.9, 4_000));
    }

    /** Three groups whose medians differ. A number is the shape of a gamma distribution. A test whose size is half again its level must mostly warn. */
    @ParameterizedTest
    @CsvSource({
        "3, normal",
        "10, normal",
        "50, normal",
        "300, normal",
        "300, 100",
        "300, 16",
        "300, 4",
        "10, lognormal",
        "300, lognormal",
        "10, rounded",
        "300, rounded",
        "50, coarse",
        "300, coarse"
    })
    void testsOfSpreadHoldTheirSizeOrWarn(int size, String law) {
        double[] rates = Simulation.means(2_000, random -> {
            CountTable table = Simulation.table(
                    new int[] {size, size, size},
                    k -> k
                            + switch (law) {
                                case "normal" -> random.nextGaussian();
                                case "lognormal" -> Math.exp(random.nextGaussian());
                                case "rounded" -> Math.rint(2 * random.nextGaussian() + 0.5);
                                case "coarse" -> new double[] {0, 0, 1, 1, 1, 2, 3, 3, 3, 3}[random.nextInt(10)];
                                default ->
                                    -random.doubles(Integer.parseInt(law))
                                            .map(Math::log)
                                            .sum();
                            });
            return Stream.of(RankTest.fligner(Ties.MIDRANKS), RankTest.conover(Ties.MIDRANKS))
                    .map(test -> test.with(PValue.asymptotic()).test(table))
                    .flatMapToDouble(result -> DoubleStream.of(
                            Simulation.if1(result.pValue() <= 0.05),
                            Simulation.if1(
                                    result.warnings().stream().anyMatch(warning -> warning.contains("by any method")))))
                    .toArray();
        });
        Simulation.print(size + " " + law, rates);
        for (int test = 0; test < 4; test += 2) {
            assertThat(rates[test] < most(0.075, 2_000) || rates[test + 1] > least(0.9, 2_000))
                    .as("size %s, warnings %s", rates[test], rates[test + 1])
                    .isTrue();
        }
    }
}
