package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.RowLocations;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What finishing needs to know of the input, beside its rows.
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
    /** The context of rows of which nothing else is known. */
    public InputContext(RowLocations locations, Consumer<Message> notes) {
        this(locations, notes, List.of(), side -> false, Map.of(), Codebook.EMPTY);
    }

    /** The same, with its notes going elsewhere. */
    public InputContext notingTo(Consumer<Message> other) {
        return new InputContext(locations, other, warnings, savedLimitsInDoubt, binnings, codebook);
    }

    /** The same, with more warnings. */
    public InputContext warning(List<Message> more) {
        return new InputContext(
                locations,
                notes,
                Stream.concat(warnings.stream(), more.stream()).toList(),
                savedLimitsInDoubt,
                binnings,
                codebook);
    }

    /** The same, for an input that lists its groups in these orders. */
    InputContext with(GroupOrder order) {
        return new InputContext(locations, notes, warnings, savedLimitsInDoubt, binnings, codebook.with(order));
    }

    /** The same, for cells that have since been binned. */
    public InputContext binnedBy(Map<String, Binning> found) {
        return new InputContext(locations, notes, warnings, savedLimitsInDoubt, found, codebook);
    }
}
