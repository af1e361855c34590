package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The nonparametric maximum-likelihood estimate of a distribution from intervals (Turnbull 1976; docs/intervals.md, "The method"). */
@Internal
public final class Turnbull {
    private static final int MOST_ROUNDS = 500;

    /** Groups count as using the same limits and bands if their shares of an interval differ by no more than this. */
    private static final double ALIKE = 0.1;

    private final EstimatedDistribution distribution;
    private final List<Interval> sets;
    private final Runs held;
    private final double[] counts;
    private final double[] probabilities;

    private Turnbull(List<Interval> sets, double[] counts) {
        this.sets = sets;
        this.counts = counts;
        InnermostIntervals innermost = InnermostIntervals.of(sets);
        double[] masses = masses(innermost, counts);
        int[] support = Vectors.indicesWhere(masses.length, s -> masses[s] > 0);
        distribution = new EstimatedDistribution(
                Arrays.stream(support).mapToObj(innermost.intervals()::get).toList(), Vectors.select(masses, support));
        held = innermost.held().restrictedTo(support);
        probabilities = held.times(distribution.masses());
    }

    /**
     * Fits this many records at each of a table's levels. If the table has no intervals, its levels are apart and in order.
     *
     * @throws UndefinedTestException if the search does not converge
     */
    public static Turnbull fit(CountTable table, long[] records) {
        int[] filled = Vectors.indicesWhere(records.length, j -> records[j] > 0);
        IntFunction<Interval> set = j -> table.overlaps() ? table.intervals().get(j) : Interval.point(j);
        return fit(Arrays.stream(filled).mapToObj(set).toList(), Vectors.select(Vectors.toDoubles(records), filled));
    }

    /** Fits these weights, which are above zero, on some intervals. */
    public static Turnbull fit(List<Interval> sets, double[] weights) {
        return new Turnbull(sets, weights);
    }

    /**
     * All innermost intervals of some sets, with their fitted masses, of which some may be zero.
     *
     * @param from for each set, the first of them that it holds, and {@code to} the one after the last
     */
    public record Innermost(List<Interval> intervals, double[] masses, int[] from, int[] to) {}

    /** Like {@link #fit(List, double[])}, but keeps the innermost intervals without mass. */
    public static Innermost innermost(List<Interval> sets, double[] weights) {
        InnermostIntervals all = InnermostIntervals.of(sets);
        return new Innermost(
                all.intervals(),
                masses(all, weights),
                all.held().from(),
                all.held().to());
    }

    private static double[] masses(InnermostIntervals innermost, double[] counts) {
        return new MassSearch(innermost.held(), Vectors.scaled(counts, 1 / Vectors.sum(counts)))
                .run(MOST_ROUNDS)
                .orElseThrow(Turnbull::notConverged);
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

    /**
     * Whether groups with these counts use different limits or bands. They do if some interval's share of the records that meet it differs
     * between them. They also do if these shares differ by half, on average over the records.
     * So small groups, and groups that seldom share an interval, count as different.
     */
    public boolean isReportedUnlike(double[][] ofGroups) {
        double[] least = Vectors.of(counts.length, j -> 1);
        double[] most = new double[counts.length];
        for (double[] own : ofGroups) {
            double[] meeting = held.meeting(own);
            for (int j = 0; j < own.length; j++) {
                if (meeting[j] > 0 && !sets.get(j).isPoint()) {
                    least[j] = Math.min(least[j], own[j] / meeting[j]);
                    most[j] = Math.max(most[j], own[j] / meeting[j]);
                }
            }
        }
        double apart = Vectors.sum(counts.length, j -> most[j] > 0 ? counts[j] * (1 - least[j] / most[j]) : 0);
        return 2 * apart > Vectors.sum(counts)
                || IntStream.range(0, counts.length).anyMatch(j -> most[j] - least[j] > ALIKE);
    }

    /**
     * For a group with these counts, the chance that a value in each level is reported as that level (Gill, van der Laan and Robins 1997).
     * It is the level's share of the group's records, over its mass in the group's own fit.
     */
    double[] reportingChances(double[] ofGroup) {
        int[] reported = Vectors.indicesWhere(ofGroup.length, j -> ofGroup[j] > 0);
        double[] shares = Vectors.scaled(Vectors.select(ofGroup, reported), 1 / Vectors.sum(ofGroup));
        double[] masses = reported.length == 1
                ? shares
                : fit(Arrays.stream(reported).mapToObj(sets::get).toList(), shares).probabilities;
        double[] chances = new double[ofGroup.length];
        IntStream.range(0, reported.length).forEach(i -> chances[reported[i]] = shares[i] / masses[i]);
        return chances;
    }

    /**
     * The vector over the boundaries between masses that gives each record's influence on the distribution function at one of them. The influence is
     * the vector's difference between the ends of the record's interval, over that interval's mass.
     */
    public double[] influenceOn(int boundary) {
        return new Information(held, Vectors.of(counts.length, j -> counts[j] / probabilities[j] / probabilities[j]))
                .solve(Vectors.axis(held.columns() + 1, boundary));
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
