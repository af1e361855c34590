package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Generators;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.Margins;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Where to look for the tail. With uneven margins nearly all of it lies in a few directions, so those are sought first,
 * and the law of directions is then fitted to Chernoff's bound. None of this can bias the estimate, since the resamples
 * that count are drawn afterwards.
 *
 * @param hopeless the bound below which a direction does not matter
 * @param logMeanBound the mean of the bound over all directions, as the last round of fitting estimated it
 */
record Proposal(Directions directions, List<Peak> peaks, double hopeless, double logMeanBound) implements Serializable {
    // These set only how much work goes into the proposal. A poor one shows in the weights or in coversEveryPeak.
    /** A climb ends after so many steps, and takes about a third of them. */
    private static final int CLIMBING_STEPS = 40;

    /** The rounds of the EM algorithm, and the directions drawn in each for every dimension. */
    private static final int ROUNDS = 4;

    private static final int PILOT_PER_DIMENSION = 60;

    /** A direction whose bound is this far under the best, in logarithms, holds 2e-9 of its mass and is ignored. */
    private static final double IRRELEVANT = 20;

    /** A start may lie far under the peak that it leads to, so a climb gives up only this far under the best. */
    private static final double UNPROMISING = 5 * IRRELEVANT;

    /** A climb has arrived when a further turn would change the bound by less than this, in logarithms. */
    private static final double ARRIVED = 0.05;

    /** The longest turn of one step, in radians, so that a climb does not leap over its peak. */
    private static final double LONGEST_TURN = 0.3;

    /** Each peak gets so many caps, each twice as wide as the one before. */
    private static final int WIDTHS = 4;

    /** So many of a round's heaviest points get the same weight, so that none takes over the fit. */
    private static final int TRUNCATED = 4;

    /** A direction in which the tail is locally likeliest, with the strength of the tilt that reaches it. */
    record Peak(double[] direction, double strength, double logBound) implements Serializable {}

    /** About how many directions are fitted to make a proposal. */
    static double fits(int groups, int dimensions) {
        return dimensions == 1
                ? 3
                : (2.0 * groups + 1 + searches(dimensions)) * CLIMBING_STEPS / 3 + ROUNDS * pilot(dimensions);
    }

    private static int pilot(int dimensions) {
        return PILOT_PER_DIMENSION * dimensions;
    }

    /** The climbs of {@link #coversEveryPeak}. Ten would all miss peaks that draw half of the starts once in a thousand times. */
    private static int searches(int dimensions) {
        return 10 + dimensions;
    }

    static Proposal of(PermutationProblem problem, ScoreStatistic statistic, long seed) {
        ExponentialTilt aim = new ExponentialTilt(problem, statistic);
        double[][] basis = statistic.form().basis();
        int dimensions = basis.length;
        double[] observed = statistic.form().squared()
                ? Vectors.unit(aim.coordinates(problem.tables().cells()))
                : new double[] {1};
        List<Peak> peaks = new ArrayList<>(List.of(climb(aim, observed, Double.NEGATIVE_INFINITY)));
        for (double[] start : statistic.form().squared() ? starts(statistic, observed) : List.<double[]>of()) {
            Peak peak = climb(aim, start, best(peaks) - UNPROMISING);
            if (peaks.stream().noneMatch(known -> isNear(known, peak, aim.radius))) {
                peaks.add(peak);
            }
        }
        double best = best(peaks);
        peaks.removeIf(peak -> peak.logBound < best - IRRELEVANT);
        Proposal proposal = new Proposal(around(peaks, best, aim.radius), List.copyOf(peaks), best - IRRELEVANT, best);
        UniformRandomProvider random = Generators.forBlock(seed, -1);
        for (int round = 0; round < ROUNDS && dimensions > 1; round++) {
            proposal = proposal.adapted(aim, random);
        }
        return proposal;
    }

