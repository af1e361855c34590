package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.inference.CovarianceChoice;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.model.Coefficients.Power;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.survey.SurveyEstimates;
import io.binrank.internal.math.Probability;
import io.binrank.table.Cuts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a command may publish of an analysis beside its tests and counts. What is withheld or undefined is empty or null. */
@Internal
public sealed interface PublishedEstimates {
    /** The pairs of groups that were compared. */
    default List<Pair> pairs() {
        return List.of();
    }

    /** Those of {@code compare} and {@code spread}, with whether the groups' effects put them in order, the cuts if they were found from quantiles, whether there are several strata, each group's distribution if the intervals overlap, and what a survey design adds. */
    record Compare(
            List<GroupSummary> groups,
            boolean ordered,
            List<Pair> pairs,
            @Nullable Cuts foundCuts,
            boolean stratified,
            CovarianceChoice choice,
            List<EstimatedDistribution> distributions,
            @Nullable SurveyEstimates survey,
            ValueEstimates values)
            implements PublishedEstimates {
        Compare with(SurveyEstimates other) {
            return new Compare(groups, ordered, pairs, foundCuts, stratified, choice, distributions, other, values);
        }
    }

    /** Those of {@code paired}, which has only its tests and counts. */
    record Paired() implements PublishedEstimates {}

    /** Those of {@code hazards}. The coefficients are of each response in turn, and within it by term. */
    record Hazards(
            DesignMatrix design,
            List<Coefficient> coefficients,
            double[][] covariance,
            @Nullable Power power,
            List<HazardsResults.Response> responses)
            implements PublishedEstimates {}

    /** The comparison of two groups, by their names. The components are those of {@code PairResult}. */
    record Pair(
            String a,
            String b,
            double z,
            @Nullable Significance significance,
            @Nullable Probability adjusted,
            boolean adjustedIsBound,
            long maxTResamples,
            @Nullable Superiority superiority,
            ValueEstimates.@Nullable Pair values) {
        /** The unadjusted p-value, or null if the pair has none. */
        public @Nullable Probability p() {
            return significance == null ? null : significance.p();
        }
    }

    /**
     * A log hazard ratio, with its standard error and its confidence interval at the run's alpha.
     *
     * @param p the two-sided Wald p-value, or null without a standard error
     */
    record Coefficient(
            String response,
            String term,
            double estimate,
            double error,
            double z,
            @Nullable Probability p,
            double low,
            double high) {}
}
