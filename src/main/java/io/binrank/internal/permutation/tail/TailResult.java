package io.binrank.internal.permutation.tail;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * A far-tail p-value, and what it rests on.
 *
 * @param checks what other methods gave for the same p-value
 */
@Internal
public record TailResult(TailEstimate estimate, Verification verification, List<TailEstimate> checks)
        implements Serializable {
    /** How far the estimate has been verified. */
    public enum Verification {
        /** The tail has no mode that the method does not reach. */
        COVERED,
        /** A method that fails differently agrees. */
        CONFIRMED,
        /** Another method disagrees. Methods fail by missing a part of the tail, so the estimate is the higher one. */
        DISPUTED,
        /** Missed modes are possible, and no second method gave a usable estimate. */
        UNCONFIRMED
    }
}
