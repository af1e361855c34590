package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.CompareSpec;
import io.binrank.api.ComparisonResult;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An attack on a withheld table of three groups and two levels. It lists the tables whose z of Dunn's, in closed form, are near the
 * true ones, runs binrank on them, and keeps those for which it publishes the very same figures. The attack fails if it keeps several.
 */
class ReconstructionTest {
    private static final int LEAST_SIZE = 20;
    private static final int MOST_SIZE = 45;
    private static final int MOST_CASES = 15;
    private static final int ENOUGH = 8;
    private static final CompareSpec WHOLE =
            CompareSpec.of(RankTest.of(Scores.WILCOXON)).withAllPairs();

    @Tag("study")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void fullPrecisionGivesTheSizesAwayAndRoundedFiguresDoNot(int seed) {
        Random random = new Random(seed);
        CountTable secret = CountTable.of(IntStream.range(0, 3)
                .mapToObj(k -> row(random.nextInt(LEAST_SIZE, MOST_SIZE), 1 + 5 * k + random.nextInt(4)))
                .toArray(long[][]::new));
        assertThat(attack(WHOLE, secret, 1e-9)).containsExactly(secret);

        List<CountTable> possible = attack(WHOLE.withSuppressionBelow(5), secret, 0.1);
        for (int k = 0; k < 3; k++) {
            int group = k;
            assertThat(possible.stream()
                            .map(table -> table.groupTotals()[group])
                            .distinct())
                    .as("the sizes of group %d of %s, in %s", k, secret, possible)
                    .hasSizeGreaterThan(2);
        }
    }

    private static long[] row(int size, int cases) {
        return new long[] {size - cases, cases};
    }

    private static List<CountTable> attack(CompareSpec spec, CountTable secret, double tolerance) {
        ComparisonResult.Analysis published = spec.test(secret);
        double[] z = WHOLE.test(secret).pairs().stream()
                .mapToDouble(pair -> pair.z().orElseThrow())
                .toArray();
        long[][] rows = IntStream.rangeClosed(LEAST_SIZE, MOST_SIZE)
                .boxed()
                .flatMap(size -> IntStream.rangeClosed(0, MOST_CASES).mapToObj(cases -> row(size, cases)))
                .toArray(long[][]::new);
        List<CountTable> near = new ArrayList<>();
        for (long[] a : rows) {
            for (long[] b : rows) {
                double first = contrast(a, b);
                for (long[] c : rows) {
                    double cases = (double) (a[1] + b[1] + c[1]);
                    double others = (double) (a[0] + b[0] + c[0]);
                    double spread = Math.sqrt(cases * others / (cases + others) / (cases + others - 1));
                    if (Math.abs(first - z[0] * spread) < tolerance * spread
                            && Math.abs(contrast(a, c) - z[1] * spread) < tolerance * spread
                            && Math.abs(contrast(b, c) - z[2] * spread) < tolerance * spread) {
                        near.add(CountTable.of(a, b, c));
                    }
                }
            }
        }
        Collections.shuffle(near, new Random(1));
        return near.stream()
                .filter(table -> figures(spec.test(table)).equals(figures(published)))
                .limit(ENOUGH)
                .toList();
    }

    /** Dunn's z of two groups, times the standard deviation of all records. */
    private static double contrast(long[] a, long[] b) {
        double m = (double) (a[0] + a[1]);
        double n = (double) (b[0] + b[1]);
        return (a[1] / m - b[1] / n) / Math.sqrt(1 / m + 1 / n);
    }

    private static List<Object> figures(ComparisonResult.Analysis analysis) {
        TestResult test = analysis.test("wilcoxon");
        return List.of(
                test.toString(),
                test.midP(),
                test.criticalValue(),
                test.attainedLevel(),
                String.valueOf(test.observed().asymptoticP()),
                analysis.pairs().stream()
                        .map(pair -> List.of(pair.z(), pair.pValue(), pair.method(), pair.adjustedP()))
                        .toList());
    }
}
