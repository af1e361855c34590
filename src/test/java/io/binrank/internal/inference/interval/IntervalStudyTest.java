package io.binrank.internal.inference.interval;

import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Size and power on lognormal values with two limits, bands or visits. With 2,000 studies the standard error is 0.5 points at the 5% level,
 * and 0.16 at the 0.5% level. The bounds on a size are about four of those.
 */
@Tag("study")
class IntervalStudyTest {
    private static final int STUDIES = 2_000;
    private static final double[][] BANDS = {{5, 10}, {3.5, 5, 10}, {3.5, 10}};

    /** The values that 3% and 7% of all lie above. */
    private static final double TOP_3 = 2 * Math.exp(1.881);

    private static final double TOP_7 = 2 * Math.exp(1.476);

    private static final Reporting CROSSING =
            (value, k, random) -> k == 0 ? band(value, 2, 4, 8) : band(value, 1.4, 4, 6);

    private static final Reporting ONE_VISIT =
            (value, k, random) -> band(value, Math.ceil(20 * random.nextDouble()) * (k == 0 ? 0.15 : 0.4));

    /** How a group reports a value, as a lower and an upper end. */
    private interface Reporting {
        double[] of(double value, int group, Random random);
    }

    /** For the power, the logarithms of the last group are shifted. */
    private record Setting(String name, RankTest test, int strata, int[] sizes, Reporting reporting, double shift) {
        Setting(String name, int strata, int[] sizes, Reporting reporting, double shift) {
            this(name, RankTest.of(Scores.WILCOXON), strata, sizes, reporting, shift);
        }

