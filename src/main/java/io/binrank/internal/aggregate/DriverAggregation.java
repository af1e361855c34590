package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.state.MergeableState;

/** An aggregation whose merged state fits on the driver. It need not look after bad rows: they fail the run, or are reported, here. */
@Internal
public interface DriverAggregation<S extends MergeableState<S>, R> extends Aggregation<S, R> {
    /** The result of the state of all rows. */
    R result(S state, RowAccount rows);

    @Override
    default R finish(Iterable<PartialAggregate<S>> parts, InputContext context) {
        PartialAggregate<S> all = PartialAggregate.sum(parts, this::newState);
        all.diagnostics()
                .failOrReportFaults(selection(), context, column -> all.state().size() > 0);
        return result(all.state(), all.diagnostics().account());
    }
}
