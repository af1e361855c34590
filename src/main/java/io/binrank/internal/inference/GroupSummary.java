package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.ScoreMoments;
import io.binrank.internal.inference.procedure.StudentisedRankTest;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The location of one group among the pooled values. What cannot be computed is NaN.
 *
 * @param median the label of the level that holds the group's lower median; if intervals overlap, the interval that does by its own estimate
 * @param meanScore T over the group's size, with the scores of the run's first linear rank test
 * @param meanRank its mean midrank as a share from 0 to 1, within strata if there are any; 1/2 is the average
 * @param z how many standard errors that lies above 1/2
 */
@Internal
public record GroupSummary(String median, double meanScore, double meanRank, double z, RankEffect effect)
        implements Serializable {
    static List<GroupSummary> of(
            InformativeStrata data,
            Scores scores,
            Quartiles quartiles,
            List<EstimatedDistribution> distributions,
            double alpha) {
        long[] totals = data.table().groupTotals();
        ScoreMoments ranks = data.moments(Scores.WILCOXON);
        ScoreMoments scored = data.moments(scores);
        double[] sizes = ranks.covariance().groupTotals();
        List<RankEffect> effects = RankEffects.of(data, alpha);
        Optional<StudentisedRankTest> studentised = data.studentised(Scores.WILCOXON);
        List<GroupSummary> summaries = new ArrayList<>();
        for (int k = 0; k < totals.length; k++) {
            double meanScore = (scored.expected()[k] + scored.deviations()[k]) / sizes[k];
            double meanRank = 0.5 + ranks.deviations()[k] / sizes[k];
            double z = studentised.isPresent()
                    ? studentised.get().zOfGroup(k)
                    : ranks.deviations()[k] / Math.sqrt(ranks.covariance().varianceOf(Vectors.axis(totals.length, k)));

            String median = distributions.isEmpty()
                    ? quartiles.medianLevel(k)
                    : distributions.get(k).median().toString();
            summaries.add(new GroupSummary(median, meanScore, meanRank, z, effects.get(k)));
        }
        return List.copyOf(summaries);
    }
}
