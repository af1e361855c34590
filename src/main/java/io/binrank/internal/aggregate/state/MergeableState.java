package io.binrank.internal.aggregate.state;

import io.binrank.Internal;

/**
 * A summary of rows that can be built in parts. Merging is associative and commutative, so the result does not depend on how
 * the rows were split or ordered. A state is mutable, and belongs to one thread.
 */
@Internal
public interface MergeableState<S extends MergeableState<S>> {
    /** Adds another state to this one, and leaves the other as it is. */
    void merge(S other);

    /** The number of entries. It must take constant time, and may count one several times until the state is {@link #compact}. */
    long size();

    /** An estimate of the state's memory in bytes. It must take constant time. */
    default long bytes() {
        return 200 * size();
    }

    /** Finishes any merging of entries that was put off. */
    default void compact() {}

    /** The entries that may stay on the executors when they are too many for the driver. */
    default long distributableSize() {
        return size();
    }

    /** Writes every entry. */
    void write(ShardWriter out);

    /** Merges in the entries that {@link #write} put in one shard. */
    void read(ShardReader in);
}
