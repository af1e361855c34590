package io.binrank.internal.spark;

import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.MergeableState;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Iterates over lists that are made one at a time, so that a task holds only one. An empty list ends it. */
final class Batches<T> implements Iterator<T> {
    /** The most of a state that a task holds before it passes it on. */
    static final int MOST_BYTES = 24 << 20;

    private final Supplier<List<T>> source;
    private Iterator<T> batch = Collections.emptyIterator();
    private boolean ended;

    Batches(Supplier<List<T>> source) {
        this.source = source;
    }

    /** Adds items to one aggregate after another, each until it is full. */
    static <I, S extends MergeableState<S>> Iterator<PartialAggregate<S>> aggregating(
            Iterator<I> items, Aggregation<S, ?> aggregation, BiConsumer<I, PartialAggregate<S>> add) {
        return new Batches<>(() -> {
            PartialAggregate<S> partial = new PartialAggregate<>(aggregation.newState());
            while (items.hasNext() && partial.bytes() < MOST_BYTES) {
                add.accept(items.next(), partial);
            }
            return partial.size() == 0 ? List.of() : List.of(partial);
        });
    }

    @Override
    public boolean hasNext() {
        if (!ended && !batch.hasNext()) {
            batch = source.get().iterator();
            ended = !batch.hasNext();
        }
        return !ended;
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return batch.next();
    }
}
