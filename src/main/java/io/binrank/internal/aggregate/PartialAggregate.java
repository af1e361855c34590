package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/** The state and the diagnostics of some of the rows. */
@Internal
public record PartialAggregate<S extends MergeableState<S>>(S state, InputDiagnostics diagnostics)
        implements CompositeState<PartialAggregate<S>> {
    /** A state without any diagnostics yet. */
    public PartialAggregate(S state) {
        this(state, new InputDiagnostics());
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(state, diagnostics);
    }

    /** Merges all parts into the first, and returns that. */
    public static <S extends MergeableState<S>> PartialAggregate<S> sum(
            Iterable<PartialAggregate<S>> parts, Supplier<S> empty) {
        Iterator<PartialAggregate<S>> next = parts.iterator();
        PartialAggregate<S> all = next.hasNext() ? next.next() : new PartialAggregate<>(empty.get());
        next.forEachRemaining(all::merge);
        return all;
    }
}
