package io.binrank.internal.math;

import io.binrank.Internal;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Exact hypergeometric sampling for up to 10^15 records, in constant time (docs/method.md, "The permutation distribution").
 *
 * <p>A variance of at least {@link #MIN_REJECTION_VARIANCE} uses rejection from a {@link RejectionEnvelope}. A smaller one
 * simulates the urn when that takes at most {@link #MAX_URN_DRAWS} steps, and otherwise inverts the distribution function
 * from zero.
 */
@Internal
public final class HypergeometricSampler implements HypergeometricBatchSampler {
    static final double MIN_REJECTION_VARIANCE = 1 << RejectionEnvelope.SMALLEST_EXPONENT;
    static final int MAX_URN_DRAWS = 12;

    /** Past this share of the total, a margin is swapped for its complement, whose fitted count has more digits. */
    static final double COMPLEMENT_SHARE = 0.875;

    private static final double UNIT = 0x1p-53;
    private static final int FIRST_TAIL = 2 * (RejectionEnvelope.STRIPS_PER_SIDE - 1) * RejectionEnvelope.STRIDE;

    private final int[] pending;
    private final long[] points;

    /** A sampler for up to this many draws at a time. */
    public HypergeometricSampler(int capacity) {
        pending = new int[capacity];
        points = new long[capacity];
    }

    /** The estimated work of one draw, in steps of about a nanosecond. */
    public static double steps(double variance) {
        return variance < MIN_REJECTION_VARIANCE ? 12 + 8 * Math.sqrt(variance) : 7 + 70 / Math.sqrt(variance);
    }

    /**
     * Works in rounds: the first loop accepts the points under the squeeze, and the second tests the others. Neither
     * branches on chance, since a mispredicted branch would cost more than a whole draw.
     */
    @Override
    public void draw(
            XoShiRo256PlusPlus random, double[] total, double[] marked, double[] sample, double[] drawn, int count) {
        for (int i = 0; i < count; i++) {
            pending[i] = i;
        }
        int left = count;
        while (left > 0) {
            int undecided = propose(random, total, marked, sample, drawn, left);
            left = 0;
            for (int n = 0; n < undecided; n++) {
                int i = pending[n];
                drawn[i] = acceptOrReject(random, points[n], total[i], marked[i], sample[i]);
                pending[left] = i;
                left += signBit(drawn[i]);
            }
        }
    }

    private int propose(
            XoShiRo256PlusPlus random, double[] total, double[] marked, double[] sample, double[] drawn, int count) {
        int undecided = 0;
        for (int n = 0; n < count; n++) {
            int i = pending[n];
            double inverse = 1 / (total[i] + 2);
            double p = (marked[i] + 1) * inverse;
            double q = (sample[i] + 1) * inverse;
            double centre = (marked[i] + 1) * q;
            double variance = centre * (1 - p) * (1 - q);
            if (variance < MIN_REJECTION_VARIANCE || p > COMPLEMENT_SHARE || q > COMPLEMENT_SHARE) {
                drawn[i] = drawOne(random, total[i], marked[i], sample[i]);
                continue;
            }
            double[] strips = RejectionEnvelope.forVariance(variance).table;
            long point = random.nextLong();
            int at = strip(point);
            double u = (point >>> 11) * UNIT;
            drawn[i] = Math.floor(centre + Math.sqrt(variance) * (strips[at + 1] + u * strips[at + 2]));
            pending[undecided] = i;
            points[undecided] = point;
            undecided += signBit(strips[at] - u);
        }
        return undecided;
    }

    /** A single variate. It costs several times as much as one in a batch. */
    public static double drawOne(XoShiRo256PlusPlus random, double total, double marked, double sample) {
        if (marked > total - marked) {
            return sample - drawOne(random, total, total - marked, sample);
        }
        if (sample > total - sample) {
            return marked - drawOne(random, total, marked, total - sample);
        }
        double few = Math.min(marked, sample);
        double many = Math.max(marked, sample);
        if (few <= MAX_URN_DRAWS) {
            return urn(random, total, many, (int) few);
        }
        double t = total + 2;
        // The margin of safety keeps rounding from giving acceptOrReject a variance below MIN_REJECTION_VARIANCE.
        if ((many + 1) * (few + 1) * (t - many - 1) * (t - few - 1) < MIN_REJECTION_VARIANCE * 1.001 * t * t * t) {
            return invert(random, total, many, few);
        }
        double x = -1;
        while (signBit(x) == 1) {
            x = acceptOrReject(random, random.nextLong(), total, many, few);
        }
        return x;
    }

    /** Places a point of known strip and height along its strip. Returns its count, with a minus sign if rejected. */
    private static double acceptOrReject(
            XoShiRo256PlusPlus random, long point, double total, double marked, double sample) {
        double inverse = 1 / (total + 2);
        double p = (marked + 1) * inverse;
        double q = (sample + 1) * inverse;
        double centre = (marked + 1) * q;
        double variance = centre * (1 - p) * (1 - q);
        double[] strips = RejectionEnvelope.forVariance(variance).table;
        int at = strip(point);
        double logHeight = strips[at + 3] + Math.log(((point >>> 11) + 1) * UNIT);
        double along = random.nextDouble();
        if (at >= FIRST_TAIL) {
            along = -Math.log(1 - along);
            logHeight -= along;
        }
        double x = Math.floor(centre + Math.sqrt(variance) * (strips[at + 1] + along * strips[at + 4]));
        if (x < 0 || x < marked + sample - total || x > marked || x > sample) {
            return -1;
        }
        if (total < LogFactorials.SIZE) {
            return Math.copySign(
                    x, LogFactorials.logKernel((int) x, (int) total, (int) marked, (int) sample) - logHeight);
        }
        // The deviance's cubic decides most points. Its quartic term is below e^4/(12 s^6). Within s^2/2 of the centre,
        // twice that covers the rest of the series, and the Stirling remainders are below 1/(12 s^2).
        double e = x + 0.5 - centre;
        double precision = 1 / variance;
        double t = e * precision;
        double logMargin = -e * t * (0.5 - t * (1 - 2 * p) * (1 - 2 * q) * (1.0 / 6)) - logHeight;
        if (Math.abs(t) >= 0.5 || Math.abs(logMargin) <= e * t * t * t * (1.0 / 6) + precision * (1.0 / 12)) {
            logMargin = DiscreteDistributions.logKernel(x, total, marked, sample) - logHeight;
        }
        return Math.copySign(x, logMargin);
    }

    private static double urn(XoShiRo256PlusPlus random, double total, double marked, int steps) {
        long left = (long) marked;
        long records = (long) total;
        for (int step = 0; step < steps; step++) {
            // The high word of the product is uniform on the remaining records, and the shift is -1 for a marked one.
            left += (Math.multiplyHigh(random.nextLong() >>> 1, (records - step) << 1) - left) >> 63;
        }
        return marked - (double) left;
    }

    private static double invert(XoShiRo256PlusPlus random, double total, double marked, double sample) {
        double first = Math.exp(
                total < LogFactorials.SIZE
                        ? LogFactorials.logNoneMarked((int) total, (int) marked, (int) sample)
                        : DiscreteDistributions.logHypergeometric(0, total, marked, sample));
        while (true) {
            double u = random.nextDouble();
            double mass = first;
            // Rounding can leave u just above the total mass. The terms then vanish, and the draw starts again.
            for (double x = 0; mass > 0; x++) {
                if (u < mass) {
                    return x;
                }
                u -= mass;
                mass *= DiscreteDistributions.hypergeometricRatio(x, total, marked, sample);
            }
        }
    }

    private static int strip(long point) {
        return ((int) point & (2 * RejectionEnvelope.STRIPS_PER_SIDE - 1)) * RejectionEnvelope.STRIDE;
    }

    private static int signBit(double value) {
        return (int) (Double.doubleToRawLongBits(value) >>> 63);
    }
}
