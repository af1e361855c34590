package io.binrank.internal.spark;

import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.MergeableState;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Iterators over lists that are made one at a time, so that a task holds only one list in memory. */
final class Batches {
    /** The most of a state that a task holds before it passes it on. */
    static final int MOST_BYTES = 24 << 20;

    private Batches() {}

    /** The items of the lists that a source makes, up to its first empty list. */
    static <T> Iterator<T> of(Supplier<List<T>> source) {
        return Stream.generate(source)
                .takeWhile(batch -> !batch.isEmpty())
                .flatMap(List::stream)
                .iterator();
    }

    /** Adds items to one aggregate after another, each until it is full. */
    static <I, S extends MergeableState<S>> Iterator<PartialAggregate<S>> aggregating(
            Iterator<I> items, Aggregation<S, ?> aggregation, BiConsumer<I, PartialAggregate<S>> add) {
        return of(() -> {
            PartialAggregate<S> partial = new PartialAggregate<>(aggregation.newState());
            while (items.hasNext() && partial.bytes() < MOST_BYTES) {
                add.accept(items.next(), partial);
            }
            return partial.size() == 0 ? List.of() : List.of(partial);
        });
    }
}
