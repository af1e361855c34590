package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import java.io.Serializable;
import java.util.List;

/**
 * The estimates of a comparison: a summary of each group, and the pairwise comparisons.
 *
 * @param distributions each group's own estimate, if the intervals overlap
 */
@Internal
public record GroupEffects(
        List<GroupSummary> groups,
        List<PairResult> pairs,
        CovarianceChoice choice,
        List<EstimatedDistribution> distributions)
        implements Serializable {
    /** Those of an analysis that is undefined. */
    public static final GroupEffects NONE =
            new GroupEffects(List.of(), List.of(), CovarianceChoice.ORDINARY, List.of());
}
