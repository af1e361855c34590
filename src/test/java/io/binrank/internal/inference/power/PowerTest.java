package io.binrank.internal.inference.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.Run;
import io.binrank.inference.Density;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Tails;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PowerTest {
    private static Run power(String flags) {
        return Run.of("power --json", flags);
    }

    /** scipy.stats.ncx2.sf. */
    @ParameterizedTest
    @CsvSource({
        "5.99, 2, 5.5, 0.5450522779438797",
        "3.84, 1, 0.001, 0.05015814131672839",
        "200, 3, 1, 1.3422713368850748e-38",
        "1e4, 10, 1e4, 0.5179466442926387",
        "1002000, 5, 1e6, 0.1592605735519675",
        "2100, 1999, 150, 0.7635196613720465",
        "30, 1, 100, 0.9999969482861685",
        "6, 2, 1e15, 1",
        "5.991464547107979, 2, 0, 0.05"
    })
    void theNoncentralChiSquareAgreesWithSciPy(double x, double df, double noncentrality, double expected) {
        assertThat(Tails.noncentralChiSquareTail(x, df, noncentrality)).isCloseTo(expected, withinPercentage(1e-8));
    }

    @Test
    void powerAgreesWithSciPyInAnyUnits() {
        Run run = power(
                "--location 25 --scale 10 --cuts 15,25,35 --sizes 200,300,100 --shifts 0,1.5,3 --simulate 100000");
        assertThat(run.number("/noncentrality")).isCloseTo(5.544442798443848, within(1e-10));
        assertThat(run.number("/power")).isCloseTo(0.5484935134193529, within(1e-10));
        assertThat(run.number("/grouping_efficiency")).isCloseTo(0.8824467547699297, within(1e-12));
        // NumPy, from 2,000,000 multinomial tables.
        assertThat(run.number("/simulated_power")).isCloseTo(0.5441, within(0.006));
    }

    /** Pitman efficiencies in closed form: 3/pi, 2/pi, 3/4, 3/4 and 3/4. */
    @ParameterizedTest
    @CsvSource({
        "normal, normal, wilcoxon, 0.9549296586",
        "normal, normal, median, 0.6366197724",
        "logistic, wilcoxon, laplace, 0.75",
        "laplace, laplace, wilcoxon, 0.75",
        "extreme-value, savage, wilcoxon, 0.75"
    })
    void ungroupedEfficienciesAreTheClassicalOnes(String density, String best, String other, double efficiency) {
        Run run = power("--density " + density);
        assertThat(run.text("/best_test")).isEqualTo(best);
        assertThat(run.number("/relative_efficiency." + other)).isCloseTo(efficiency, within(2e-6));
    }

    @Test
    void theBestCutsAreKnownOnes() {
        assertThat(power("--best-cuts 2").number("/grouping_efficiency")).isCloseTo(2 / Math.PI, within(1e-12));
        // Max (1960), table I.
        assertThat(power("--best-cuts 8 --location 10 --scale 2").number("/cuts.6"))
                .isCloseTo(10 + 2 * 1.748, within(1e-3));
        // For the logistic density, d equally likely levels are best, and keep 1 - 1/d^2.
        assertThat(power("--density logistic --best-cuts 5").number("/grouping_efficiency"))
                .isCloseTo(0.96, within(1e-12));
        assertThat(power("--density laplace --best-cuts 3").number("/grouping_efficiency"))
                .isCloseTo(1, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(Density.class)
    void noNearbyCutsAreBetter(Density density) {
        GroupedDensity best = GroupedDensity.optimal(density, 5);
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            assertThat(new GroupedDensity(
                                    density,
                                    Arrays.stream(best.cuts())
                                            .map(cut -> cut + 0.02 * random.nextGaussian())
                                            .toArray())
                            .efficiency())
                    .isLessThanOrEqualTo(best.efficiency() + 1e-12);
        }
    }

    @Test
    void theSizesForATargetAreTheLeastThatReachIt() {
        String plan = "--cuts=-1,0,1 --shifts 0,0.3 --sizes ";
        Run run = power(plan + "1,2 --target-power 0.9");
        long first = (long) run.number("/sizes.0");
        assertThat(run.number("/sizes.1")).isEqualTo(2.0 * first);
        assertThat(run.number("/power")).isGreaterThanOrEqualTo(0.9);
        assertThat(power(plan + (first - 1) + "," + 2 * (first - 1)).number("/power"))
                .isLessThan(0.9);
    }

    @Test
    void aTableOfTwoLevelsIsTheTestOfTwoProportions() {
        // (0.1)^2 / (0.45 * 0.55 * 2 / 400).
        assertThat(power("--probabilities 0.5,0.5/0.4,0.6 --sizes 400").number("/noncentrality"))
                .isCloseTo(0.01 / (0.2475 / 200), within(1e-9));
        assertThat(power("--probabilities 0.5,0.5/0.4,0.6 --sizes 400 --alternative greater")
                        .number("/power"))
                .isLessThan(0.001);
    }

    @Test
    void theSpreadTestFollowsJhasFormulas() {
        Run run = power("--test spread --scale-ratio 1.5 --sizes 100 --window 25");
        // With one quantile e = m, so the power is 1 - Phi((z - 5/3) / sqrt(13/18)).
        assertThat(run.number("/efficiency_against_f")).isCloseTo(25 * 2 / 200.0, within(1e-12));
        assertThat(run.number("/power"))
                .isCloseTo(
                        NormalDistribution.of(0, 1)
                                .survivalProbability((1.6448536269514722 - 5 / 3.0) / Math.sqrt(13 / 18.0)),
                        within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--shifts 0,1|--sizes",
                "--sizes 10|--shifts",
                "--shifts 0,1,2 --sizes 5,5|each of the 3",
                "--shifts 0,0 --target-power 0.8|cannot see",
                "--probabilities 0.5,0.2/0.5,0.5 --sizes 5|adding up to 1",
                "--cuts 1,2 --best-cuts 3|in place of",
                "--cuts 50,60|one level",
                "--test pearson|no test",
                "--test spread --scale-ratio 2 --sizes 10|do not fit",
                "--scale 0|above 0"
            })
    void anIncompletePlanIsRefused(String flags, String message) {
        power(flags).refused(message);
    }

    @ParameterizedTest
    @CsvSource({"40, 0.3", "1000, 0.01", "100000, 0.5", "1000000000000000, 0.2"})
    void binomialDrawsHaveTheirMoments(long trials, double p) {
        UniformRandomProvider random = RandomStreams.forBlock(1, trials);
        double[] z = DoubleStream.generate(
                        () -> (Binomials.draw(random, trials, p) - trials * p) / Math.sqrt(trials * p * (1 - p)))
                .limit(40_000)
                .toArray();
        // Each bound is over four standard errors.
        assertThat(Arrays.stream(z).average().orElseThrow()).isCloseTo(0, within(0.02));
        assertThat(Arrays.stream(z).map(x -> x * x).average().orElseThrow()).isCloseTo(1, within(0.03));
    }
}
