package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.tail.FarTailEstimator;
import io.binrank.permutation.Workers;
import java.util.Optional;

/** The ways to compute one statistic's permutation p-value, which {@link Inference} chooses among. */
@Internal
public interface PermutationNull {
    /** Thrown when an exact p-value cannot be computed within its budget. The reason says why, and what to do. */
    final class InfeasibleException extends Exception {
        private static final long serialVersionUID = 1L;

        private final Message reason;

        /** Takes a {@link Message} template. The exception is an expected answer, so it has no stack trace. */
        public InfeasibleException(String template, Object... arguments) {
            super(null, null, false, false);
            reason = Message.of(template, arguments);
        }

        Message reason() {
            return reason;
        }
    }

    /** The statistic and its sampler, for Monte Carlo p-values. */
    ResamplingProblem problem();

    /** Whether the random tables are bootstrap samples, and not permutations. */
    default boolean isBootstrap() {
        return false;
    }

    /** The exact test, if that takes no more than this many steps. */
    ExactResult exact(double budget, double alpha, Workers workers) throws InfeasibleException;

    /** The samplers of the far tail, where there are any. */
    default Optional<FarTailEstimator> farTail(long seed) {
        return Optional.empty();
    }
}
