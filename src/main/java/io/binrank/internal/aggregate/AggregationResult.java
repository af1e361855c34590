package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Everything that reading the input gives.
 *
 * @param selection what was counted, with whatever saved counts filled in
 * @param analyses by value column, and within it sorted by their labels
 * @param warnings about the input as a whole
 * @param resolvedBinnings by value column, the levels that were settled while reading: by quantiles, or by saved counts
 * @param decimalCommaLabels the interval labels in which a comma is the decimal mark
 * @param responses if the values were counted jointly, the cells of each analysis; the analyses are then only outlines
 */
@Internal
public record AggregationResult<T extends AnalysisCounts>(
        Selection selection,
        RowAccount rows,
        List<T> analyses,
        List<Message> warnings,
        Map<String, Binning> resolvedBinnings,
        List<String> decimalCommaLabels,
        List<ResponseCounts> responses) {
    /** The same, with other counts in place of its analyses'. */
    public AggregationResult<T> with(List<T> others) {
        return new AggregationResult<>(
                selection, rows, others, warnings, resolvedBinnings, decimalCommaLabels, responses);
    }

    /** The cuts that {@code --cuts quantiles} found for a value column. */
    public Optional<Cuts> foundCuts(String value) {
        return selection.binning() instanceof Binning.Quantiles
                        && resolvedBinnings.get(value) instanceof Binning.AtCuts at
                ? Optional.of(at.cuts())
                : Optional.empty();
    }
}
