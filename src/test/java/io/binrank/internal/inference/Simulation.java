package io.binrank.internal.inference;

import io.binrank.internal.table.Interval;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded studies behind the figures of docs/validation.md. */
public final class Simulation {
    private Simulation() {}

    /** The mean of each number that a study gives. Every study has a seed of its own, so the threads do not matter. */
    public static double[] means(int studies, Function<Random, double[]> study) {
        List<double[]> outcomes = new SplittableRandom(studies)
                .longs(studies).boxed().toList().parallelStream()
                        .map(seed -> study.apply(new Random(seed)))
                        .toList();
        return IntStream.range(0, outcomes.get(0).length)
                .mapToDouble(i -> outcomes.stream()
                        .mapToDouble(outcome -> outcome[i])
                        .average()
                        .orElseThrow())
                .toArray();
    }

    /** 1 if it holds, and 0 if not. */
    public static double if1(boolean holds) {
        return holds ? 1 : 0;
    }

    /** 1 if a p-value is at most 5%, and then the same for 0.5%. */
    public static DoubleStream atBothLevels(double p) {
        return DoubleStream.of(if1(p <= 0.05 + 1e-12), if1(p <= 0.005 + 1e-12));
    }

    /** Prints shares as percentages. */
    public static void print(String title, double... shares) {
        System.out.println("FIGURE " + title + ": "
                + Arrays.stream(shares)
                        .mapToObj(share -> String.format(Locale.ROOT, "%.1f%%", 100 * share))
                        .collect(Collectors.joining(" | ")));
    }

    /** The table of groups of these sizes, whose values are drawn by the group's position. */
    public static CountTable table(int[] sizes, IntToDoubleFunction value) {
        Map<Double, long[]> levels = new TreeMap<>();
        for (int k = 0; k < sizes.length; k++) {
            for (int i = 0; i < sizes[k]; i++) {
                levels.computeIfAbsent(value.applyAsDouble(k) + 0.0, level -> new long[sizes.length])[k]++;
            }
        }
        return CountTable.of(
                IntStream.range(0, sizes.length).mapToObj(Integer::toString).toList(),
                levels.keySet().stream().map(Interval::number).toList(),
                IntStream.range(0, sizes.length)
                        .mapToObj(k -> levels.values().stream()
                                .mapToLong(counts -> counts[k])
                                .toArray())
                        .toArray(long[][]::new));
    }
}
