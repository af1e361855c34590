package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.inference.PValue;
import io.binrank.internal.inference.pvalue.TailWarnings;
import io.binrank.internal.permutation.tail.FarTailEstimator;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.internal.permutation.tail.TailStoppingRule;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The far tail of {@code auto} on tables whose exact p-value is known. It prints the figures of docs/validation.md. The exact
 * method, which {@code auto} would take for many of these tables, is passed by.
 */
@Tag("study")
class TailCoverageTest {
    private static final long SEED = 30_000;

    /** All the tables take a quarter of an hour, so a share of them is taken at even steps. */
    private static final int STEP = (int) Math.round(1 / Simulation.SHARE);

    /** The exact values are differences of log-factorials of up to 10^7, which lose this much. */
    private static final double ROUNDING = 1e-6;

    private static int tablesRun;
    private static int missesInAll;

    /**
     * The 95th percentile of the misses of so many 99% intervals: 1 of 34, 2 of 46, 3 of 100, and 8 of 406. A share of a family may
     * hold the one miss that the whole family is allowed.
     */
    private static int mostMisses(int tables) {
        return Math.max(1, BinomialDistribution.of(tables, 0.01).inverseCumulativeProbability(0.95));
    }

    /** One miss in a small family is no evidence, but one in each family is. */
    @AfterAll
    static void theFamiliesTogetherCover() {
        assertThat(missesInAll).as("misses in all %d tables", tablesRun).isLessThanOrEqualTo(mostMisses(tablesRun));
    }

    @ParameterizedTest
    @EnumSource(HardTables.class)
    void intervalsCoverAndNoEstimateIsFarOffWithoutAWarning(HardTables family) {
        int all = family == HardTables.MODERATE_EFFECTS ? 100 : 34;
        int tables = (all + STEP - 1) / STEP;
        int covered = 0;
        int warned = 0;
        double[] errors = new double[tables];
        double[] reaches = new double[tables];
        for (int index = 0; index < tables; index++) {
            HardTables.Case known = family.table(SEED, STEP * index);
            TailResult found = new FarTailEstimator(known.problem(), SEED + STEP * index)
                    .estimate(TailStoppingRule.QUICK, Workers.threads(2))
                    .orElseThrow();
            TailEstimate estimate = found.estimate();
            double outside = Math.max(
                    estimate.interval().get(0).log() - known.logP(),
                    known.logP() - estimate.interval().get(1).log());
            boolean warns = !TailWarnings.of(found, PValue.Method.AUTO).isEmpty();
            covered += outside <= ROUNDING ? 1 : 0;
            warned += warns ? 1 : 0;
            errors[index] = Math.abs(estimate.p().log() - known.logP());
            reaches[index] = estimate.logHalfWidth();
            assertThat(warns || errors[index] < Math.log(3))
                    .as("%s %d is within a factor of 3, or warns: %s", family, STEP * index, found)
                    .isTrue();
        }
        Arrays.sort(errors);
        Arrays.sort(reaches);
        System.out.printf(
                Locale.ROOT,
                "FIGURE far tail, %s: %d of %d cover | %d warn | median interval x%.2f | median error x%.2f | greatest x%.2f%n",
                family,
                covered,
                tables,
                warned,
                Math.exp(reaches[tables / 2]),
                Math.exp(errors[tables / 2]),
                Math.exp(errors[tables - 1]));
        tablesRun += tables;
        missesInAll += tables - covered;
        assertThat(tables - covered).as("misses in %d tables", tables).isLessThanOrEqualTo(mostMisses(tables));
    }
}
