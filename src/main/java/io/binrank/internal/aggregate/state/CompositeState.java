package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import java.util.List;

/** A state that consists of other states, and is merged and sent part by part. */
@Internal
public interface CompositeState<S extends CompositeState<S>> extends MergeableState<S> {
    /** The parts, in a fixed order. */
    List<MergeableState<?>> parts();

    @Override
    default void merge(S other) {
        for (int i = 0; i < parts().size(); i++) {
            mergePart(parts().get(i), other.parts().get(i));
        }
    }

    @Override
    default long size() {
        long size = 0;
        for (MergeableState<?> part : parts()) {
            size += part.size();
        }
        return size;
    }

    @Override
    default long bytes() {
        return parts().stream().mapToLong(MergeableState::bytes).sum();
    }

    @Override
    default void compact() {
        parts().forEach(MergeableState::compact);
    }

    @Override
    default void write(ShardWriter out) {
        parts().forEach(part -> part.write(out));
    }

    @Override
    default void read(ShardReader in) {
        parts().forEach(part -> part.read(in));
    }

    @SuppressWarnings("unchecked") // Two states of one type have parts of the same types.
    private static <T extends MergeableState<T>> void mergePart(MergeableState<T> into, MergeableState<?> part) {
        into.merge((T) part);
    }
}
