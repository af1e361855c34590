package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The location of one group among the pooled values. What cannot be computed is NaN.
 *
 * @param median the label of the level that holds the group's lower median; if intervals overlap, the interval that does by its own estimate
 * @param meanScore T over the group's size, with the scores of the run's first linear rank test
 * @param meanRank its mean midrank as a share from 0 to 1, within strata if there are any; 1/2 is the average
 * @param z how many standard errors that lies above 1/2
 * @param skewAdjustedZ z shrunk for the skewness of its null distribution, as when a small group has one rare value
 */
@Internal
public record GroupSummary(String median, double meanScore, double meanRank, double z, double skewAdjustedZ)
        implements Serializable {
    static List<GroupSummary> of(InformativeStrata data, Scores scores, List<EstimatedDistribution> distributions) {
        OrderedCounts pooled = data.table().pooled();
        long[] totals = pooled.groupTotals();
        double[] medians = pooled.sum(totals.length, (level, sums) -> {
            for (int k = 0; k < totals.length; k++) {
                if (2 * level.below(k) < totals[k] && 2 * (level.below(k) + level.count(k)) >= totals[k]) {
                    sums.add(k, level.value());
                }
            }
        });
        ScoreMoments ranks = data.moments(Scores.WILCOXON);
        ScoreMoments scored = data.moments(scores);
        double[] sizes = ranks.covariance().groupTotals();
        List<NormalApproximationCheck> approximations = ranks.groupApproximations();
        List<GroupSummary> summaries = new ArrayList<>();
        for (int k = 0; k < totals.length; k++) {
            double meanScore = (scored.expected()[k] + scored.deviations()[k]) / sizes[k];
            double meanRank = 0.5 + ranks.deviations()[k] / sizes[k];
            double z = data.choice().isRobust()
                    ? data.robust(Scores.WILCOXON).zOfGroup(k)
                    : ranks.deviations()[k] / Math.sqrt(ranks.covariance().varianceOf(Vectors.axis(totals.length, k)));
            double adjusted = approximations.get(k).skewAdjusted(z);
            String median = distributions.isEmpty()
                    ? pooled.label(medians[k])
                    : distributions.get(k).median().toString();
            summaries.add(new GroupSummary(median, meanScore, meanRank, z, adjusted));
        }
        return List.copyOf(summaries);
    }
}
