package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.permutation.Experiment;
import io.binrank.permutation.Workers;
import io.binrank.permutation.exact.ExactResult;
import io.binrank.permutation.tail.FarTail;
import java.util.Optional;

/** The ways to the null distribution of one statistic, which {@link Inference} chooses among. */
@Internal
public interface NullLaw {
    /** The exact distribution is too much work. The message says how much, and what to do. */
    final class OutOfReach extends Exception {
        private static final long serialVersionUID = 1L;

        /** A refusal with this message. It is an expected answer, so it has no stack trace. */
        public OutOfReach(String message) {
            super(message, null, false, false);
        }
    }

    /** The way to draw from it. */
    Experiment experiment();

    /** The exact test, if that takes no more than so many steps. */
    ExactResult exact(double budget, double alpha, Workers workers) throws OutOfReach;

    /** The samplers of the far tail, where there are any. */
    default Optional<FarTail> tail(long seed) {
        return Optional.empty();
    }
}
