package io.binrank.internal.inference.paired;

import io.binrank.inference.Alternative;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.exact.Convolution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The null distribution of a weighted sum of the maxima of random walks, in which each step is a sum of fair random signs.
 *
 * @param signsPerStep for each walk, the number of signs in each step, from the last step to the first
 * @param weights the weight of each walk's maximum
 */
record RandomWalkMaxima(long[][] signsPerStep, double[] weights, Alternative side, double observed)
        implements IndependentSum {
    /** Past this many standard deviations, reaching both sides is under 1e-17 times as likely as reaching one. */
    private static final double BOTH_SIDES = 4.5;

    static double height(long position, Alternative side) {
        return (double) (side == Alternative.TWO_SIDED ? Math.abs(position) : side.sign() * position);
    }

    @Override
    public double stepsPerDraw() {
        LongStream signs = Arrays.stream(signsPerStep).flatMapToLong(Arrays::stream);
        return 5 + signs.mapToDouble(Binomials::drawFairSteps).sum();
    }

    @Override
    public double draw(UniformRandomProvider random) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            long position = 0;
            double greatest = 0;
            for (int step = signsPerStep[i].length - 1; step >= 0; step--) {
                position += 2 * Binomials.drawFair(random, signsPerStep[i][step]) - signsPerStep[i][step];
                greatest = Math.max(greatest, height(position, side));
            }
            sum += weights[i] * greatest;
        }
        return sum;
    }

    @Override
    public boolean convolve(Convolution sum, double budget) {
        double work = Arrays.stream(signsPerStep)
                .mapToDouble(walk -> {
                    double signs = (double) Arrays.stream(walk).sum();
                    return (signs + walk.length) * (side == Alternative.TWO_SIDED ? 25 * signs : 2 * maxHeight(signs));
                })
                .sum();
        return work <= budget
                && IntStream.range(0, weights.length)
                        .filter(i -> weights[i] > 0)
                        .allMatch(i -> {
                            double[] masses = massesOfMaximum(signsPerStep[i]);
                            double[] values = Vectors.of(masses.length, k -> weights[i] * k);
                            return sum.add(new Convolution.Pmf(values, masses), 0);
                        });
    }

    /** The height past which probabilities underflow. */
    private static int maxHeight(double signs) {
        return (int) Math.min(signs, 39 * Math.sqrt(signs));
    }

    /** The one-sided maximum follows the recursion of Lindley (1952): it is the first step plus the maximum of the rest, or 0. */
    private double[] massesOfMaximum(long[] walk) {
        double signs = (double) Arrays.stream(walk).sum();
        Map<Long, Convolution.Pmf> bySize = new HashMap<>();
        List<Convolution.Pmf> steps = Arrays.stream(walk)
                .mapToObj(size -> bySize.computeIfAbsent(size, unused -> Convolution.Pmf.ofRandomSigns(1, size)))
                .toList();
        double[] masses = Vectors.axis(maxHeight(signs) + 1, 0);
        for (Convolution.Pmf step : steps) {
            masses = afterStep(masses, step);
        }
        if (side != Alternative.TWO_SIDED) {
            return masses;
        }
        double oneSided = 0;
        double beyond = 0;
        for (int k = masses.length - 1; k >= 0; k--) {
            oneSided += masses[k];
            double tail = k == 0 ? 1 : k > BOTH_SIDES * Math.sqrt(signs) ? 2 * oneSided : exitProbability(steps, k);
            masses[k] = Math.max(0, tail - beyond);
            beyond = tail;
        }
        return masses;
    }

    /** The chance of reaching either k or -k. The two outermost positions hold what has just escaped. */
    private static double exitProbability(List<Convolution.Pmf> steps, int k) {
        double[] masses = Vectors.axis(2 * k + 1, k);
        double escaped = 0;
        for (int step = steps.size() - 1; step >= 0; step--) {
            masses = afterStep(masses, steps.get(step));
            escaped += masses[0] + masses[2 * k];
            masses[0] = 0;
            masses[2 * k] = 0;
        }
        return escaped;
    }

    /** The distribution after a step. What would leave the array stays at its end. */
    private static double[] afterStep(double[] masses, Convolution.Pmf step) {
        double[] next = new double[masses.length];
        for (int from = 0; from < masses.length; from++) {
            for (int i = 0; masses[from] >= Double.MIN_NORMAL && i < step.values().length; i++) {
                next[Math.max(0, Math.min(next.length - 1, from + (int) step.values()[i]))] +=
                        masses[from] * step.masses()[i];
            }
        }
        return next;
    }
}