    /**
     * Looks for islands without drawing a table: climbs from random directions, and says whether the proposal visits each peak
     * found so often that a draw there would weigh no more than so many average ones.
     */
    boolean coversEveryPeak(ExponentialTilt aim, long seed, double draws) {
        int dimensions = aim.centre.length;
        VonMisesFisher uniform = new VonMisesFisher(Vectors.axis(dimensions, 0), 0);
        UniformRandomProvider random = Generators.forBlock(seed, -2);
        for (int i = 0; i < searches(dimensions); i++) {
            Peak peak = climb(aim, uniform.draw(random), best(peaks) - UNPROMISING);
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
        double[] sizes = new double[basis[0].length];
        for (Margins margins : statistic.strata()) {
            sizes = Vectors.plus(sizes, 1, margins.groups());
        }
        double total = Arrays.stream(sizes).sum();
        for (int k = 0; k < sizes.length && basis.length > 1; k++) {
            double[] alone =
                    Vectors.unit(Vectors.times(basis, Vectors.plus(Vectors.axis(sizes.length, k), -1 / total, sizes)));
            starts.add(alone);
            starts.add(Vectors.scaled(alone, -1));
        }
        return starts;
    }

    /** Turns the direction towards where its tilt really leads, with longer strides while it keeps turning one way. */
    private static Peak climb(ExponentialTilt aim, double[] start, double hopeless) {
        double[] direction = start;
        double[] lastTurn = new double[start.length];
        double stride = 1;
        aim.solve(direction, aim.radius, hopeless);
        for (int step = 0; step < CLIMBING_STEPS && start.length > 1 && aim.strength > 0; step++) {
            double[] turn = Vectors.plus(Vectors.unit(aim.centre), -1, direction);
            if (Vectors.norm(turn) * aim.strength * aim.radius < ARRIVED) {
                break;
            }
            stride = Vectors.dot(turn, lastTurn) > 0 ? 2 * stride : Math.max(1, stride / 4);
            direction =
                    Vectors.unit(Vectors.plus(direction, Math.min(stride, LONGEST_TURN / Vectors.norm(turn)), turn));
            lastTurn = turn;
            aim.solve(direction, Math.min(aim.strength, 4 * aim.radius), hopeless);
        }
        return new Peak(direction, aim.strength, aim.logBound(direction));
    }

    /** Whether the tables tilted at one peak are, within a standard deviation, those of the other. */
    private static boolean isNear(Peak a, Peak b, double radius) {
        return (1 - Vectors.dot(a.direction, b.direction)) * a.strength * radius < 0.5;
    }

    private static double best(List<Peak> peaks) {
        return peaks.stream().max(Comparator.comparingDouble(Peak::logBound)).orElseThrow().logBound;
    }

    /** Caps of several widths on each peak. The narrowest is how well one table tells the direction it came from. */
    private static Directions around(List<Peak> peaks, double best, double radius) {
        int dimensions = peaks.get(0).direction.length;
        List<VonMisesFisher> caps = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        for (Peak peak : peaks) {
            for (int width = 0; width < (dimensions == 1 ? 1 : WIDTHS); width++) {
                caps.add(new VonMisesFisher(peak.direction, peak.strength * Math.max(0, radius) / Math.pow(4, width)));
                weights.add(Math.exp((peak.logBound - best) / 2));
            }
        }
        return Directions.of(
                dimensions, caps, weights.stream().mapToDouble(w -> w).toArray());
    }

    private Proposal adapted(ExponentialTilt aim, UniformRandomProvider random) {
        List<double[]> points = new ArrayList<>();
        double[] logWeights = new double[pilot(aim.centre.length)];
        for (int i = 0; i < logWeights.length; i++) {
            double[] direction = directions.draw(random);
            aim.solve(direction, strength(direction), hopeless);
            points.add(direction);
            logWeights[i] = aim.logBound(direction) - Math.log(directions.density(direction));
        }
        double cap = Arrays.stream(logWeights).sorted().toArray()[logWeights.length - TRUNCATED];
        double[] weights = Vectors.of(logWeights.length, i -> Math.exp(Math.min(0, logWeights[i] - cap)));
        double logMean = cap + Math.log(Arrays.stream(weights).sum() / weights.length);
        return new Proposal(directions.refitted(points, weights), peaks, hopeless, logMean);
    }
}
