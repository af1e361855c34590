package io.binrank.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.table.LevelCursor;
import io.binrank.table.CountTable;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoresTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** The integrals' closed forms in mpmath, at 60 digits. */
    @ParameterizedTest
    @CsvSource({
        "0, 1, 1000000000000, -7.171402473714356, -0.9999999999995, 51.44711470606817",
        "1, 1, 1000000000000, -6.980364630504321, -0.9999999999985, 48.72626122320392",
        "999999999999, 1, 1000000000000, 7.171402473714356, 27.63102111592855, 51.44711470606817",
        "300000000000, 1, 1000000000000, -0.5244005127066027, -0.6433250560605533, 0.2749958977269478",
        "1000000, 10, 1000000000000, -4.753423298384782, -0.9999989999945, 22.5950330536276",
        "100, 1, 1000, -1.278709437654471, -0.8940837229109132, 1.635100511996338",
        "49, 1, 1000, -1.649727630550695, -0.9492328368268509, 2.721609216245187",
        "300, 500, 1000, 0.1354613875845309, -0.1444302434594148, 0.1640958360832413"
    })
    void oneRecordInATrillionKeepsItsDigits(
            long below, long count, long total, double normal, double savage, double klotz) {
        assertThat(score(Scores.NORMAL, below, count, total)).isCloseTo(normal, withinPercentage(1e-10));
        assertThat(score(Scores.SAVAGE, below, count, total)).isCloseTo(savage, withinPercentage(1e-10));
        assertThat(score(Scores.KLOTZ, below, count, total)).isCloseTo(klotz, withinPercentage(1e-10));
    }

    @Property(seed = "1", tries = 60)
    void closedFormsAgreeWithQuadratureOfTheirPhi(
            @ForAll @IntRange(max = 300) int below,
            @ForAll @IntRange(min = 1, max = 300) int count,
            @ForAll @IntRange(max = 300) int above) {
        Map<Scores, Scores.Function> phis = Map.of(
                Scores.WILCOXON, u -> u,
                Scores.NORMAL, NORMAL::inverseCumulativeProbability,
                Scores.LAPLACE, u -> Math.signum(u - 0.5),
                Scores.SAVAGE, u -> -Math.log(1 - u) - 1,
                Scores.MOOD, u -> (u - 0.5) * (u - 0.5),
                Scores.ANSARI, u -> Math.abs(u - 0.5),
                Scores.KLOTZ, u -> Math.pow(NORMAL.inverseCumulativeProbability(u), 2));
        long total = below + count + above;
        phis.forEach((named, phi) -> assertThat(score(named, below, count, total))
                .as(named.name())
                .isCloseTo(score(Scores.integrating("phi", phi), below, count, total), within(1e-9)));
    }

    /** The optimal phi of the logistic density is 2u - 1. */
    @ParameterizedTest
    @CsvSource({"0, 10, 100", "30, 50, 100", "400000000000, 1, 1000000000000"})
    void aDensityGivesItsOptimalScores(long below, long count, long total) {
        Scores logistic = Scores.optimalFor(
                "logistic", x -> Math.exp(-x) / Math.pow(1 + Math.exp(-x), 2), u -> Math.log(u / (1 - u)));
        assertThat(score(logistic, below, count, total)).isCloseTo((2.0 * below + count) / total - 1, within(1e-9));
    }

    @Test
    void aFunctionWithoutAMeanIsRefused() {
        assertThatThrownBy(() -> score(Scores.integrating("pole", u -> 1 / u), 0, 1, 2))
                .hasMessageContaining("no finite mean");
    }

    private static double score(Scores scores, long below, long count, long total) {
        LevelCursor level = new LevelCursor(0, new long[] {below});
        level.add(0, count);
        return scores.of(level, total);
    }

    /** A score function that points the wrong way would reverse every one-sided verdict. */
    @Test
    void everyBuiltInScoreFunctionRisesWithWhatItDetects() {
        CountTable higher = CountTable.of(new long[] {1, 5, 10, 20, 30}, new long[] {30, 20, 10, 5, 1});
        CountTable wider = CountTable.of(new long[] {30, 5, 1, 5, 30}, new long[] {1, 20, 30, 20, 1});
        assertThat(Scores.builtIn())
                .allSatisfy(scores -> assertThat(RankTest.of(scores)
                                .with(PValue.asymptotic())
                                .test(scores.sensitivity() == Scores.Sensitivity.SCALE ? wider : higher)
                                .z()
                                .orElseThrow())
                        .isGreaterThan(3));
    }
}
