package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.RowLayout.Role;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.ScanPlan;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.util.List;

/**
 * One way to reduce rows: the state that they are added to, how a row is added, and how the merged state is finished. Every
 * source and both ways of running, on the driver and on executors, work through this interface alone.
 *
 * @param <S> the state
 * @param <R> the result
 */
@Internal
public interface Aggregation<S extends MergeableState<S>, R> extends Serializable {
    /** Adds rows to a state. An instance belongs to one thread. */
    @FunctionalInterface
    interface RowHandler<S> {
        /** Adds a row. It counts as used, unless this throws. */
        void add(InputRow row, S state) throws ExcludedRow;
    }

    /** What to count. */
    Selection selection();

    /** The state of no rows. */
    S newState();

    /** A handler of rows that have the {@link #layout}. */
    RowHandler<S> newHandler();

    /**
     * The result of all rows, on the driver. They come in any number of parts, so that one part at a time is in memory.
     * It must call {@link InputDiagnostics#failOrReportFaults}, or bad rows are dropped unseen; {@link DriverAggregation} does.
     */
    R finish(Iterable<PartialAggregate<S>> parts, InputContext context);

    /** The cells to read. An aggregation that needs more than the selection's adds them as {@link Role#AUXILIARY}. */
    default RowLayout layout() {
        return selection().layout();
    }

    /** Finds the header of a file that has the columns of the layout. */
    default HeaderDetector headerDetector() {
        boolean wide = selection().isWide();
        boolean named = wide && selection().binning() instanceof Binning.Named;
        return new HeaderDetector(
                named
                        ? HeaderDetector.Layout.WIDE_NAMED_LEVELS
                        : wide ? HeaderDetector.Layout.WIDE : HeaderDetector.Layout.RECORDS,
                named ? selection().binning().levels() : layout().names(),
                layout().names(Role.VALUE),
                layout().names(Role.COUNT));
    }

    /** What to read from files: the columns of the layout, and after them those of a filter. */
    default ScanPlan.Request request(List<String> filterColumns) {
        RowLayout layout = layout().plus(Role.AUXILIARY, filterColumns);
        Cuts cuts = selection().binning() instanceof Binning.AtCuts at ? at.cuts() : null;
        boolean[] binned =
                cuts != null ? layout.binnable() : new boolean[layout.names().size()];
        return new ScanPlan.Request(
                layout.names(), binned, cuts, selection().rules().missingNumbers());
    }
}
