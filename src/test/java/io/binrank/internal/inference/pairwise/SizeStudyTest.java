package io.binrank.internal.inference.pairwise;

import static io.binrank.internal.inference.Simulation.if1;
import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Run;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.PairTest;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How often each test rejects a true null hypothesis at 5%. With 4,000 studies the standard error is 0.35 points. */
@Tag("study")
class SizeStudyTest {
    private static final int STUDIES = 4_000;
    private static final PValue PERMUTED = PValue.monteCarlo(999);

    /** Whether the permutation p-value rejects, and whether the asymptotic one does. */
    private static double[] rejections(RankTest test, Random random, List<CountTable> strata) {
        TestResult result = test.with(PERMUTED).withSeed(random.nextLong()).test(strata);
        return new double[] {
            if1(result.pValue() <= 0.05 + 1e-12),
            if1(result.observed().asymptoticP().value() <= 0.05)
        };
    }

    private static double[] holdsItsSize(String title, Function<Random, double[]> study) {
        double[] sizes = Simulation.means(STUDIES, study);
        Simulation.print(title, sizes);
        assertThat(sizes[0]).isBetween(least(0.036, STUDIES), most(0.062, STUDIES));
        return sizes;
    }

    private static CountTable banded(Random random, double shift, int... sizes) {
        long[][] counts = new long[sizes.length][5];
        for (int k = 0; k < sizes.length; k++) {
            for (int i = 0; i < sizes[k]; i++) {
                counts[k][(int) Math.max(0, Math.min(4, 2.5 + shift + random.nextGaussian()))]++;
            }
        }
        return CountTable.of(counts);
    }

    @Test
    void strataRemoveConfounding() {
        double[] sizes = holdsItsSize("stratified: permutation, asymptotic, strata ignored", random -> {
            List<CountTable> strata =
                    List.of(banded(random, -1, 30, 15, 5), banded(random, 0, 15, 20, 15), banded(random, 1, 5, 15, 30));
            RankTest test = RankTest.of(Scores.WILCOXON);
            double[] within = rejections(test, random, strata);
            CountTable pooled = strata.stream().reduce(CountTable::plus).orElseThrow();
            return new double[] {
                within[0],
                within[1],
                if1(test.with(PValue.asymptotic()).test(pooled).pValue() <= 0.05)
            };
        });
        assertThat(sizes[2]).as("ignoring the strata fails the bound").isGreaterThan(most(0.062, STUDIES));
    }

    private static List<PairResult> pairs(CountTable table, Adjustment adjustment, Random random) {
        return new PairwiseComparisons(null, adjustment, PairTest.DUNN)
                .of(
                        new InformativeStrata(StratifiedTable.of(List.of(table))),
                        Scores.WILCOXON,
                        TestSettings.DEFAULT.with(PERMUTED).withSeed(random.nextLong()),
                        Optional.empty(),
                        "",
                        Workers.callingThread())
                .pairs();
    }

    @Test
    void maxTHoldsTheFamilyWiseError() {
        double[] sizes = holdsItsSize("family-wise error: max-t, holm, none", random -> {
            CountTable table = banded(random, 0, 10, 20, 30, 40, 50);
            return Stream.of(Adjustment.MAX_T, Adjustment.HOLM, Adjustment.NONE)
                    .mapToDouble(adjustment -> if1(pairs(table, adjustment, random).stream()
                            .anyMatch(pair -> Objects.requireNonNullElse(pair.adjusted(), pair.p())
                                            .value()
                                    <= 0.05 + 1e-12)))
                    .toArray();
        });
        assertThat(sizes[2]).as("unadjusted pairs fail the bound").isGreaterThan(most(0.062, STUDIES));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 50})
    void testsForZerosHoldTheirSize(int size) {
        Map.of("sugiura-v", RankTest.sugiuraV(), "sugiura-h", RankTest.sugiuraH(), "bhapkar", RankTest.bhapkar())
                .forEach((name, test) -> holdsItsSize(
                        name + ", 3 x " + size + ": permutation, asymptotic",
                        random -> rejections(
                                test,
                                random,
                                List.of(Simulation.table(
                                        new int[] {size, size, size},
                                        k -> random.nextInt(5) < 2 ? 0 : random.nextExponential())))));
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 200})
    void theSpreadTestHoldsItsSize(int size) {
        RankTest test = RankTest.spread(new double[] {0.5}).with(Alternative.GREATER);
        holdsItsSize(
                "spread, 2 x " + size + ": permutation, asymptotic",
                random -> rejections(
                        test, random, List.of(Simulation.table(new int[] {size, size}, k -> random.nextGaussian()))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"normal", "logistic", "laplace", "extreme-value"})
    void predictedPowerIsNearSimulatedPower(String density) {
        Run run = Run.of(
                "power --json --cuts=-1,0,1 --shifts 0,0.15,0.3 --sizes 200 --simulate 20000 --density", density);
        double simulated = run.number("/simulated_power");
        Simulation.print(
                density + ": formula, from levels, simulated",
                run.number("/power"),
                run.number("/power_from_levels"),
                simulated);
        assertThat(run.number("/power_from_levels")).isCloseTo(simulated, within(0.015));
        // The formula is of first order, which is not enough for a cut on the Laplace density's peak. A warning must
        // say so.
        assertThat(run.err().contains("small shifts")).isEqualTo(Math.abs(run.number("/power") - simulated) > 0.02);
    }
}
