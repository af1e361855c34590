package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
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
    static List<GroupSummary> of(
            InformativeStrata data, Scores scores, Quartiles quartiles, List<EstimatedDistribution> distributions) {
        OrderedCounts pooled = data.table().pooled();
        long[] totals = pooled.groupTotals();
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
                    ? pooled.label(quartiles.medianLevel(k))
                    : distributions.get(k).median().toString();
            summaries.add(new GroupSummary(median, meanScore, meanRank, z, adjusted));
        }
        return List.copyOf(summaries);
    }

    /**
     * The mean rank of a group of independent records, with an interval. On the driver, and without overlap, that is the interval of its
     * superiority over all other records, of which the mean rank is a linear function. Otherwise it rests on z.
     */
    public Estimate meanRankInterval(StratifiedTable table, int group, double alpha) {
        if (table.table().isEmpty() || table.overlaps()) {
            double reach = Tails.normalCritical(alpha / 2) * (meanRank - 0.5) / z;
            return new Estimate(meanRank, meanRank - reach, meanRank + reach);
        }
        List<OrderedCounts> againstRest = new ArrayList<>();
        double size = 0;
        double slope = 0;
        for (OrderedCounts stratum : table.strata()) {
            CountTable own = (CountTable) stratum;
            long[] inGroup = own.counts()[group];
            long[] rest = own.levelTotals();
            Arrays.setAll(rest, j -> rest[j] - inGroup[j]);
            double n = (double) own.groupTotals()[group];
            if (n < (double) own.total() && own.nonEmptyLevelCount() > 1) {
                againstRest.add(CountTable.of(inGroup, rest));
                size += n;
                slope += n * (1 - n / (double) own.total());
            }
        }
        Superiority over = Superiority.of(againstRest, List.<int[]>of(new int[] {0, 1}), alpha)
                .get(0);
        return new Estimate(
                meanRank,
                meanRank + (over.low() - over.estimate()) * slope / size,
                meanRank + (over.high() - over.estimate()) * slope / size);
    }
}
