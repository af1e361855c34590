package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.RowLocations;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * What an aggregation needs to know of its input, apart from the rows, to finish its state.
 *
 * @param notes takes what the user is told at once
 * @param warnings about the input as a whole
 * @param savedLimitsInDoubt for saved counts, {@link ValueColumns#mayHoldLimitByMistake} of the columns that were counted
 * @param binnings by value column, the binning that its cells already have, where that is not the selection's
 */
@Internal
public record InputContext(
        RowLocations locations,
        Consumer<Message> notes,
        List<Message> warnings,
        Predicate<Cuts.Closed> savedLimitsInDoubt,

        Map<String, Binning> binnings,
        Codebook codebook) {
    /** A context with no warnings, labels or earlier binning. */
    public InputContext(RowLocations locations, Consumer<Message> notes) {
        this(locations, notes, List.of(), side -> false, Map.of(), Codebook.EMPTY);
    }

    /** This context with another receiver of notes. */
    public InputContext notingTo(Consumer<Message> other) {
        return new InputContext(locations, other, warnings, savedLimitsInDoubt, binnings, codebook);
    }

    /** This context with more warnings. */
    public InputContext warning(List<Message> more) {
        return new InputContext(locations, notes, Lists.concat(warnings, more), savedLimitsInDoubt, binnings, codebook);
    }

    /** This context with these listed orders of the groups. */
    public InputContext with(GroupOrder order) {
        return new InputContext(locations, notes, warnings, savedLimitsInDoubt, binnings, codebook.with(order));
    }

    /** This context with the binnings that have since been applied to the cells. */
    public InputContext binnedBy(Map<String, Binning> found) {
        return new InputContext(locations, notes, warnings, savedLimitsInDoubt, found, codebook);
    }
}
