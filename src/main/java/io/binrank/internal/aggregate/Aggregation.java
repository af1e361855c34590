package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputDiagnostics;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.layout.HeaderDetector;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;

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

        /** Sees every row of the input, even one that is then filtered out or excluded. See {@link #needsEveryRow}. */
        default void enrol(InputRow row, S state) {}
    }

    /** What to count. */
    Selection selection();

    /** An empty state. */
    S newState();

    /** A handler of rows that have the {@link #layout}. */
    RowHandler<S> newHandler();

    /**
     * Computes the result on the driver. The state comes in any number of parts, so that only one need be in memory at a time. It must call
     * {@link InputDiagnostics#failOrReportFaults}, or bad rows are dropped unseen; {@link DriverAggregation} does.
     */
    R finish(Iterable<PartialAggregate<S>> parts, InputContext context);

    /** The cells to read. An aggregation that needs more than the selection's adds them as {@link Role#AUXILIARY}. */
    default RowLayout layout() {
        return selection().layout();
    }

    /** Whether rows that a filter drops must still be read, and {@link RowHandler#enrol enrolled}. */
    default boolean needsEveryRow() {
        return false;
    }

    /** Finds the header of a file that has the columns of the layout. */
    default HeaderDetector headerDetector(List<String> filterColumns) {
        boolean wide = selection().isWide();
        boolean named = wide && selection().binning() instanceof Binning.Named;
        return new HeaderDetector(
                named
                        ? HeaderDetector.Layout.WIDE_NAMED_LEVELS
                        : wide ? HeaderDetector.Layout.WIDE : HeaderDetector.Layout.RECORDS,
                named ? selection().binning().levels() : layout().names(),
                layout().names(Role.VALUE, Role.COMPANION, Role.WEIGHT),
                layout().names(Role.COUNT),
                filterColumns);
    }

    /** What a reader may do with the plain numbers of the value columns. A time must stay, since it matters whether it lies on a cut. */
    default NumberRule ruleOfValues() {
        return selection().binning() instanceof Binning.AtCuts at
                        && !selection().hasEvents()
                ? NumberRule.levelsOf(at.cuts())
                : new NumberRule.Kept();
    }

    /** What a reader may do with the plain numbers of covariates. */
    default NumberRule ruleOfCovariates() {
        return new NumberRule.Kept();
    }

    /** What to read from files: the columns of the layout. */
    default ScanRequest request(ZoneId zone) {
        boolean[] binnable = layout().binnable();
        List<Role> roles = layout().roles();
        List<ValueLabels> labels = selection().labelsOf(layout());
        List<NumberRule> rules = IntStream.range(0, binnable.length)
                .mapToObj(c -> !labels.get(c).isEmpty()
                        ? new NumberRule.Kept()
                        : binnable[c]
                                ? ruleOfValues()
                                : switch (roles.get(c)) {
                                    case BY, STRATUM, GROUP -> new NumberRule.Labelled();
                                    case DESIGN -> ruleOfCovariates();
                                    case UNUSED -> new NumberRule.Unused();
                                    case WEIGHT -> new NumberRule.Weights();
                                    case REPLICATE -> new NumberRule.Listed();
                                    default -> new NumberRule.Kept();
                                })
                .toList();
        return new ScanRequest(
                layout().names(),
                rules,
                selection().rules().missing().numbersAnywhere(),
                zone,
                ScanRequest.Pruner.NONE,
                false);
    }
}
