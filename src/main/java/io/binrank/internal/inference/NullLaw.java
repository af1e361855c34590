package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.permutation.Experiment;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.tail.FarTail;
import io.binrank.permutation.Workers;
import java.util.Optional;

/** The ways to the null distribution of one statistic, which {@link Inference} chooses among. */
@Internal
public interface NullLaw {
    /** The exact distribution is too much work. The message says how much, and what to do. */
    final class OutOfReach extends Exception {
        private static final long serialVersionUID = 1L;

        private final Message reason;

        /** A refusal with the message of this template. It is an expected answer, so it has no stack trace. */
        public OutOfReach(String template, Object... arguments) {
            super(null, null, false, false);
            reason = Message.of(template, arguments);
        }

        Message reason() {
            return reason;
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
