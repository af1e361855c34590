package io.binrank.internal.inference;

import java.util.ArrayList;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.List;

/**
 * Where one group lies. What cannot be computed is NaN.
 *
 * @param median the first level that half of the group's records reach
 * @param meanScore T over the group's size, with the scores of the run's first test that has any
 * @param meanRank its mean midrank as a share from 0 to 1, within strata if there are any; 1/2 is the average
 * @param z how many standard errors that lies above 1/2
 * @param temperedZ the same, less what a long tail on its side explains, as when a small group has one rare value
 */
@Internal
public record GroupSummary(String median, double meanScore, double meanRank, double z, double temperedZ)
        implements Serializable {
    static List<GroupSummary> of(InformativeStrata sample, Scores scores) {
        OrderedCounts pooled = sample.counted().pooled();
        long[] totals = pooled.groupTotals();
        double[] medians = pooled.sum(totals.length, (level, sums) -> {
            for (int k = 0; k < totals.length; k++) {
                if (2 * level.below(k) < totals[k] && 2 * (level.below(k) + level.count(k)) >= totals[k]) {
                    sums.add(k, level.value());
                }
            }
        });
        ScoreMoments ranks = sample.moments(Scores.WILCOXON);
        ScoreMoments scored = sample.moments(scores);
        double[] sizes = ranks.covariance().totals();
        List<NormalLimit> limits = ranks.limits();
        List<GroupSummary> summaries = new ArrayList<>();
        for (int k = 0; k < totals.length; k++) {
            double meanScore = (scored.expected()[k] + scored.excess()[k]) / sizes[k];
            double meanRank = 0.5 + ranks.excess()[k] / sizes[k];
            double z = ranks.excess()[k] / Math.sqrt(ranks.covariance().varianceOf(Vectors.axis(totals.length, k)));
            summaries.add(new GroupSummary(pooled.label(medians[k]), meanScore, meanRank, z, limits.get(k).tempered(z)));
        }
        return List.copyOf(summaries);
    }
}
