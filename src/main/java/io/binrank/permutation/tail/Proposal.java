package io.binrank.permutation.tail;

import io.binrank.math.Generators;
import io.binrank.math.Vectors;
import io.binrank.permutation.Margins;
import io.binrank.permutation.Problem;
import io.binrank.permutation.ScoreStatistic;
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
 */
record Proposal(Directions directions, List<Peak> peaks, double hopeless) implements Serializable {
    private static final int CLIMBING_STEPS = 40;
    private static final int ROUNDS = 4;
    private static final double IRRELEVANT = 20;

    /** A direction in which the tail is locally likeliest, with the strength of the tilt that reaches it. */
    record Peak(double[] direction, double strength, double logBound) implements Serializable {}

    /** About how many directions are fitted to make a proposal. */
    static double fits(int groups, int dimensions) {
        return dimensions == 1 ? 3 : (2.0 * groups + 1) * CLIMBING_STEPS / 3 + ROUNDS * pilot(dimensions);
    }

    private static int pilot(int dimensions) {
        return 60 * dimensions;
    }

    static Proposal of(Problem problem, ScoreStatistic statistic, long seed) {
        Aim aim = new Aim(problem, statistic);
        double[][] basis = statistic.form().basis();
        int dimensions = basis.length;
        double[] observed = statistic.form().squared()
                ? Vectors.unit(aim.coordinates(problem.tables().cells()))
                : new double[] {1};
        List<Peak> peaks = new ArrayList<>(List.of(climb(aim, observed, Double.NEGATIVE_INFINITY)));
        for (double[] start : statistic.form().squared() ? starts(statistic, observed) : List.<double[]>of()) {
            Peak peak = climb(aim, start, best(peaks) - 5 * IRRELEVANT);
            if (peaks.stream().noneMatch(known -> isNear(known, peak, aim.radius))) {
                peaks.add(peak);
            }
        }
        double best = best(peaks);
        peaks.removeIf(peak -> peak.logBound < best - IRRELEVANT);
        Proposal proposal = new Proposal(around(peaks, best, aim.radius), List.copyOf(peaks), best - IRRELEVANT);
        UniformRandomProvider random = Generators.forBlock(seed, -1);
        for (int round = 0; round < ROUNDS && dimensions > 1; round++) {
            proposal = proposal.adapted(aim, random);
        }
        return proposal;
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
    private static Peak climb(Aim aim, double[] start, double hopeless) {
        double[] direction = start;
        double[] lastTurn = new double[start.length];
        double stride = 1;
        aim.along(direction, aim.radius, hopeless);
        for (int step = 0; step < CLIMBING_STEPS && start.length > 1 && aim.strength > 0; step++) {
            double[] turn = Vectors.plus(Vectors.unit(aim.centre), -1, direction);
            if (Vectors.norm(turn) * aim.strength * aim.radius < 0.05) {
                break;
            }
            stride = Vectors.dot(turn, lastTurn) > 0 ? 2 * stride : Math.max(1, stride / 4);
            direction = Vectors.unit(Vectors.plus(direction, Math.min(stride, 0.3 / Vectors.norm(turn)), turn));
            lastTurn = turn;
            aim.along(direction, Math.min(aim.strength, 4 * aim.radius), hopeless);
        }
        return new Peak(direction, aim.strength, aim.logBound(direction));
    }

    private static boolean isNear(Peak a, Peak b, double radius) {
        return (1 - Vectors.dot(a.direction, b.direction)) * a.strength * radius < 0.5;
    }

    private static double best(List<Peak> peaks) {
        return peaks.stream().max(Comparator.comparingDouble(Peak::logBound)).orElseThrow().logBound;
    }

    /** Caps of several widths on each peak. The narrowest is how well one table tells the direction it came from. */
    private static Directions around(List<Peak> peaks, double best, double radius) {
        int dimensions = peaks.get(0).direction.length;
        List<Cap> caps = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        for (Peak peak : peaks) {
            for (int width = 0; width < (dimensions == 1 ? 1 : 4); width++) {
                caps.add(new Cap(peak.direction, peak.strength * Math.max(0, radius) / Math.pow(4, width)));
                weights.add(Math.exp((peak.logBound - best) / 2));
            }
        }
        return Directions.of(
                dimensions, caps, weights.stream().mapToDouble(w -> w).toArray());
    }

    private Proposal adapted(Aim aim, UniformRandomProvider random) {
        List<double[]> points = new ArrayList<>();
        double[] logWeights = new double[pilot(aim.centre.length)];
        for (int i = 0; i < logWeights.length; i++) {
            double[] direction = directions.draw(random);
            aim.along(direction, strength(direction), hopeless);
            points.add(direction);
            logWeights[i] = aim.logBound(direction) - Math.log(directions.density(direction));
        }
        // The few heaviest points are cut down to the next one's weight, so that none takes over the fit.
        double cap = Arrays.stream(logWeights).sorted().toArray()[logWeights.length - 4];
        double[] weights = Arrays.stream(logWeights)
                .map(log -> Math.exp(Math.min(0, log - cap)))
                .toArray();
        return new Proposal(directions.refitted(points, weights), peaks, hopeless);
    }
}
