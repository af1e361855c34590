package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import org.apache.commons.numbers.fraction.GeneralizedContinuedFraction;
import org.apache.commons.numbers.fraction.GeneralizedContinuedFraction.Coefficient;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Tail probabilities and critical values, on Commons Numbers. Logarithms stay accurate far below the range of a double. */
@Internal
public final class Tails {
    private static final double SQRT_2 = Math.sqrt(2);

    /** Critical values of t by their share and degrees of freedom. Each takes a root search, and a run can need millions. */
    private static final Map<List<Double>, Double> STUDENT = new ConcurrentHashMap<>();

    private static final int MOST_KEPT_DF = 20_000;

    private Tails() {}

    /** ln P(chi-square &gt;= x). */
    public static double logChiSquareTail(double x, double df) {
        if (x <= 0) {
            return 0;
        }
        double a = df / 2;
        double h = x / 2;
        double direct = RegularizedGamma.Q.value(a, h);
        if (direct > 1e-280) {
            return StrictMath.log(direct);
        }
        // Legendre's continued fraction for the upper incomplete gamma function.
        int[] term = {0};
        double fraction = GeneralizedContinuedFraction.value(h - a + 1, () -> {
            int i = ++term[0];
            return Coefficient.of(i * (a - i), h - a + 1 + 2.0 * i);
        });
        return a * StrictMath.log(h) - h - LogGamma.value(a) - StrictMath.log(fraction);
    }

    /** ln P(Z &gt;= z) for a standard normal Z. */
    public static double logNormalTail(double z) {
        return z < 5
                ? StrictMath.log(0.5 * Erfc.value(z / SQRT_2))
                : StrictMath.log(0.5 * Erfcx.value(z / SQRT_2)) - 0.5 * z * z;
    }

    /**
     * P(noncentral chi-square &gt;= x), as the Poisson mixture of central tails. The sum starts at the Poisson mode and runs both
     * ways, so that it neither underflows nor grows long for a large noncentrality.
     */
    public static double noncentralChiSquareTail(double x, double df, double noncentrality) {
        if (x <= 0 || Math.sqrt(noncentrality) - Math.sqrt(x) > 9) {
            return 1;
        }
        double mean = noncentrality / 2;
        double mode = Math.floor(mean);
        double sum = 0;
        double weights = 0;
        for (int direction : new int[] {1, -1}) {
            double weight = direction > 0 ? 1 : mode / mean;
            for (double j = direction > 0 ? mode : mode - 1; j >= 0 && weight > 1e-18 * sum; j += direction) {
                sum += weight * RegularizedGamma.Q.value(df / 2 + j, x / 2);
                weights += weight;
                weight *= direction > 0 ? mean / (j + 1) : j / mean;
            }
        }
        return Math.min(1, sum / weights);
    }

    /** ln P(F &gt;= x). */
    public static double logFTail(double x, double numeratorDf, double denominatorDf) {
        if (x <= 0) {
            return 0;
        }
        double a = denominatorDf / 2;
        double b = numeratorDf / 2;
        double odds = x * b / a;
        double at = 1 / (1 + odds);
        double direct = odds < 1 ? RegularizedBeta.complement(odds * at, b, a) : RegularizedBeta.value(at, a, b);
        if (direct > 1e-280) {
            return StrictMath.log(direct);
        }
        // The continued fraction of the incomplete beta function (DLMF 8.17.22).
        int[] term = {0};
        double fraction = GeneralizedContinuedFraction.value(1, () -> {
            int i = ++term[0];
            double m = Math.floorDiv(i, 2);
            return Coefficient.of(
                    at * (i % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) / ((a + i - 1) * (a + i)), 1);
        });
        return b * StrictMath.log(odds)
                - (a + b) * StrictMath.log1p(odds)
                - LogBeta.value(a, b)
                - StrictMath.log(a * fraction);
    }

    /** ln P(T &gt;= x) for Student's t. */
    public static double logStudentTail(double x, double df) {
        double beyond = logFTail(x * x, 1, df) - StrictMath.log(2);
        return x >= 0 ? beyond : StrictMath.log1p(-StrictMath.exp(beyond));
    }

    /** The x with P(chi-square &gt;= x) = alpha. */
    public static double chiSquareCritical(double alpha, double df) {
        return ChiSquaredDistribution.of(df).inverseSurvivalProbability(alpha);
    }

    /** The z with P(Z &gt;= z) = alpha. */
    public static double normalCritical(double alpha) {
        return SQRT_2 * InverseErfc.value(2 * alpha);
    }

    /** The t with P(T &gt;= t) = alpha, on degrees of freedom that are rounded down to two digits. */
    public static double studentCriticalAtLeast(double alpha, double df) {
        double unit = Math.pow(10, Math.floor(Math.log10(df)) - 1);
        return STUDENT.computeIfAbsent(
                List.of(alpha, Math.floor(df / unit + 1e-9) * unit),
                key -> TDistribution.of(key.get(1)).inverseSurvivalProbability(alpha));
    }

    /** The standard normal density. */
    public static double normalDensity(double z) {
        return StrictMath.exp(-0.5 * z * z - Stirling.LOG_SQRT_2PI);
    }

    /** The t with P(T &gt;= t) = alpha; or the z, if the degrees of freedom are infinite. */
    public static double studentCritical(double alpha, double df) {
        if (df == Double.POSITIVE_INFINITY) {
            return normalCritical(alpha);
        }
        return df == Math.rint(df) && df <= MOST_KEPT_DF
                ? STUDENT.computeIfAbsent(
                        List.of(alpha, df), key -> TDistribution.of(df).inverseSurvivalProbability(alpha))
                : TDistribution.of(df).inverseSurvivalProbability(alpha);
    }

    /** The least count whose binomial distribution function reaches a probability. Past 10^9 trials it is the Cornish-Fisher approximation, within about one count. */
    public static double binomialQuantile(double probability, double trials, double chance) {
        double z = -normalCritical(probability);
        double count = Math.max(
                0,
                Math.min(
                        trials,
                        Math.rint(trials * chance
                                + z * Math.sqrt(trials * chance * (1 - chance))
                                + (1 - 2 * chance) * (z * z - 1) / 6)));
        DoublePredicate reaches =
                x -> x >= trials || RegularizedBeta.complement(chance, x + 1, trials - x) >= probability * (1 - 1e-13);
        while (trials <= 1e9 && !reaches.test(count)) {
            count++;
        }
        while (trials <= 1e9 && count > 0 && reaches.test(count - 1)) {
            count--;
        }
        return count;
    }

    /** The Clopper-Pearson interval for a proportion, as {lower, upper}. The numbers need not be whole. */
    public static double[] clopperPearson(double successes, double trials, double confidence) {
        double tail = (1 - confidence) / 2;
        double failures = trials - successes;
        return new double[] {
            successes == 0 ? 0 : BetaDistribution.of(successes, failures + 1).inverseCumulativeProbability(tail),
            failures == 0 ? 1 : BetaDistribution.of(successes + 1.0, failures).inverseSurvivalProbability(tail)
        };
    }

    /** ln(exp(a) + exp(b)). */
    public static double logSumExp(double a, double b) {
        double high = Math.max(a, b);
        return Double.isInfinite(high) ? high : high + StrictMath.log1p(StrictMath.exp(Math.min(a, b) - high));
    }
}
