package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.survey.SurveyEstimates;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of a comparison: a summary of each group, and the pairwise comparisons.
 *
 * @param ordered whether the groups' effects put them in order
 * @param distributions each group's own estimate, if the intervals overlap
 * @param survey null without a survey design; with one, all the rest is weighted
 * @param pairValues one for each of the pairs
 */
@Internal
public record GroupEffects(
        List<GroupSummary> groups,
        boolean ordered,
        List<PairResult> pairs,
        CovarianceChoice choice,
        List<EstimatedDistribution> distributions,
        @Nullable SurveyEstimates survey,
        ValueEstimates values,
        List<ValueEstimates.Pair> pairValues)
        implements Serializable {
    /** Those of an analysis that is undefined. */
    public static final GroupEffects NONE = ofValues(ValueEstimates.NONE);

    /** Those of an analysis that has nothing to rank, but still has values. */
    public static GroupEffects ofValues(ValueEstimates values) {
        return new GroupEffects(
                List.of(), false, List.of(), CovarianceChoice.ORDINARY, List.of(), null, values, List.of());
    }
}
