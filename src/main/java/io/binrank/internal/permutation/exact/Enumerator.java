package io.binrank.internal.permutation.exact;

import java.io.Serializable;

/** An algorithm that sums over all tables with given margins, in independent parts and in bounded memory. */
interface Enumerator extends Serializable {
    /** The estimated work of one pass. */
    double steps();

    /** The most parts that a pass is worth dividing into. */
    default double maxParts() {
        return Double.POSITIVE_INFINITY;
    }

    /** Passes over one part of the tables. */
    TailSums run(TailSums.Query query, int part, int parts);
}
