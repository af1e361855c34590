package io.binrank.internal.inference.survey;

import io.binrank.inference.Alternative;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** The t and F distributions to which design-based statistics are referred. */
final class DesignReference {
    /** Critical values of F at the 5% level, by their two degrees of freedom. */
    private static final Map<List<Long>, Double> AT_FIVE_PER_CENT = new ConcurrentHashMap<>();

    private DesignReference() {}

    /** The p-value of z by t. It has a critical value if alpha is given. */
    static Significance ofZ(double z, SmallSamples.Reference reference, Alternative side, @Nullable Double alpha) {
        return Significance.designBased(
                side.studentP(z, reference.df()),
                alpha == null
                        ? null
                        : side.sign() * critical(side == Alternative.TWO_SIDED ? alpha / 2 : alpha, reference.df()),
                described(reference.df(), reference));
    }

    /** The p-value of Q by the adjusted F of Korn and Graubard (1990), which on corrected degrees of freedom is that of Pustejovsky and Tipton (2018). */
    static Significance ofWald(double statistic, int rank, SmallSamples.Reference reference, double alpha) {
        double denominator = reference.df() - rank + 1;
        double scale = denominator / (reference.df() * rank);
        return Significance.designBased(
                Probability.ofLog(Tails.logFTail(scale * statistic, rank, denominator)),
                FDistribution.of(rank, denominator).inverseSurvivalProbability(alpha) / scale,
                described(denominator, reference));
    }

    private static Significance.DesignBased described(double df, SmallSamples.Reference reference) {
        return new Significance.DesignBased(df, reference.method());
    }

    /** The true size of a 5% test of so many coefficients on {@code df}, if their covariance has other degrees of freedom and is a share of the true one. */
    static double sizeOfPlainTest(int coefficients, long df, double trueDf, double kept) {
        long denominator = df - coefficients + 1;
        double critical = AT_FIVE_PER_CENT.computeIfAbsent(
                List.of((long) coefficients, Math.min(10_000, denominator)),
                key -> FDistribution.of((double) key.get(0), (double) key.get(1))
                        .inverseSurvivalProbability(0.05));
        double trueDenominator = trueDf - coefficients + 1;
        return Math.exp(Tails.logFTail(
                critical * (double) df / (double) denominator * kept * trueDenominator / trueDf,
                coefficients,
                trueDenominator));
    }

    /** The value of t that so large a share lies above; NaN without degrees of freedom. */
    private static double critical(double share, double df) {
        return df < 1 ? Double.NaN : TDistribution.of(df).inverseSurvivalProbability(share);
    }
}
