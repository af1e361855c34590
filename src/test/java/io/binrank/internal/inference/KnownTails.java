package io.binrank.internal.inference;

import io.binrank.BruteForce;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/** Exact far-tail p-values as natural logarithms, by counting. It shares no code with the product's samplers. */
final class KnownTails {
    private static final double TIE = 1e-11;

    private KnownTails() {}

    static double logFactorial(long n) {
        return LogGamma.value(n + 1.0);
    }

    /** The null probability of one table. */
    static double logProbability(long[][] table) {
        long[] columns = BruteForce.columnTotals(table);
        double log =
                Arrays.stream(columns).mapToDouble(KnownTails::logFactorial).sum()
                        - logFactorial(Arrays.stream(columns).sum());
        for (long[] row : table) {
            log += logFactorial(Arrays.stream(row).sum())
                    - Arrays.stream(row).mapToDouble(KnownTails::logFactorial).sum();
        }
        return log;
    }

    /** The sum of squares between the groups, for these scores of the levels. */
    static ToDoubleFunction<long[][]> betweenGroups(long[][] observed, double[] scores) {
        long[] columns = BruteForce.columnTotals(observed);
        double mean =
                BruteForce.weighted(columns, scores) / Arrays.stream(columns).sum();
        double[] centred = Arrays.stream(scores).map(score -> score - mean).toArray();
        long[] sizes = sizes(observed);
        return table -> {
            double sum = 0;
            for (int k = 0; k < table.length; k++) {
                double own = BruteForce.weighted(table[k], centred);
                sum += own * own / sizes[k];
            }
            return sum;
        };
    }

    static ToDoubleFunction<long[][]> pearson(long[][] observed) {
        long[] columns = BruteForce.columnTotals(observed);
        long[] sizes = sizes(observed);
        double total = Arrays.stream(sizes).sum();
        return table -> {
            double sum = 0;
            for (int k = 0; k < table.length; k++) {
                for (int j = 0; j < columns.length; j++) {
                    double expected = sizes[k] / total * columns[j];
                    sum += (table[k][j] - expected) * (table[k][j] - expected) / expected;
                }
            }
            return sum;
        };
    }

    /** The size of Kendall's S: concordant less discordant pairs. */
    static double kendall(long[][] table) {
        long s = 0;
        for (int k = 0; k < table.length; k++) {
            for (int r = k + 1; r < table.length; r++) {
                for (int j = 0; j < table[k].length; j++) {
                    for (int l = 0; l < table[k].length; l++) {
                        s += Integer.signum(l - j) * table[k][j] * table[r][l];
                    }
                }
            }
        }
        return Math.abs(s);
    }

    /** Visits every table. The first group and the first level take what is left, so they may be huge. */
    static double byEnumeration(long[][] observed, ToDoubleFunction<long[][]> statistic) {
        double least = statistic.applyAsDouble(observed) * (1 - TIE);
        double[] log = {Double.NEGATIVE_INFINITY};
        long[][] table = new long[observed.length][observed[0].length];
        fill(table, 0, sizes(observed), BruteForce.columnTotals(observed), () -> {
            if (statistic.applyAsDouble(table) >= least) {
                log[0] = logSum(log[0], logProbability(table));
            }
        });
        return log[0];
    }

    private static void fill(long[][] table, int cell, long[] rows, long[] columns, Runnable visit) {
        int k = 1 + cell / (columns.length - 1);
        int j = 1 + cell % (columns.length - 1);
        if (k == rows.length) {
            table[0] = columns.clone();
            for (int r = 1; r < rows.length; r++) {
                table[r][0] = rows[r];
                table[0][0] -= rows[r];
            }
            if (table[0][0] >= 0) {
                visit.run();
            }
            return;
        }
        for (long x = 0; x <= Math.min(rows[k], columns[j]); x++) {
            table[k][j] = x;
            rows[k] -= x;
            columns[j] -= x;
            fill(table, cell + 1, rows, columns, visit);
            rows[k] += x;
            columns[j] += x;
        }
    }

