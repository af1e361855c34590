package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The adaptive proposal distribution of tilt directions (docs/method.md, "The far tail"). With uneven margins nearly all of
 * the tail lies in a few directions. Hill climbing finds those, and a mixture is then fitted to Chernoff's bound. None of
 * this can bias the estimate, whose resamples are drawn afterwards.
 *
 * @param logCutoff the log-bound below which a direction does not matter
 * @param logMeanBound the mean of the bound over all directions, as the last round of fitting estimated it
 */
record DirectionProposal(DirectionMixture directions, List<Peak> peaks, double logCutoff, double logMeanBound)
        implements Serializable {
    // The constants set only how much work goes into the proposal. A poor one shows in the weights or in
    // coversEveryPeak.
    /** A climb ends after this many steps, and takes about a third of them. */
    private static final int CLIMBING_STEPS = 40;

    /** The rounds of the EM algorithm, and the directions drawn in each for every dimension. */
    private static final int ROUNDS = 4;

    private static final int PILOT_PER_DIMENSION = 60;

    /** A direction whose bound is this far under the best, in logarithms, holds 2e-9 of its mass and is ignored. */
    private static final double CUTOFF_DEPTH = 20;

    /** A start may lie far under the peak that it leads to, so a climb gives up only this far under the best. */
    private static final double CLIMB_CUTOFF_DEPTH = 5 * CUTOFF_DEPTH;

    /** A climb has converged when a further turn would change the bound by less than this, in logarithms. */
    private static final double TOLERANCE = 0.05;

    /** The longest turn of one step, in radians, so that a climb does not leap over its peak. */
    private static final double MAX_TURN = 0.3;

    /** Each peak gets this many mixture components, each twice as wide as the one before. */
    private static final int WIDTHS = 4;

    /** This many of a round's heaviest points get the same weight, so that none takes over the fit. */
    private static final int TRUNCATED_WEIGHTS = 4;

    /** A direction in which the tail is locally likeliest, with the strength of the tilt that reaches it. */
    record Peak(double[] direction, double strength, double logBound) implements Serializable {}

    /** About how many directions are fitted to make a proposal. */
    static double expectedFits(int groups, int dimensions) {
        return dimensions == 1
                ? 3
                : (2.0 * groups + 1 + searches(dimensions)) * CLIMBING_STEPS / 3 + ROUNDS * pilotSize(dimensions);
    }

    private static int pilotSize(int dimensions) {
        return PILOT_PER_DIMENSION * dimensions;
    }

    /** The climbs of {@link #coversEveryPeak}. Ten would all miss peaks that draw half of the starts once in a thousand times. */
    private static int searches(int dimensions) {
        return 10 + dimensions;
    }

    static DirectionProposal of(PermutationProblem problem, ScoreStatistic statistic, long seed) {
        ExponentialTilt tilt = new ExponentialTilt(problem, statistic);
        double[][] basis = statistic.form().basis();
        int dimensions = basis.length;
        double[] observed = statistic.form().squared()
                ? Vectors.normalised(tilt.coordinates(problem.tables().cells()))
                : new double[] {1};
        List<Peak> peaks = new ArrayList<>(List.of(climb(tilt, observed, Double.NEGATIVE_INFINITY)));
        for (double[] start : statistic.form().squared() ? starts(statistic, observed) : List.<double[]>of()) {
            Peak peak = climb(tilt, start, best(peaks) - CLIMB_CUTOFF_DEPTH);
            if (peaks.stream().noneMatch(known -> isNear(known, peak, tilt.radius))) {
                peaks.add(peak);
            }
        }
        double best = best(peaks);
        peaks.removeIf(peak -> peak.logBound < best - CUTOFF_DEPTH);
        DirectionProposal proposal = new DirectionProposal(
                initialMixture(peaks, best, tilt.radius), List.copyOf(peaks), best - CUTOFF_DEPTH, best);
        UniformRandomProvider random = RandomStreams.forBlock(seed, -1);
        for (int round = 0; round < ROUNDS && dimensions > 1; round++) {
            proposal = proposal.adapted(tilt, random);
        }
        return proposal;
    }

    /**
     * Looks for missed modes without drawing a table: climbs from random directions, and says whether the proposal visits
     * each peak found so often that a draw there would weigh no more than this many average ones.
     */
    boolean coversEveryPeak(ExponentialTilt tilt, long seed, double draws) {
        int dimensions = tilt.centre.length;
        VonMisesFisher uniform = new VonMisesFisher(Vectors.axis(dimensions, 0), 0);
        UniformRandomProvider random = RandomStreams.forBlock(seed, -2);
        for (int i = 0; i < searches(dimensions); i++) {
            Peak peak = climb(tilt, uniform.draw(random), best(peaks) - CLIMB_CUTOFF_DEPTH);
            if (!(peak.logBound - Math.log(directions.density(peak.direction) * draws) <= logMeanBound)) {
                return false;
            }
        }
        return true;
    }

    /** The strength at the peak nearest to a direction. */
    double strength(double[] direction) {
        Peak nearest = peaks.get(0);
        for (Peak peak : peaks) {
            if (Vectors.dot(peak.direction, direction) > Vectors.dot(nearest.direction, direction)) {
                nearest = peak;
            }
        }
        return nearest.strength;
    }

    /** The opposite of the observed direction, and each group alone high and alone low. */
    private static List<double[]> starts(ScoreStatistic statistic, double[] observed) {
        double[][] basis = statistic.form().basis();
        List<double[]> starts = new ArrayList<>(List.of(Vectors.scaled(observed, -1)));
        double[] sizes = statistic.groupTotals();
        double total = Vectors.sum(sizes);
        for (int k = 0; k < sizes.length && basis.length > 1; k++) {
            double[] alone = Vectors.normalised(
                    Vectors.times(basis, Vectors.plus(Vectors.axis(sizes.length, k), -1 / total, sizes)));
            starts.add(alone);
            starts.add(Vectors.scaled(alone, -1));
        }
        return starts;
    }

    /** Turns the direction towards where its tilt really leads, with longer strides while it keeps turning one way. */
    private static Peak climb(ExponentialTilt tilt, double[] start, double logCutoff) {
        double[] direction = start;
        double[] lastTurn = new double[start.length];
        double stride = 1;
        tilt.solve(direction, tilt.radius, logCutoff);
        for (int step = 0; step < CLIMBING_STEPS && start.length > 1 && tilt.strength > 0; step++) {
            double[] turn = Vectors.plus(Vectors.normalised(tilt.centre), -1, direction);
            if (Vectors.norm(turn) * tilt.strength * tilt.radius < TOLERANCE) {
                break;
            }
            stride = Vectors.dot(turn, lastTurn) > 0 ? 2 * stride : Math.max(1, stride / 4);
            direction =
                    Vectors.normalised(Vectors.plus(direction, Math.min(stride, MAX_TURN / Vectors.norm(turn)), turn));
            lastTurn = turn;
            tilt.solve(direction, Math.min(tilt.strength, 4 * tilt.radius), logCutoff);
        }
        return new Peak(direction, tilt.strength, tilt.logBound(direction));
    }

    /** Whether the tables tilted at one peak are, within a standard deviation, those of the other. */
    private static boolean isNear(Peak a, Peak b, double radius) {
        return (1 - Vectors.dot(a.direction, b.direction)) * a.strength * radius < 0.5;
    }

    private static double best(List<Peak> peaks) {
        return Collections.max(peaks, Comparator.comparingDouble(Peak::logBound)).logBound;
    }

    /** Components of several widths on each peak. The narrowest is how well one table tells the direction it came from. */
    private static DirectionMixture initialMixture(List<Peak> peaks, double best, double radius) {
        int dimensions = peaks.get(0).direction.length;
        List<VonMisesFisher> components = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        for (Peak peak : peaks) {
            for (int width = 0; width < (dimensions == 1 ? 1 : WIDTHS); width++) {
                components.add(
                        new VonMisesFisher(peak.direction, peak.strength * Math.max(0, radius) / Math.pow(4, width)));
                weights.add(Math.exp((peak.logBound - best) / 2));
            }
        }
        return DirectionMixture.of(
                dimensions, components, weights.stream().mapToDouble(w -> w).toArray());
    }

    private DirectionProposal adapted(ExponentialTilt tilt, UniformRandomProvider random) {
        List<double[]> points = new ArrayList<>();
        double[] logWeights = new double[pilotSize(tilt.centre.length)];
        for (int i = 0; i < logWeights.length; i++) {
            double[] direction = directions.draw(random);
            tilt.solve(direction, strength(direction), logCutoff);
            points.add(direction);
            logWeights[i] = tilt.logBound(direction) - Math.log(directions.density(direction));
        }
        double ceiling = Arrays.stream(logWeights).sorted().toArray()[logWeights.length - TRUNCATED_WEIGHTS];
        double[] weights = Vectors.of(logWeights.length, i -> Math.exp(Math.min(0, logWeights[i] - ceiling)));
        double logMean = ceiling + Math.log(Vectors.sum(weights) / weights.length);
        return new DirectionProposal(directions.refitted(points, weights), peaks, logCutoff, logMean);
    }
}
