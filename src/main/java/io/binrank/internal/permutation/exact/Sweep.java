package io.binrank.internal.permutation.exact;

import java.io.Serializable;

/** A way to pass over all tables in independent parts, in memory that does not grow with their number. */
interface Sweep extends Serializable {
    /** The estimated work of one pass. */
    double steps();

    /** The most parts that a pass is worth dividing into. */
    default double mostParts() {
        return Double.POSITIVE_INFINITY;
    }

    /** Passes over one part of the tables. */
    Pass run(Pass.Query query, int part, int parts);
}
