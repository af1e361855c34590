package io.binrank.internal.aggregate;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.table.AnalysisCounts;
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
 */
@Internal
public record AggregationResult<T extends AnalysisCounts>(
        Selection selection,
        RowAccount rows,
        List<T> analyses,
        List<Message> warnings,
        Map<String, Binning> resolvedBinnings,
        List<String> decimalCommaLabels,
        Codebook codebook) {
    /** This result with its analyses replaced. */
    public <U extends AnalysisCounts> AggregationResult<U> with(List<U> others) {
        return new AggregationResult<>(
                selection, rows, others, warnings, resolvedBinnings, decimalCommaLabels, codebook);
    }

    /** The error for more cells than the driver may hold. */
    public static InputException tooManyCells() {
        return InputException.of(
                "The count tables are past the limit of %,d filled cells, or %,d cells in all. Use {cuts}, or fewer "
                        + "{by} and {strata} columns.",
                Limits.FILLED_CELLS, Limits.CELLS);
    }

    /** The cuts that were found for a value column, if quantiles were asked for. */
    public Optional<Cuts> foundCuts(String value) {
        return selection.binning() instanceof Binning.Quantiles
                        && resolvedBinnings.get(value) instanceof Binning.AtCuts at
                ? Optional.of(at.cuts())
                : Optional.empty();
    }
}
