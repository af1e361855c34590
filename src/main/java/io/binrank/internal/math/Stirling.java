package io.binrank.internal.math;

import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Stirling remainders and deviances. A difference of log-factorials near 10^12 has no digits left, so probabilities are put
 * together from these terms, which are all of moderate size (Loader 2000).
 */
final class Stirling {
    static final double LOG_SQRT_2PI = 0.9189385332046728;

    private static final int TABULATED = 24;
    private static final double[] HALF_REMAINDERS = new double[TABULATED];
    private static final double[] GAMMA_REMAINDERS = new double[TABULATED];

    static {
        for (int i = 0; i < TABULATED; i++) {
            double h = i + 0.5;
            HALF_REMAINDERS[i] = h * StrictMath.log(h) - h + LOG_SQRT_2PI - LogGamma.value(i + 1);
            GAMMA_REMAINDERS[i] = i == 0 ? 0 : LogGamma.value(i) - ((i - 0.5) * StrictMath.log(i) - i + LOG_SQRT_2PI);
        }
    }

    private Stirling() {}

    /** With h = a + 1/2, the r in {@code ln a! = h ln h - h + ln sqrt(2 pi) - r}. It lies in (0, 1/(24 h)). */
    static double halfRemainder(double a) {
        if (a < TABULATED) {
            return HALF_REMAINDERS[(int) a];
        }
        double x = 1 / (a + 0.5);
        double xx = x * x;
        return x * (1.0 / 24 - xx * (7.0 / 2880 - xx * (31.0 / 40320 - xx * (127.0 / 215040))));
    }

    /** The r in {@code ln Gamma(a) = (a - 1/2) ln a - a + ln sqrt(2 pi) + r}, for a whole number a of 1 or more. */
    static double gammaRemainder(double a) {
        if (a < TABULATED) {
            return GAMMA_REMAINDERS[(int) a];
        }
        double x = 1 / a;
        double xx = x * x;
        return x * (1.0 / 12 - xx * (1.0 / 360 - xx * (1.0 / 1260 - xx * (1.0 / 1680))));
    }

    /** {@code x ln(x / mean) - excess}, where {@code excess = x - mean} is passed in so that it keeps its digits. */
    static double deviance(double x, double mean, double excess) {
        double v = excess / (x + mean);
        if (Math.abs(v) >= 0.1) {
            return x * Math.log(x / mean) - excess;
        }
        double w = v * v;
        double odd = 1.0 / 9 + w * (1.0 / 11 + w * (1.0 / 13 + w * (1.0 / 15 + w * (1.0 / 17))));
        return excess * v + 2 * x * v * w * (1.0 / 3 + w * (1.0 / 5 + w * (1.0 / 7 + w * odd)));
    }
}
