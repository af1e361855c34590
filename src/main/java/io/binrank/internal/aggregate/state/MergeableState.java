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

    /** The number of entries, by which memory is bounded. It must take constant time. */
    long size();

    /** The entries that may stay on the executors when they are too many for the driver. */
    default long distributableSize() {
        return size();
    }

    /** Writes every entry. */
    void write(ShardWriter out);

    /** Merges in the entries that {@link #write} put in one shard. */
    void read(ShardReader in);
}
