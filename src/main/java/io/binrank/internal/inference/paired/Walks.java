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
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A weighted sum of the maxima of random walks whose steps are blocks of fair coins.
 *
 * @param blocks for each walk, its blocks from the last to the first
 */
record Walks(long[][] blocks, double[] units, Alternative side, double observed) implements IndependentTerms {
    /** Past so many standard deviations, the chance of straying that far to both sides is below 1e-17 of that to one. */
    private static final double BOTH_SIDES = 4.5;

    static double height(long position, Alternative side) {
        return (double)
                (side == Alternative.TWO_SIDED ? Math.abs(position) : side.sign() * position);
    }

    @Override
    public double steps() {
        return 5
                + Arrays.stream(blocks)
                        .flatMapToLong(Arrays::stream)
                        .mapToDouble(Binomials::steps)
                        .sum();
    }

    @Override
    public double draw(UniformRandomProvider random) {
        double sum = 0;
        for (int i = 0; i < units.length; i++) {
            long position = 0;
            double greatest = 0;
            for (int block = blocks[i].length - 1; block >= 0; block--) {
                position += 2 * Binomials.heads(random, blocks[i][block]) - blocks[i][block];
                greatest = Math.max(greatest, height(position, side));
            }
            sum += units[i] * greatest;
        }
        return sum;
    }

    @Override
    public boolean convolve(Convolution sum, double budget) {
        double work = Arrays.stream(blocks)
                .mapToDouble(walk -> {
                    double coins = (double) Arrays.stream(walk).sum();
                    return (coins + walk.length) * (side == Alternative.TWO_SIDED ? 25 * coins : 2 * reach(coins));
                })
                .sum();
        return work <= budget
                && IntStream.range(0, units.length).filter(i -> units[i] > 0).allMatch(i -> {
                    double[] masses = lawOfMaximum(blocks[i]);
                    double[] values = new double[masses.length];
                    Arrays.setAll(values, k -> units[i] * k);
                    return sum.add(new Convolution.Law(values, masses), 0);
                });
    }

    /** The height past which probabilities underflow. */
    private static int reach(double coins) {
        return (int) Math.min(coins, 39 * Math.sqrt(coins));
    }

    /** Lindley's recursion gives the one-sided law at once: the maximum is the first step plus the rest's maximum, or 0. */
    private double[] lawOfMaximum(long[] walk) {
        double coins = (double) Arrays.stream(walk).sum();
        Map<Long, Convolution.Law> laws = new HashMap<>();
        List<Convolution.Law> steps = Arrays.stream(walk)
                .mapToObj(size -> laws.computeIfAbsent(size, unused -> Convolution.Law.ofCoins(1, size)))
                .toList();
        double[] masses = Vectors.axis(reach(coins) + 1, 0);
        for (Convolution.Law step : steps) {
            masses = moved(masses, step);
        }
        if (side != Alternative.TWO_SIDED) {
            return masses;
        }
        double oneSided = 0;
        double beyond = 0;
        for (int k = masses.length - 1; k >= 0; k--) {
            oneSided += masses[k];
            double tail = k == 0 ? 1 : k > BOTH_SIDES * Math.sqrt(coins) ? 2 * oneSided : escape(steps, k);
            masses[k] = Math.max(0, tail - beyond);
            beyond = tail;
        }
        return masses;
    }

    /** The chance of reaching either k or -k. The two outermost positions hold what has just escaped. */
    private static double escape(List<Convolution.Law> steps, int k) {
        double[] masses = Vectors.axis(2 * k + 1, k);
        double escaped = 0;
        for (int block = steps.size() - 1; block >= 0; block--) {
            masses = moved(masses, steps.get(block));
            escaped += masses[0] + masses[2 * k];
            masses[0] = 0;
            masses[2 * k] = 0;
        }
        return escaped;
    }

    /** The law after a step. What would leave the array stays at its end. */
    private static double[] moved(double[] masses, Convolution.Law step) {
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
