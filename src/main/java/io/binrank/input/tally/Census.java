package io.binrank.input.tally;

import io.binrank.Internal;
import io.binrank.table.Counted;
import io.binrank.table.Cuts;
import io.binrank.table.Responses;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Everything that reading the input gives.
 *
 * @param selection what was counted, with whatever saved counts filled in
 * @param analyses by value column, and within it sorted by their labels
 * @param warnings about the input as a whole
 * @param binnings by value column, the levels that were settled while reading: by quantiles, or by saved counts
 * @param decimalCommaLabels the interval labels in which a comma is the decimal mark
 * @param responses if the values were counted jointly, the cells of each analysis; the analyses are then only outlines
 */
@Internal
public record Census(
        Selection selection,
        RowAccount rows,
        List<Counted> analyses,
        List<String> warnings,
        Map<String, Binning> binnings,
        List<String> decimalCommaLabels,
        List<Responses> responses) {
    /** The same, with other counts in place of its analyses'. */
    public Census with(List<Counted> others) {
        return new Census(selection, rows, others, warnings, binnings, decimalCommaLabels, responses);
    }

    /** The cuts that {@code --cuts quantiles} found for a value column. */
    public Optional<Cuts> foundCuts(String value) {
        return selection.binning() instanceof Binning.Quantiles && binnings.get(value) instanceof Binning.AtCuts at
                ? Optional.of(at.cuts())
                : Optional.empty();
    }
}
