package io.binrank.permutation.tail;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.Examples;
import io.binrank.InputException;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The study behind the coverage figure in docs/validation.md. It prints the figure. */
@Tag("slow")
class TailCoverageTest {
    private static final int TABLES_OF_A_KIND = 10;
    private static final int SEEDS = 5;

    @Test
    void intervalsCoverTheExactValueAtAboutTheirRate() {
        // The allowance for uneven weights was fitted to the tables of seed 1, so these are others.
        Random random = new Random(2);
        List<Double> errors = new ArrayList<>();
        int covered = 0;
        int doubted = 0;
        for (int kind = 0; kind < 8 * TABLES_OF_A_KIND; kind++) {
            RankTest test =
                    RankTest.of(kind % 5 == 4 ? Scores.NORMAL : Scores.WILCOXON).on(Workers.threads(2));
            Known known = find(random, 2 + kind % 4, kind / 4 % 2 == 1, test);
            for (int seed = 0; seed < SEEDS; seed++) {
                TestResult tail =
                        test.with(PValue.tail()).withSeed(seed + 100L * kind).test(known.table);
                double[] interval = tail.pInterval().orElseThrow();
                covered += interval[0] <= known.p * (1 + 1e-9) && known.p <= interval[1] * (1 + 1e-9) ? 1 : 0;
                doubted += tail.warnings().isEmpty() ? 0 : 1;
                errors.add(Math.abs(tail.pValue() / known.p - 1));
            }
        }
        errors.sort(null);
        System.out.printf(
                "FIGURE far tail: %d of %d intervals cover; %d runs warn; median error %.1f%%, greatest %.1f%%%n",
                covered,
                errors.size(),
                doubted,
                100 * errors.get(errors.size() / 2),
                100 * errors.get(errors.size() - 1));
        // At a true rate of 99%, fewer than 97.5% of 400 would happen about once in 400.
        assertThat((double) covered / errors.size()).isGreaterThanOrEqualTo(0.975);
    }

    @Test
    void theIntervalAllowsForHeavyWeightsThatWereNotDrawn() {
        CountTable separated = Examples.table("15 0 / 15 1 / 0 15 / 12 3 / 0 15");
        RankTest test = RankTest.of(Scores.WILCOXON).on(Workers.threads(2));
        double[] interval = test.with(PValue.tail())
                .withSeed(1100)
                .test(separated)
                .pInterval()
                .orElseThrow();
        assertThat(test.with(PValue.exact()).test(separated).pValue()).isBetween(interval[0], interval[1]);
    }

    private record Known(CountTable table, double p) {}

    /** Draws tables until one has an exact p-value from 1e-40 to 1e-6 that is quick to get. */
    private static Known find(Random random, int groups, boolean skewed, RankTest test) {
        while (true) {
            int levels = 2 + random.nextInt(groups == 2 ? 6 : groups == 3 ? 3 : 2);
            double size = (groups == 2 ? 90 : groups == 3 ? 40 : groups == 4 ? 24 : 14) * (0.6 + random.nextDouble());
            long[][] counts = new long[groups][levels];
            for (int k = 0; k < groups; k++) {
                double shift = 5 * random.nextGaussian() / levels - (skewed ? 1.5 : 0);
                double[] shares = new double[levels];
                Arrays.setAll(shares, j -> Math.exp(shift * j));
                double records = skewed ? Math.max(3, 5 * size * Math.pow(0.3, k)) : size;
                for (int j = 0; j < levels; j++) {
                    counts[k][j] = Math.round(
                            records * shares[j] / Arrays.stream(shares).sum() + random.nextDouble() - 0.49);
                }
            }
            CountTable table = CountTable.of(counts);
            if (Arrays.stream(table.levelTotals()).anyMatch(n -> n == 0)
                    || Arrays.stream(table.groupTotals()).anyMatch(n -> n == 0)) {
                continue;
            }
            try {
                double p = test.with(PValue.exact(1e9)).test(table).pValue();
                if (p >= 1e-40 && p <= 1e-6) {
                    return new Known(table, p);
                }
            } catch (InputException tooLarge) {
                assertThat(tooLarge).hasMessageContaining("out of reach");
            }
        }
    }
}
