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
import org.apache.commons.statistics.distribution.HypergeometricDistribution;

/**
 * Seeded studies behind the figures of docs/validation.md. A test states its number of studies and its bounds for a run in full. If the
 * property studies.share is below 1, only the first of those studies are run, and {@link #most} and {@link #least} allow for that.
 */
public final class Simulation {
    /** The share of each simulation's studies that is run. */
    public static final double SHARE = Double.parseDouble(System.getProperty("studies.share", "1"));

    private static final int FEWEST_STUDIES = 100;

    /** The chance that a share fails a bound which the run in full only just meets. */
    private static final double FALSE_ALARM = 0.005;

    private Simulation() {}

    /** How many of a simulation's studies are run. */
    public static int studiesRun(int studies) {
        return Math.min(studies, Math.max(FEWEST_STUDIES, (int) Math.round(SHARE * studies)));
    }

    /** The upper bound on a rate in the studies that are run, given its bound in all the studies. */
    public static double most(double bound, int studies) {
        return most(bound, studies, studiesRun(studies));
    }

    /** The studies run are a random sample of all, so their count of events is hypergeometric. The bound lies between two counts. */
    static double most(double bound, int studies, int run) {
        if (run == studies) {
            return bound;
        }
        int events = HypergeometricDistribution.of(studies, (int) Math.round(bound * studies), run)
                .inverseSurvivalProbability(FALSE_ALARM);
        return (events + 0.5) / run;
    }

    /** The lower bound on a rate in the studies that are run, given its bound in all the studies. */
    public static double least(double bound, int studies) {
        return studiesRun(studies) == studies ? bound : 1 - most(1 - bound, studies);
    }

    /** The mean of each number that a study gives. Every study has a seed of its own, so the threads do not matter. */
    public static double[] means(int studies, Function<Random, double[]> study) {
        List<double[]> outcomes = new SplittableRandom(studies)
                .longs(studiesRun(studies)).boxed().toList().parallelStream()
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
