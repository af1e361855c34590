package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The nonparametric maximum-likelihood estimate of a distribution from intervals (Turnbull 1976; docs/intervals.md, "The method"). */
@Internal
public final class Turnbull {
    private static final int MOST_ROUNDS = 500;

    private final EstimatedDistribution distribution;
    private final Runs held;
    private final double[] counts;
    private final double[] probabilities;

    private Turnbull(List<Interval> sets, double[] counts, int mostRounds) {
        this.counts = counts;
        InnermostIntervals innermost = InnermostIntervals.of(sets);
        double[] masses = new MassSearch(
                        innermost.held(),
                        Vectors.scaled(counts, 1 / Arrays.stream(counts).sum()))
                .run(mostRounds)
                .orElseThrow(Turnbull::notConverged);
        int[] support =
                IntStream.range(0, masses.length).filter(s -> masses[s] > 0).toArray();
        distribution = new EstimatedDistribution(
                Arrays.stream(support).mapToObj(innermost.intervals()::get).toList(),
                Arrays.stream(support).mapToDouble(s -> masses[s]).toArray());
        held = innermost.held().restrictedTo(support);
        probabilities = held.times(distribution.masses());
    }

    /**
     * Fits so many records at each of a table's levels. If the table has no intervals, its levels are apart and in order.
     *
     * @throws UndefinedTestException if the search does not converge
     */
    public static Turnbull fit(CountTable table, long[] records) {
        return fit(table, records, MOST_ROUNDS);
    }

    /** Fits these weights, which are above zero, on some intervals. */
    public static Turnbull fit(List<Interval> sets, double[] weights) {
        return new Turnbull(sets, weights, MOST_ROUNDS);
    }

    static Turnbull fit(CountTable table, long[] records, int mostRounds) {
        int[] filled =
                IntStream.range(0, records.length).filter(j -> records[j] > 0).toArray();
        return new Turnbull(
                Arrays.stream(filled)
                        .mapToObj(j -> table.overlaps() ? table.intervals().get(j) : Interval.point(j))
                        .toList(),
                Arrays.stream(filled).mapToDouble(j -> (double) records[j]).toArray(),
                mostRounds);
    }

    static UndefinedTestException notConverged() {
        return UndefinedTestException.of(
                "The distribution of the intervals could not be fitted: the search did not converge. Round their ends, or use {cuts}.");
    }

    /** The estimate. */
    public EstimatedDistribution distribution() {
        return distribution;
    }

    /** Whether the level at this position, among those with records, holds all of the mass, and so says nothing of its records. */
    public boolean holdsEverything(int level) {
        return held.to()[level] - held.from()[level] == held.columns();
    }

    /** Which of the masses each level with records holds. */
    Runs held() {
        return held;
    }

    double[] counts() {
        return counts;
    }

    /** The mass of each level with records. */
    double[] probabilities() {
        return probabilities;
    }
}
