package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.table.CountTable;
import java.util.List;

/**
 * What a command may still publish of an analysis whose counts are suppressed. The tests, the counts and the warnings are the policy's concern.
 *
 * @param <D> what the command shows of an analysis beside its tests, its rows of estimates and its counts
 */
@Internal
public interface Disclosure<D> {
    /** The details that survive. Copy them component by component, so that one that is added later is withheld until it is listed. */
    D surviving(D details, RoundedResults rounded);

    /** The rows that survive with rounded figures. Every other row keeps its key alone. */
    default List<EstimateRow> survivingRows(EstimateTable estimates) {
        return List.of();
    }

    /** The details of a published analysis whose pooled table loses its empty levels, since those would tell where withheld records lie. */
    default D withoutEmptyLevels(D details, CountTable pooled) {
        return details;
    }
}
