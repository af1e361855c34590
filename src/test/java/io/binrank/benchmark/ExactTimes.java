package io.binrank.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.report.Numbers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/** Exact p-values beside a visit of every table and beside coin, and the shapes that finish in a minute. */
final class ExactTimes {
    private static final CountTable N150 = Examples.table("14 12 10 8 6 / 10 11 10 10 9 / 6 7 10 12 15");
    private static final double TABLES_OF_N150 = 1.88e10;

    private ExactTimes() {}

    static void besidePeers() throws Exception {
        Measure.head("problem", "binrank, s", "peer, s", "ratio");
        double loop =
                TABLES_OF_N150 / new PlainLoop(Examples.table("9 7 6 5 3 / 6 7 6 5 6 / 3 4 6 8 9")).tablesPerSecond();
        double own = Measure.median(() -> command(N150)).seconds();
        Measure.row("3 x 5, n = 150: whole command, against a plain loop", own, loop, Measure.ratio(loop / own));
        Map<String, CountTable> twoGroups = new LinkedHashMap<>();
        twoGroups.put("600 records in 7 levels", Examples.table("60 55 50 45 40 30 20 / 45 50 48 50 45 35 27"));
        twoGroups.put("2 x 50 untied", Examples.untied(2, 50, 1));
        twoGroups.put("2 x 100 untied", Examples.untied(2, 100, 1));
        twoGroups.put("2 x 200 untied", Examples.untied(2, 200, 1));
        for (Map.Entry<String, CountTable> problem : twoGroups.entrySet()) {
            double call = call(problem.getValue());
            double coin = Measure.r("exact", Measure.text(problem.getValue()));
            Measure.row(
                    problem.getKey() + ": one call on one core, against coin", call, coin, Measure.ratio(coin / call));
        }
    }

    /** The second call, since the first compiles the code. */
    private static double call(CountTable table) {
        RankTest test = RankTest.of(Scores.WILCOXON).with(PValue.exact());
        test.test(table);
        long start = System.nanoTime();
        test.test(table);
        return (System.nanoTime() - start) / 1e9;
    }

    static void largestShapes() throws Exception {
        Measure.head("groups", "levels", "records in each group", "seconds");
        for (int[] shape : new int[][] {
            {2, 0, 200},
            {3, 0, 20},
            {4, 0, 8},
            {5, 0, 4},
            {2, 5, 1000},
            {2, 10, 200},
            {3, 3, 300},
            {3, 5, 40},
            {4, 4, 12},
            {5, 3, 15}
        }) {
            int size = shape[2];
            Measure.Timed last = command(table(shape[0], shape[1], size));
            last.run().succeeded();
            while (true) {
                int larger = size + Math.max(1, size / 5);
                Measure.Timed next = command(table(shape[0], shape[1], larger));
                if (next.run().status() != 0 || next.seconds() > 60) {
                    break;
                }
                size = larger;
                last = next;
            }
            Measure.row(shape[0], shape[1] == 0 ? "untied" : shape[1], Numbers.count(size), last.seconds());
        }
    }

    /** Records fall into equally likely levels at random, so that the midranks have no convenient common unit. */
    private static CountTable table(int groups, int levels, int size) {
        if (levels == 0) {
            return Examples.untied(groups, size, 1);
        }
        Random random = new Random(1);
        long[][] counts = new long[groups][levels];
        Arrays.stream(counts).forEach(row -> random.ints(size, 0, levels).forEach(j -> row[j]++));
        return CountTable.of(counts);
    }

    private static Measure.Timed command(CountTable table) throws IOException, InterruptedException {
        return Measure.binrank("2g", "compare --wide --p exact", Measure.wideFile(table));
    }

    /** Visits every table of three groups, carrying the sums of ranks and the probability along. */
    private static final class PlainLoop {
        private final long[] sizes;
        private final long[] levels;
        private final double[] ranks;
        private final double[] inverseFactorials = new double[150];
        private double tail;
        private long tables;

        PlainLoop(CountTable table) {
            sizes = table.groupTotals();
            levels = table.levelTotals();
            ranks = BruteForce.midranks(table.counts());
            inverseFactorials[0] = 1;
            for (int i = 1; i < inverseFactorials.length; i++) {
                inverseFactorials[i] = inverseFactorials[i - 1] / i;
            }
        }

        double tablesPerSecond() {
            long start = System.nanoTime();
            visit(0, (int) sizes[0], (int) sizes[1], (int) sizes[2], new double[3 * levels.length + 3], 1);
            assertThat(tail).isPositive();
            return tables / ((System.nanoTime() - start) / 1e9);
        }

        private void visit(int j, int a, int b, int c, double[] sums, double weight) {
            if (j == levels.length - 1) {
                double statistic = Math.pow(sums[3 * j] + a * ranks[j], 2) / sizes[0]
                        + Math.pow(sums[3 * j + 1] + b * ranks[j], 2) / sizes[1]
                        + Math.pow(sums[3 * j + 2] + c * ranks[j], 2) / sizes[2];
                tail += statistic > 1.9e5
                        ? weight * inverseFactorials[a] * inverseFactorials[b] * inverseFactorials[c]
                        : 0;
                tables++;
                return;
            }
            int level = (int) levels[j];
            for (int x = 0; x <= Math.min(a, level); x++) {
                for (int y = Math.max(0, level - x - c); y <= Math.min(b, level - x); y++) {
                    int z = level - x - y;
                    sums[3 * j + 3] = sums[3 * j] + x * ranks[j];
                    sums[3 * j + 4] = sums[3 * j + 1] + y * ranks[j];
                    sums[3 * j + 5] = sums[3 * j + 2] + z * ranks[j];
                    visit(
                            j + 1,
                            a - x,
                            b - y,
                            c - z,
                            sums,
                            weight * inverseFactorials[x] * inverseFactorials[y] * inverseFactorials[z]);
                }
            }
        }
    }
}
