package io.binrank.internal.inference.interval;

import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Random tables of intervals, for tests and benchmarks. */
public final class IntervalTables {
    private IntervalTables() {}

    /** The table of groups of these sizes, whose records are drawn by the group's position as a lower and an upper end, closed left. */
    public static CountTable of(int[] sizes, IntFunction<double[]> record) {
        return ofStrata(1, sizes, record).get(0);
    }

    /** So many such tables, with the same levels. */
    public static List<CountTable> ofStrata(int strata, int[] sizes, IntFunction<double[]> record) {
        Map<double[], long[][]> levels = new TreeMap<>(Arrays::compare);
        for (int s = 0; s < strata; s++) {
            for (int k = 0; k < sizes.length; k++) {
                for (int i = 0; i < sizes[k]; i++) {
                    levels.computeIfAbsent(record.apply(k), unused -> new long[strata][sizes.length])[s][k]++;
                }
            }
        }
        return IntStream.range(0, strata)
                .mapToObj(s -> CountTable.ofIntervals(
                        IntStream.range(0, sizes.length)
                                .mapToObj(Integer::toString)
                                .toList(),
                        levels.keySet().stream().mapToDouble(ends -> ends[0]).toArray(),
                        levels.keySet().stream().mapToDouble(ends -> ends[1]).toArray(),
                        Cuts.Closed.LEFT,
                        IntStream.range(0, sizes.length)
                                .mapToObj(k -> levels.values().stream()
                                        .mapToLong(counts -> counts[s][k])
                                        .toArray())
                                .toArray(long[][]::new)))
                .toList();
    }

    /** A value as a laboratory with this detection limit reports it. */
    static double[] censored(double value, double limit) {
        return value < limit ? new double[] {Double.NEGATIVE_INFINITY, limit} : new double[] {value, value};
    }

    /** The visits between which an exponential time fell, when they are about so far apart. */
    public static double[] visits(Random random, double gap) {
        double time = -Math.log(random.nextDouble());
        return new double[] {time - gap * random.nextDouble(), time + gap * random.nextDouble()};
    }

    /** A mix of exact values, limits on both sides and bands, on a grid of so many steps, so that ends coincide. */
    static double[] mixed(Random random, int steps) {
        double value = random.nextInt(steps);
        return switch (random.nextInt(5)) {
            case 0 -> new double[] {value, value};
            case 1 -> new double[] {Double.NEGATIVE_INFINITY, value + 1};
            case 2 -> new double[] {value, Double.POSITIVE_INFINITY};
            default -> new double[] {value, value + 1 + random.nextInt(1 + steps / 3)};
        };
    }

    /** The same levels, with other counts. */
    static CountTable with(CountTable table, long[][] counts) {
        return CountTable.of(table.groups(), table.levels(), counts).withIntervals(table.intervals());
    }
}
