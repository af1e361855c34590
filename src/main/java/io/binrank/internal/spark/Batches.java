package io.binrank.internal.spark;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;

/** Iterates over lists that are made one at a time, so that a task holds only one. An empty list ends it. */
final class Batches<T> implements Iterator<T> {
    private final Supplier<List<T>> source;
    private Iterator<T> batch = Collections.emptyIterator();
    private boolean ended;

    Batches(Supplier<List<T>> source) {
        this.source = source;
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