    /**
     * Lists the tail of a sum of squares between groups. A table that is not fully separated has a swap of two records that raises
     * the sum, so every table of the tail is reached by swaps from a separated one without leaving the tail. Groups of one size
     * are listed in one order only. The scores must ascend. The answer is NaN if there are too many tables.
     */
    static double byFloodFill(long[][] observed, double[] scores, int most) {
        ToDoubleFunction<long[][]> statistic = betweenGroups(observed, scores);
        double least = statistic.applyAsDouble(observed) * (1 - TIE);
        Set<String> seen = new HashSet<>();
        Deque<long[][]> open = new ArrayDeque<>();
        long[] sizes = sizes(observed);
        for (int[] order : orders(sizes)) {
            long[][] start = separated(sizes, BruteForce.columnTotals(observed), order);
            if (statistic.applyAsDouble(start) >= least && seen.add(key(start))) {
                open.add(start);
            }
        }
        double log = Double.NEGATIVE_INFINITY;
        while (!open.isEmpty()) {
            if (seen.size() > most) {
                return Double.NaN;
            }
            long[][] table = open.poll();
            log = logSum(log, logProbability(table) + logImages(table));
            List<int[]> filled = new ArrayList<>();
            for (int k = 0; k < table.length; k++) {
                for (int j = 0; j < scores.length; j++) {
                    if (table[k][j] > 0) {
                        filled.add(new int[] {k, j});
                    }
                }
            }
            double[] sums = Arrays.stream(table)
                    .mapToDouble(row -> BruteForce.weighted(row, scores))
                    .toArray();
            double slack = statistic.applyAsDouble(table) - least;
            for (int[] a : filled) {
                for (int[] b : filled) {
                    double d = scores[b[1]] - scores[a[1]];
                    double gain = d * (2 * sums[a[0]] + d) / sizes[a[0]] - d * (2 * sums[b[0]] - d) / sizes[b[0]];
                    if (a[0] < b[0] && a[1] != b[1] && slack + gain >= 0) {
                        long[][] next = swapped(table, a, b);
                        if (seen.add(key(next))) {
                            open.add(next);
                        }
                    }
                }
            }
        }
        return log;
    }

    /** The table in which the groups fill the levels in this order. */
    static long[][] separated(long[] sizes, long[] levels, int[] order) {
        long[][] table = new long[sizes.length][levels.length];
        long[] left = levels.clone();
        for (int k : order) {
            long room = sizes[k];
            for (int j = 0; j < left.length; j++) {
                table[k][j] = Math.min(room, left[j]);
                room -= table[k][j];
                left[j] -= table[k][j];
            }
        }
        return table;
    }

    /** The table after two cells, each given as group and level, trade the levels of one record. */
    static long[][] swapped(long[][] table, int[] a, int[] b) {
        long[][] next = Arrays.stream(table).map(long[]::clone).toArray(long[][]::new);
        next[a[0]][a[1]]--;
        next[a[0]][b[1]]++;
        next[b[0]][b[1]]--;
        next[b[0]][a[1]]++;
        return next;
    }

    /** The orders of the groups, with those of one size always in their own order. */
    private static List<int[]> orders(long[] sizes) {
        List<int[]> orders = List.of(new int[0]);
        for (int place = 0; place < sizes.length; place++) {
            List<int[]> longer = new ArrayList<>();
            for (int[] order : orders) {
                Set<Long> tried = new HashSet<>();
                for (int k : IntStream.range(0, sizes.length).toArray()) {
                    if (Arrays.stream(order).noneMatch(used -> used == k) && tried.add(sizes[k])) {
                        longer.add(IntStream.concat(Arrays.stream(order), IntStream.of(k))
                                .toArray());
                    }
                }
            }
            orders = longer;
        }
        return orders;
    }

