package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.Map;

/**
 * Groups by ordered levels, wherever the levels are kept. Statistics are written as sums over levels, so that one
 * formula serves a {@link CountTable} on the driver and 10^8 levels spread over executors.
 */
@Internal
public interface OrderedCounts {
    /** The number of records in each group. */
    long[] groupTotals();

    /** The number of levels that hold records. */
    long nonEmptyLevelCount();

    /** Adds up {@code size} sums over the levels that hold records. */
    double[] sum(int size, Term term);

    /** The name of the level that has this {@link LevelCursor#value}. */
    String label(double value);

    /** For counts whose levels are their own numbers: the numbers that stand in for a label, with those labels. */
    default Map<Double, String> labelsAtPoints() {
        return Map.of();
    }

    /** These counts brought into this JVM, where {@link #sum} takes the levels in order on the calling thread. Check their number first. */
    default OrderedCounts local() {
        return this;
    }

    /** Whether the levels are all at hand in one run, so that {@link #local} costs nothing. */
    default boolean isLocal() {
        return true;
    }

    /** What one level adds to the sums. */
    @FunctionalInterface
    interface Term extends Serializable {
        /** Adds this level's share. */
        void add(LevelCursor level, CompensatedSums sums);
    }
}
