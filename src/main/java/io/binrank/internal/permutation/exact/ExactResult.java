package io.binrank.internal.permutation.exact;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an exact permutation test.
 *
 * @param midP the p-value with the tables that tie with the observed one counted half
 * @param critical null if even the greatest value is likelier than alpha
 * @param distribution null if it has more than 200,000 values, or was never built
 */
@Internal
public record ExactResult(
        Probability p,
        Probability midP,
        @Nullable Critical critical,
        @Nullable NullDistribution distribution) implements Serializable {
    /** Below this, a probability that was summed in plain doubles may have lost a share to underflow. */
    static final double MIN_RELIABLE_P = 1e-280;

    private static final int MAX_KEPT_VALUES = 200_000;

    /** The least value whose p-value is at most alpha, and that p-value: the test's true size. */
    public record Critical(double value, double level) implements Serializable {}

    /** The result for a whole null distribution, in any order. */
    static ExactResult of(PointMasses masses, ResamplingProblem problem, double alpha) {
        Probability p = Probability.of(masses.upperTail(problem.threshold()));
        return of(p, Probability.of(masses.upperTail(problem.thresholdAboveTies())), masses.merged(problem), alpha);
    }

    /** The result for the probabilities at or above, and strictly above, the observed value, and the merged distribution. */
    static ExactResult of(Probability p, Probability above, PointMasses merged, double alpha) {
        NullDistribution distribution = merged.size() <= MAX_KEPT_VALUES ? merged.toNullDistribution() : null;
        return new ExactResult(p, midP(p, above), merged.critical(0, alpha).orElse(null), distribution);
    }

    /** A tail of exactly alpha, such as 1/20, holds the level even if rounding puts it a little above. */
    static boolean holdsLevel(double mass, double alpha) {
        return mass <= alpha * (1 + 1e-12);
    }

    static Probability midP(Probability p, Probability above) {
        return p.underflows()
                ? Probability.ofLog(Tails.logSumExp(p.log(), above.log())).times(0.5)
                : Probability.of((p.value() + above.value()) / 2);
    }
}