        List<CountTable> draw(Random random, double by) {
            return IntervalTables.ofStrata(
                    strata,
                    sizes,
                    k -> reporting.of(
                            2 * Math.exp(random.nextGaussian() + (k == sizes.length - 1 ? by : 0)), k, random));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** Each group's share of records at the high limit. Values have one decimal, as laboratories give them. */
    private static Reporting limits(double low, double high, double... atHigh) {
        return (value, k, random) ->
                IntervalTables.censored(Math.floor(10 * value) / 10, random.nextDouble() < atHigh[k] ? high : low);
    }

    private static double[] band(double value, double... cuts) {
        int level = (int) Arrays.stream(cuts).filter(cut -> cut <= value).count();
        return new double[] {
            level == 0 ? Double.NEGATIVE_INFINITY : cuts[level - 1],
            level == cuts.length ? Double.POSITIVE_INFINITY : cuts[level]
        };
    }

    private static int[] sizes(int... sizes) {
        return sizes;
    }

    static Stream<Setting> settings() {
        Reporting rare = limits(0.5, TOP_3, 0, 1);
        Reporting visits = (value, k, random) -> {
            double start = random.nextInt(4) / 4.0 + 0.25;
            return band(value, Vectors.of(k == 0 ? 8 : 3, i -> (start + i) * (k == 0 ? 1 : 2.5)));
        };
        return Stream.of(
                new Setting("half in both; 30 and 30", 1, sizes(30, 30), limits(0.5, 3.5, 0.5, 0.5), 0.6),
                new Setting("half in both; 8 and 40", 1, sizes(8, 40), limits(0.5, 3.5, 0.5, 0.5), 0.8),
                new Setting("90% of 1,000; none of 60", 1, sizes(1000, 60), limits(0.5, 3.5, 0.9, 0), 0.35),
                new Setting("none of 1,000; 90% of 60", 1, sizes(1000, 60), limits(0.5, 3.5, 0, 0.9), 0.35),
                new Setting(
                        "three sets of bands; 500, 100 and 50",
                        1,
                        sizes(500, 100, 50),
                        (value, k, random) -> band(value, BANDS[k]),
                        0.5),
                new Setting("3% above the high limit: none of 1,000; all of 30", 1, sizes(1000, 30), rare, 0.9),
                new Setting("the same: all of 1,000; none of 30", 1, sizes(1000, 30), limits(0.5, TOP_3, 1, 0), 0.9),
                new Setting(
                        "7% above the low limit: 10% of 30; 90% of 30",
                        1, sizes(30, 30), limits(TOP_7, 2 * TOP_7, 0.1, 0.9), 1.5),
                new Setting("visits 1 and 2.5 apart; 40 and 40", 1, sizes(40, 40), visits, 0.6),
                new Setting("one visit each, on two schedules; 80 and 20", 1, sizes(80, 20), ONE_VISIT, 1.2),
                new Setting("bands that cross; 30 and 10", 1, sizes(30, 10), CROSSING, 0.9),
                new Setting(
                        "savage: 3% above; none of 1,000; all of 30",
                        RankTest.of(Scores.SAVAGE), 1, sizes(1000, 30), rare, 0.9),
                new Setting(
                        "trend: 3% above; none of 500; half of 100; all of 30",
                        RankTest.trend(), 1, sizes(500, 100, 30), limits(0.5, TOP_3, 0, 0.5, 1), 1.1),
                new Setting("60 strata: half in both; 1 and 1", 60, sizes(1, 1), limits(0.5, 3.5, 0.5, 0.5), 0.6),
                new Setting("60 strata: none of 1; all of 1", 60, sizes(1, 1), limits(0.5, 3.5, 0, 1), 0.6),
                new Setting("40 strata: half in both; 2 and 2", 40, sizes(2, 2), limits(0.5, 3.5, 0.5, 0.5), 0.45),
                new Setting("30 strata: 90% of 4; none of 1", 30, sizes(4, 1), limits(0.5, 3.5, 0.9, 0), 0.5),
                new Setting("10 strata, 3% above: none of 50; all of 3", 10, sizes(50, 3), rare, 0.9));
    }

    static Stream<Setting> crossing() {

        return Stream.of(
                new Setting("bands that cross; 100 sets of 1 and 3", 100, sizes(1, 3), CROSSING, 0),
                new Setting("bands that cross; 30 strata of 10 and 10", 30, sizes(10, 10), CROSSING, 0),
                new Setting("bands that cross; 6 strata of 40 and 40", 6, sizes(40, 40), CROSSING, 0),
                new Setting("one visit each; 10 strata of 80 and 20", 10, sizes(80, 20), ONE_VISIT, 0),
                new Setting("one visit each; 2 strata of 80 and 20", 2, sizes(80, 20), ONE_VISIT, 0),
                new Setting(
                        "one visit each, on one schedule; 10 strata of 20 and 20",
                        10,
                        sizes(20, 20),
                        (value, k, random) -> ONE_VISIT.of(value, 0, random),
                        0));
    }

    /** It prints the shares that are undefined, that warn of the strata, and that reject without that warning. */
    @ParameterizedTest
    @MethodSource("crossing")
    void smallStrataOfIntervalsThatCrossSeldomRejectUnwarned(Setting setting) {
        double[] rates = Simulation.means(200, random -> {
            Optional<TestResult> found = result(setting.test.with(PValue.asymptotic()), setting.draw(random, 0));
            boolean warns =
                    found.stream().flatMap(one -> one.warnings().stream()).anyMatch(text -> text.contains("cross"));
            return new double[] {
                Simulation.if1(found.isEmpty()),
                Simulation.if1(warns),
                Simulation.if1(
                        !warns && found.filter(one -> one.pValue() <= 0.05).isPresent())
            };
        });
        Simulation.print(setting.name, rates);
        assertThat(rates[2]).isLessThan(most(0.11, 200));
    }

    private static Optional<TestResult> result(RankTest test, List<CountTable> strata) {
        try {
            return Optional.of(test.test(strata));
        } catch (UndefinedTestException e) {
            return Optional.empty();
        }
    }

    private static DoubleStream rejects(RankTest test, List<CountTable> strata) {
        return Simulation.atBothLevels(
                result(test, strata).map(TestResult::pValue).orElse(1.0));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void theDefaultHoldsItsSizeAndTheOthersWarnWhereTheyDoNot(Setting setting) {
        double[] rates = Simulation.means(STUDIES, random -> {
            RankTest bootstrap = setting.test.with(PValue.monteCarlo(399)).withSeed(random.nextLong());
            RankTest asymptotic = setting.test.with(PValue.asymptotic());
            List<CountTable> same = setting.draw(random, 0);
            Optional<TestResult> robust =
                    result(bootstrap.with(PValue.monteCarlo(199)).with(Covariance.ROBUST), same);
            return Stream.of(
                            rejects(bootstrap, same),
                            rejects(bootstrap, setting.draw(random, setting.shift))
                                    .limit(1),
                            rejects(asymptotic, same),
                            Simulation.atBothLevels(
                                    robust.map(TestResult::pValue).orElse(1.0)),
                            DoubleStream.of(Simulation.if1(robust.stream()
                                    .noneMatch(one -> one.warnings().isEmpty()))),
                            rejects(asymptotic.with(Covariance.PERMUTATION), same)
                                    .limit(1))
                    .flatMapToDouble(some -> some)
                    .toArray();
        });
        Simulation.print(setting.name + " | " + setting.shift, rates);
        assertThat(rates[0]).as("size at 5%").isLessThan(most(0.07, STUDIES));
        assertThat(rates[1]).as("size at 0.5%").isLessThan(most(0.012, STUDIES));
        assertThat(rates[2]).as("power").isGreaterThan(least(0.35, STUDIES));
        assertThat((rates[5] > least(0.03, STUDIES)
                                && rates[5] < most(0.075, STUDIES)
                                && rates[6] < most(0.012, STUDIES))
                        || rates[7] > least(0.9, STUDIES))
                .as("the permuted robust statistic holds its size, or warns")
                .isTrue();
    }
}