    private static String key(long[][] table) {
        StringBuilder key = new StringBuilder();
        for (long[] row : Arrays.stream(table)
                .sorted(Comparator.comparing(row -> row, Arrays::compare))
                .toList()) {
            for (int j = 0; j < row.length; j++) {
                if (row[j] > 0) {
                    key.append((char) (j + 1)).append((char) row[j]);
                }
            }
            key.append('\0');
        }
        return key.toString();
    }

    /** How many different tables come from exchanging groups of one size. */
    private static double logImages(long[][] table) {
        long[] sizes = sizes(table);
        double log = 0;
        for (int k = 0; k < table.length; k++) {
            int sameSize = 0;
            int sameRow = 0;
            for (int r = 0; r <= k; r++) {
                sameSize += sizes[r] == sizes[k] ? 1 : 0;
                sameRow += Arrays.equals(table[r], table[k]) ? 1 : 0;
            }
            log += Math.log((double) sameSize / sameRow);
        }
        return log;
    }

    /** Two levels, by a dynamic programme over the sum of x and of x^2 / size. Every size must divide the largest. */
    static double ofTwoLevels(long[][] observed) {
        long[] sizes = sizes(observed);
        long largest = Arrays.stream(sizes).max().orElseThrow();
        int high = (int) BruteForce.columnTotals(observed)[1];
        int goal = IntStream.range(0, sizes.length)
                .map(k -> (int) (observed[k][1] * observed[k][1] * (largest / sizes[k])))
                .sum();
        double[][] ways = new double[high + 1][goal + 1];
        ways[0][0] = 1;
        for (long size : sizes) {
            double[][] next = new double[high + 1][goal + 1];
            for (int x = 0; x <= size; x++) {
                double choices = Math.exp(logFactorial(size) - logFactorial(x) - logFactorial(size - x));
                int square = (int) (x * x * (largest / size));
                for (int sum = 0; sum + x <= high; sum++) {
                    for (int squares = 0; squares <= goal; squares++) {
                        next[sum + x][Math.min(goal, squares + square)] += choices * ways[sum][squares];
                    }
                }
            }
            ways = next;
        }
        long total = Arrays.stream(sizes).sum();
        return Math.log(ways[high][goal]) - logFactorial(total) + logFactorial(high) + logFactorial(total - high);
    }

    /** Jonckheere's two-sided test without ties. The discordant pairs are a sum of independent Mann-Whitney counts. */
    static double ofJonckheere(long[][] observed) {
        long[] sizes = sizes(observed);
        long total = Arrays.stream(sizes).sum();
        long pairs =
                (total * total - Arrays.stream(sizes).map(size -> size * size).sum()) / 2;
        int most = (int) (pairs - (long) kendall(observed)) / 2;
        double[] law = new double[most + 1];
        law[0] = 1;
        int before = 0;
        for (long size : sizes) {
            // After round i, paths[j] has the law once i earlier and j new records are merged.
            double[][] paths = new double[(int) size + 1][];
            Arrays.fill(paths, law);
            for (int i = 1; i <= before; i++) {
                for (int j = 1; j <= size; j++) {
                    double[] merged = new double[most + 1];
                    for (int u = 0; u <= most; u++) {
                        merged[u] = (j * paths[j - 1][u] + (u >= j ? i * paths[j][u - j] : 0)) / (i + j);
                    }
                    paths[j] = merged;
                }
            }
            law = paths[(int) size];
            before += (int) size;
        }
        return Math.log(2 * Arrays.stream(law).sum());
    }

    static long[] sizes(long[][] table) {
        return Arrays.stream(table).mapToLong(row -> Arrays.stream(row).sum()).toArray();
    }

    static double logSum(double a, double b) {
        double high = Math.max(a, b);
        return high + Math.log1p(Math.exp(Math.min(a, b) - high));
    }
}
