package io.binrank.api;

import java.util.function.Consumer;

/** The fields of an immutable specification. They are set only on a fresh copy, before a final field holds it. */
abstract class Parts<P extends Parts<P>> implements Cloneable {
    /** A copy with one change. */
    @SuppressWarnings("unchecked")
    final P with(Consumer<P> change) {
        try {
            P copy = (P) super.clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
