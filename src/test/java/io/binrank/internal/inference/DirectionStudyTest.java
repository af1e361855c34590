package io.binrank.internal.inference;

import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.CompareSpec;
import io.binrank.api.ComparisonResult;
import io.binrank.api.IntervalEstimate;
import io.binrank.inference.Adjustment;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.RankTest;
import io.binrank.internal.inference.interval.IntervalTables;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The intervals of effects and the tests of pairs, when groups differ in spread alone or not at all. A rate of 5% has a standard error of 0.5 points. */
@Tag("study")
class DirectionStudyTest {
    private static final int STUDIES = 2_000;

    /** Each group is symmetric about zero, or all are alike, so every true effect is 1/2. For the power, the first group is shifted. */
    private record Setting(
            String name, int strata, int[] sizes, double[] spreads, DoubleUnaryOperator report, double shift) {
        List<CountTable> draw(Random random, double by) {
            return IntervalTables.ofStrata(strata, sizes, k -> {
                double value = report.applyAsDouble(spreads[k] * random.nextGaussian() + (k == 0 ? by : 0)) + 0.0;
                return new double[] {value, value};
            });
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static Setting setting(String name, int strata, int[] sizes, double shift, double... spreads) {
        return new Setting(name, strata, sizes, spreads, value -> Math.rint(10 * value), shift);
    }

    static Stream<Setting> settings() {
        return Stream.of(
                setting("8 and 8", 1, new int[] {8, 8}, 1.5, 1, 1),
                setting("30 wide, 300 narrow", 1, new int[] {30, 300}, 1.5, 3, 1),
                setting("100 wide, 100 narrow", 1, new int[] {100, 100}, 1, 4, 1),
                setting("60 and 60 wide, 1,000 narrow", 1, new int[] {60, 60, 1000}, 2, 5, 5, 1),
                setting("four alike, of 40", 1, new int[] {40, 40, 40, 40}, 0.6, 1, 1, 1, 1),
                setting("5 strata of 10 wide, 40 narrow", 5, new int[] {10, 40}, 1.2, 3, 1),
                setting("60 matched pairs", 60, new int[] {1, 1}, 0.5, 1, 1),
                setting("40 sets of 1 wide, 4 narrow", 40, new int[] {1, 4}, 1.4, 3, 1),
                setting("6 sets of 1 wide, 4 narrow", 6, new int[] {1, 4}, 12, 6, 1),
                setting("10 sets of 1 wide, 4 narrow", 10, new int[] {1, 4}, 8, 6, 1),
                setting("40 sets of 2 wide, 2 narrow", 40, new int[] {2, 2}, 1.2, 5, 1),
                new Setting(
                        "30 and 1,000, 3% high",
                        1, new int[] {30, 1000}, new double[] {1, 1}, value -> Simulation.if1(value > 1.881), 1),
                new Setting(
                        "200 matched pairs, 3% high",
                        200, new int[] {1, 1}, new double[] {1, 1}, value -> Simulation.if1(value > 1.881), 0.6));
    }

    private static ComparisonResult.Analysis analyse(List<CountTable> strata, PairTest test, PValue method, long seed) {
        return CompareSpec.of(RankTest.of(Scores.WILCOXON).with(method).withSeed(seed))
                .withAllPairs(Adjustment.NONE)
                .withPairTest(test)
                .test(strata);
    }

    private static double excludesHalf(ComparisonResult.Analysis analysis) {
        return Simulation.if1(analysis.estimates().get(0).effect().flatMap(IntervalEstimate::interval).stream()
                .anyMatch(ends -> ends[0] > 0.5 || ends[1] < 0.5));
    }

    private static double firstPair(ComparisonResult.Analysis analysis) {
        return analysis.pairs().isEmpty() ? 1 : analysis.pairs().get(0).pValue().orElse(1);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void effectsCoverAndTheStudentisedPairHoldsItsSize(Setting setting) {
        double[] rates = Simulation.means(STUDIES, random -> {
            List<CountTable> same = setting.draw(random, 0);
            ComparisonResult.Analysis dunn = analyse(same, PairTest.DUNN, PValue.asymptotic(), 1);
            ComparisonResult.Analysis apart =
                    analyse(setting.draw(random, setting.shift), PairTest.DUNN, PValue.asymptotic(), 1);
            return DoubleStream.concat(
                            DoubleStream.of(
                                    excludesHalf(dunn),
                                    excludesHalf(apart),
                                    Simulation.if1(firstPair(dunn) <= 0.05),
                                    Simulation.if1(dunn.warnings().stream().anyMatch(text -> text.contains("Dunn")))),
                            Simulation.atBothLevels(firstPair(
                                    analyse(same, PairTest.BRUNNER_MUNZEL, PValue.monteCarlo(199), random.nextLong()))))
                    .toArray();
        });
        Simulation.print(setting.name + " | " + setting.shift, rates);
        assertThat(rates[0]).as("misses of the effect").isLessThan(most(0.065, STUDIES));
        assertThat(rates[1]).as("power of its interval").isGreaterThan(least(0.3, STUDIES));
        assertThat(rates[4]).as("size of Brunner and Munzel's test").isLessThan(most(0.07, STUDIES));
    }
}
