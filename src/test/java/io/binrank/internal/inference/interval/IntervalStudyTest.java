package io.binrank.internal.inference.interval;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.Covariance;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Simulation;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Size and power on lognormal values, with limits of 0.5 and 3.5 or with bands. With 2,000 studies the standard error is 0.5 points. */
@Tag("slow")
class IntervalStudyTest {
    private static final int STUDIES = 2_000;
    private static final double LOW = 0.5;
    private static final double HIGH = 3.5;
    private static final double[][] BANDS = {{5, 10}, {3.5, 5, 10}, {3.5, 10}};
    private static final RankTest WILCOXON = RankTest.of(Scores.WILCOXON).with(PValue.asymptotic());

    private record Setting(String name, int strata, int[] sizes, double[] atHighLimit, double shift) {
        Setting(String name, int first, double ofFirst, int second, double ofSecond, double shift) {
            this(name, 1, new int[] {first, second}, new double[] {ofFirst, ofSecond}, shift);
        }

        /** The strata as they are reported, and as they are after recoding to the highest limit or the common bands. */
        List<List<CountTable>> draw(Random random, double by) {
            List<double[]> recoded = new ArrayList<>();
            List<CountTable> reported = IntervalTables.ofStrata(strata, sizes, k -> {
                double value = 2 * Math.exp(random.nextGaussian() + (k == sizes.length - 1 ? by : 0));
                boolean banded = atHighLimit.length == 0;
                recoded.add(banded ? band(value, new double[] {10}) : IntervalTables.censored(value, HIGH));
                return banded
                        ? band(value, BANDS[k])
                        : IntervalTables.censored(value, random.nextDouble() < atHighLimit[k] ? HIGH : LOW);
            });
            Iterator<double[]> again = recoded.iterator();
            return List.of(reported, IntervalTables.ofStrata(strata, sizes, k -> again.next()));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Setting> settings() {
        return Stream.of(
                new Setting("half in both; 30 and 30", 30, 0.5, 30, 0.5, 0.6),
                new Setting("half in both; 8 and 40", 8, 0.5, 40, 0.5, 0.8),
                new Setting("90% of 1,000; none of 60", 1000, 0.9, 60, 0, 0.35),
                new Setting("80% of 100; none of 15", 100, 0.8, 15, 0, 0.7),
                new Setting("none of 1,000; 90% of 60", 1000, 0, 60, 0.9, 0.35),
                new Setting("all of 200; none of 200", 200, 1, 200, 0, 0.25),
                new Setting("three sets of bands; 500, 100 and 50", 1, new int[] {500, 100, 50}, new double[0], 0.45),
                new Setting("40 strata of 2 and 2; half in both", 40, new int[] {2, 2}, new double[] {0.5, 0.5}, 0.45),
                new Setting("30 strata: 90% of 4; none of 1", 30, new int[] {4, 1}, new double[] {0.9, 0}, 0.5));
    }

    private static double[] band(double value, double[] cuts) {
        int level = (int) Arrays.stream(cuts).filter(cut -> cut <= value).count();
        return new double[] {
            level == 0 ? Double.NEGATIVE_INFINITY : cuts[level - 1],
            level == cuts.length ? Double.POSITIVE_INFINITY : cuts[level]
        };
    }

    private static double rejects(RankTest test, List<CountTable> strata) {
        try {
            return Simulation.if1(test.test(strata).pValue() <= 0.05 + 1e-12);
        } catch (UndefinedTestException e) {
            return 0;
        }
    }

    @ParameterizedTest
    @MethodSource("settings")
    void theRobustTestHoldsItsSize(Setting setting) {
        double[] rates = Simulation.means(STUDIES, random -> {
            RankTest robust = WILCOXON.with(Covariance.ROBUST);
            RankTest permuted = robust.with(PValue.monteCarlo(199)).withSeed(random.nextLong());
            List<CountTable> same = setting.draw(random, 0).get(0);
            List<List<CountTable>> apart = setting.draw(random, setting.shift);
            return new double[] {
                rejects(WILCOXON.with(Covariance.PERMUTATION), same),
                rejects(robust, same),
                rejects(permuted, same),
                rejects(robust, apart.get(0)),
                rejects(WILCOXON, apart.get(1)),
                Simulation.if1(!robust.test(same).warnings().isEmpty())
            };
        });
        Simulation.print(setting.name + " | " + setting.shift, rates);
        assertThat(rates[1] > 0.03 && rates[1] < 0.07 || rates[5] > 0.9)
                .as("the limit holds its size, or warns")
                .isTrue();
        assertThat(rates[2]).isBetween(0.03, 0.075);
    }
}
