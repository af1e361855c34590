package io.binrank.internal.math;

import io.binrank.Internal;
import org.apache.commons.rng.UniformRandomProvider;

/** Exact binomial and multinomial sampling for up to 10^15 trials. Commons RNG and Statistics stop at 2^31. */
@Internal
public final class Binomials {
    private static final int FEW_TRIALS = 48;
    private static final int FEW_COINS = 4096;

    private Binomials() {}

    /** A binomial variate, by repeatedly splitting the trials at their median order statistic (Devroye 1986, X.4). */
    public static long draw(UniformRandomProvider random, long trials, double probability) {
        long successes = 0;
        long left = trials;
        double p = probability;
        while (left > FEW_TRIALS && p > 0 && p < 1) {
            if (left % 2 == 0) {
                successes += random.nextDouble() < p ? 1 : 0;
                left--;
            }
            long rank = (left + 1) / 2;
            double median = median(random, left);
            if (median < p) {
                successes += rank;
                left -= rank;
                p = (p - median) / (1 - median);
            } else {
                left = rank - 1;
                p /= median;
            }
        }
        if (p <= 0 || p >= 1) {
            return successes + (p >= 1 ? left : 0);
        }
        for (long i = 0; i < left; i++) {
            successes += random.nextDouble() < p ? 1 : 0;
        }
        return successes;
    }

    /** The median of an odd number of uniform variates (Ulrich 1984). Rejection methods lose their accuracy near 10^15. */
    private static double median(UniformRandomProvider random, long variates) {
        double radius =
                StrictMath.sqrt(-StrictMath.expm1(2 * StrictMath.log1p(-random.nextDouble()) / (double) variates));
        return (1 + radius * StrictMath.cos(2 * Math.PI * random.nextDouble())) / 2;
    }

    /** A binomial variate with probability 1/2. */
    public static long drawFair(UniformRandomProvider random, long coins) {
        if (coins > FEW_COINS) {
            return draw(random, coins, 0.5);
        }
        long heads = 0;
        for (long left = coins; left > 0; left -= Long.SIZE) {
            heads += Long.bitCount(random.nextLong() >>> Math.max(0, Long.SIZE - left));
        }
        return heads;
    }

    /** The estimated work of {@link #drawFair}. */
    public static double drawFairSteps(double coins) {
        return coins > FEW_COINS ? 150 * StrictMath.log(coins / FEW_TRIALS) : 4 + coins / 32;
    }

    /** A multinomial variate. The probabilities must add up to 1. */
    public static long[] drawMultinomial(UniformRandomProvider random, long records, double[] probabilities) {
        long[] counts = new long[probabilities.length];
        long left = records;
        double mass = 1;
        for (int j = 0; j < counts.length; j++) {
            counts[j] = j == counts.length - 1 || mass <= 0 ? left : draw(random, left, probabilities[j] / mass);
            left -= counts[j];
            mass -= probabilities[j];
        }
        return counts;
    }
}
