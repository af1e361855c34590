package io.binrank;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;

/** Permutation distributions by the definition, sharing no code with the product. */
public final class BruteForce {
    private BruteForce() {}

    /** Visits every table with the same margins, with its probability from exact factorials. */
    public static void eachTable(long[][] observed, ObjDoubleConsumer<long[][]> visitor) {
        long[] rows = Arrays.stream(observed)
                .mapToLong(row -> Arrays.stream(row).sum())
                .toArray();
        long[] columns = columnTotals(observed);
        BigDecimal top = new BigDecimal(factorials(rows).multiply(factorials(columns)));
        BigInteger all = factorials(Arrays.stream(rows).sum());
        fill(new long[rows.length][columns.length], 0, rows, columns, table -> {
            BigInteger bottom = Arrays.stream(table).map(BruteForce::factorials).reduce(all, BigInteger::multiply);
            visitor.accept(
                    table,
                    top.divide(new BigDecimal(bottom), MathContext.DECIMAL64).doubleValue());
        });
    }

    /** The distribution of a statistic, with values within 1e-9 of each other taken as one. */
    public static NavigableMap<Double, Double> distribution(long[][] observed, ToDoubleFunction<long[][]> statistic) {
        NavigableMap<Double, Double> masses = new TreeMap<>();
        eachTable(observed, (table, mass) -> add(masses, statistic.applyAsDouble(table), mass));
        return masses;
    }

    public static void add(NavigableMap<Double, Double> masses, double value, double mass) {
        Double near = masses.ceilingKey(value - 1e-9);
        masses.merge(near != null && near <= value + 1e-9 ? near : value, mass, Double::sum);
    }

    /** The probability of reaching a value. */
    public static double tail(Map<Double, Double> masses, double from) {
        return masses.entrySet().stream()
                .filter(atom -> atom.getKey() >= from - 1e-9)
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    public static double p(long[][] observed, ToDoubleFunction<long[][]> statistic) {
        return tail(distribution(observed, statistic), statistic.applyAsDouble(observed));
    }

    /** (n - 1) times the share of the scores' variance that lies between groups. */
    public static double betweenGroups(long[][] table, double[] scores) {
        long[] columns = columnTotals(table);
        double n = Arrays.stream(columns).sum();
        double mean = weighted(columns, scores) / n;
        double total = 0;
        for (int j = 0; j < columns.length; j++) {
            total += columns[j] * Math.pow(scores[j] - mean, 2);
        }
        double between = 0;
        for (long[] row : table) {
            double size = Arrays.stream(row).sum();
            between += size * Math.pow(weighted(row, scores) / size - mean, 2);
        }
        return (n - 1) * between / total;
    }

    public static double[] midranks(long[][] table) {
        long[] columns = columnTotals(table);
        double[] ranks = new double[columns.length];
        Arrays.setAll(ranks, j -> Arrays.stream(columns, 0, j).sum() + (columns[j] + 1) / 2.0);
        return ranks;
    }

    public static double weighted(long[] counts, double[] scores) {
        double sum = 0;
        for (int j = 0; j < counts.length; j++) {
            sum += counts[j] * scores[j];
        }
        return sum;
    }

    public static long[] columnTotals(long[][] table) {
        long[] columns = new long[table[0].length];
        Arrays.setAll(
                columns, j -> Arrays.stream(table).mapToLong(row -> row[j]).sum());
        return columns;
    }

    private static void fill(long[][] table, int cell, long[] rows, long[] columns, Consumer<long[][]> visitor) {
        int k = cell / columns.length;
        int j = cell % columns.length;
        if (k == rows.length) {
            visitor.accept(table);
            return;
        }
        for (long x = j == columns.length - 1 ? rows[k] : 0; x <= Math.min(rows[k], columns[j]); x++) {
            table[k][j] = x;
            rows[k] -= x;
            columns[j] -= x;
            fill(table, cell + 1, rows, columns, visitor);
            rows[k] += x;
            columns[j] += x;
        }
    }

    private static BigInteger factorials(long... numbers) {
        BigInteger product = BigInteger.ONE;
        for (long number : numbers) {
            for (long i = 2; i <= number; i++) {
                product = product.multiply(BigInteger.valueOf(i));
            }
        }
        return product;
    }
}
