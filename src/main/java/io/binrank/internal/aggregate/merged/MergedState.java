package io.binrank.internal.aggregate.merged;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The state of a whole input, in blocks that share no entry. It is finished by the same rules wherever the blocks are kept. */
@Internal
public interface MergedState<S extends MergeableState<S>> {
    /** Makes empty states, on executors too. */
    @FunctionalInterface
    interface StateFactory<S> extends Supplier<S>, Serializable {}

    /** Reduces one block's state to a smaller state, on executors too. */
    @FunctionalInterface
    interface Coarsening<S, T> extends Function<S, T>, Serializable {}

    /** The number of entries, with those of the diagnostics. */
    long size();

    /** The number of entries that can stay on executors, such as the cells at raw values. */
    long distributableSize();

    /** All blocks, on the driver. Check the {@link #size} first. */
    Iterable<PartialAggregate<S>> collect();

    /** Adds the blocks up as a coarser state, and collects that. It fails before the driver gets more than it can hold. */
    default <T extends MergeableState<T>> Iterable<PartialAggregate<T>> collectCoarser(
            Coarsening<S, T> coarser, StateFactory<T> empty) {
        return collectCoarser(coarser, empty, AggregationResult::tooManyCells);
    }

    /** Collects a coarser state, and fails with this error if that is too large for the driver. */
    <T extends MergeableState<T>> Iterable<PartialAggregate<T>> collectCoarser(
            Coarsening<S, T> coarser, StateFactory<T> empty, Supplier<InputException> tooLarge);

    /** Sorts the cells that a router finds into tables of these shapes, which stay where the blocks are. */
    List<OrderedCounts> sort(RangePartitioner.Router<S> router, List<RangePartitioner.Shape> tables);
}
