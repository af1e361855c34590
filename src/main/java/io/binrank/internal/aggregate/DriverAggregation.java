package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.state.MergeableState;

/** An aggregation whose merged state fits on the driver. Its {@link #finish} fails on bad rows or reports them, so implementations need not. */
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
