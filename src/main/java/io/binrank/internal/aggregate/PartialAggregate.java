package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import java.util.List;

/** All that some of the rows gave: their state, and their diagnostics. */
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
}
