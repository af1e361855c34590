package io.binrank.internal.math;

/** Table look-ups in place of {@link DiscreteDistributions}, for totals small enough that differences keep nine digits. */
final class LogFactorials {
    /** Totals below this are tabulated. */
    static final int SIZE = 1 << 15;

    private static final double[] FACTORIAL = new double[SIZE];
    private static final double[] X_LOG_X = new double[SIZE + 2];

    static {
        for (int i = 1; i < X_LOG_X.length; i++) {
            double log = Math.log(i);
            X_LOG_X[i] = i * log;
            if (i <= SIZE) {
                FACTORIAL[i - 1] = (i - 0.5) * log - i + Stirling.LOG_SQRT_2PI + Stirling.gammaRemainder(i);
            }
        }
    }

    private LogFactorials() {}

    /** ln n!. */
    static double of(int n) {
        return FACTORIAL[n];
    }

    /** The log-probability that a sample holds no marked record, where that is possible. */
    static double logNoneMarked(int total, int marked, int sample) {
        int unmarked = total - marked;
        return FACTORIAL[unmarked] + FACTORIAL[total - sample] - FACTORIAL[total] - FACTORIAL[unmarked - sample];
    }

    /** {@link DiscreteDistributions#logKernel} at a possible x. */
    static double logKernel(int x, int total, int marked, int sample) {
        double margins =
                X_LOG_X[marked + 1] + X_LOG_X[total - marked + 1] + X_LOG_X[sample + 1] + X_LOG_X[total - sample + 1];
        double cells =
                FACTORIAL[x] + FACTORIAL[marked - x] + FACTORIAL[sample - x] + FACTORIAL[total - marked - sample + x];
        return margins - cells - X_LOG_X[total + 2] - (total + 2) + 4 * Stirling.LOG_SQRT_2PI;
    }
}
