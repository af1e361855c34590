package io.binrank.internal.score;

import io.binrank.Internal;
import java.io.Serializable;

/** Scores of ranks: the rank i of n has phi(i / (n + 1)). A level has {@code count} ranks above the first {@code below}. */
@Internal
public final class RankScores {
    /** This many ranks at each end are summed one by one, since phi may be unbounded there. Further in, the error of the rule is below 1e-11. */
    private static final int AT_AN_END = 1_000;

    private static final int FEW = 8;

    /** A score function at a fraction of whole numbers, which keeps its digits near 1. */
    @FunctionalInterface
    public interface Phi extends Serializable {
        double at(long numerator, long denominator);
    }

    private RankScores() {}

    public static double atMidrank(Phi phi, long below, long count, long total) {
        return phi.at(2 * below + count + 1, 2 * total + 2);
    }

    /** The mean of the ranks' scores. Its cost does not grow with their number. Phi may have a kink or a jump at one half. */
    public static double average(Phi phi, ShareScores.Mean integral, long below, long count, long total) {
        long middle = (total + 1) / 2;
        long end = below + count;
        long reached = below;
        double sum = 0;
        for (long[] smooth : new long[][] {{AT_AN_END, middle - 3}, {middle + 3, total - AT_AN_END}}) {
            long from = Math.max(reached, smooth[0]);
            long to = Math.min(end, smooth[1]);
            if (to - from > FEW) {
                sum += oneByOne(phi, reached, from, total) + byEulerMaclaurin(phi, integral, from, to, total);
                reached = to;
            }
        }
        return (sum + oneByOne(phi, reached, end, total)) / count;
    }

    private static double oneByOne(Phi phi, long below, long last, long total) {
        double sum = 0;
        for (long rank = below + 1; rank <= last; rank++) {
            sum += phi.at(rank, total + 1);
        }
        return sum;
    }

    /** The sum of the ranks' scores from the integral of phi, with the first Euler-Maclaurin correction. */
    private static double byEulerMaclaurin(Phi phi, ShareScores.Mean integral, long below, long last, long total) {
        long n = total + 1;
        double slopes = (phi.at(last + 1, n) - phi.at(last, n)) - (phi.at(below + 1, n) - phi.at(below, n));
        return (double) (last - below) * integral.over(2 * below + 1, 2 * (last - below), 2 * n) - slopes / 24;
    }

    /** The mean of the expected exponential order statistics at these ranks, less 1 (Savage 1956). */
    public static double savage(long below, long count, long total) {
        long above = total - below - count;
        return harmonic(above + count, total) - harmonic(above, above + count) * above / count;
    }

    /** The sum of 1 / i over {@code from < i <= to}. */
    private static double harmonic(long from, long to) {
        double sum = 0;
        long i = from;
        for (; i < to && i < 100; i++) {
            sum += 1.0 / (i + 1);
        }
        return i == to ? sum : sum + (StrictMath.log1p((double) (to - i) / i) + (pastLogarithm(to) - pastLogarithm(i)));
    }

    /** The harmonic number less the logarithm and Euler's constant, by its asymptotic series. */
    private static double pastLogarithm(long n) {
        double inverse = 1.0 / n;
        double square = inverse * inverse;
        return inverse / 2 - square * (1.0 / 12 - square * (1.0 / 120 - square / 252));
    }
}
