package io.binrank.internal.permutation.exact;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An exact test.
 *
 * @param midP the p-value with the tables that tie with the observed one counted half
 * @param critical null if even the greatest value is likelier than alpha
 * @param distribution null if it has more than {@link #MOST_KEPT} values, or was never built
 */
@Internal
public record ExactResult(
        Probability p,
        Probability midP,
        @Nullable Critical critical,
        @Nullable NullDistribution distribution) implements Serializable {
    /** The most values of a distribution that is kept. */
    public static final int MOST_KEPT = 200_000;

    /** The least value whose p-value is at most alpha, and that p-value: the test's true size. */
    public record Critical(double value, double level) implements Serializable {}

    static ExactResult of(Probability p, Probability beyond, Optional<Critical> critical) {
        return new ExactResult(p, mid(p, beyond), critical.orElse(null), null);
    }

    /** The result that goes with a whole distribution, ascending and merged. */
    static ExactResult of(Probability p, Probability beyond, Atoms all, double alpha) {
        NullDistribution distribution = null;
        if (all.size() <= MOST_KEPT) {
            double[] values =
                    IntStream.range(0, all.size()).mapToDouble(all::value).toArray();
            distribution = new NullDistribution(
                    values,
                    values,
                    IntStream.range(0, all.size()).mapToDouble(all::mass).toArray());
        }
        return new ExactResult(p, mid(p, beyond), critical(all, 0, alpha).orElse(null), distribution);
    }

    /** The critical value, if it is one of these ascending values, which have so much probability above them. */
    static Optional<Critical> critical(Atoms atoms, double massAbove, double alpha) {
        int first = atoms.size();
        double level = massAbove;
        while (first > 0 && holdsLevel(level + atoms.mass(first - 1), alpha)) {
            level += atoms.mass(--first);
        }
        return first == atoms.size() ? Optional.empty() : Optional.of(new Critical(atoms.value(first), level));
    }

    /** A tail of exactly alpha, such as 1/20, holds the level even if rounding puts it a little above. */
    static boolean holdsLevel(double mass, double alpha) {
        return mass <= alpha * (1 + 1e-12);
    }

    private static Probability mid(Probability p, Probability beyond) {
        return p.underflows()
                ? Probability.ofLog(Tails.logSum(p.log(), beyond.log())).times(0.5)
                : Probability.of((p.value() + beyond.value()) / 2);
    }
}
