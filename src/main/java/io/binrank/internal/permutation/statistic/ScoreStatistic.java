package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.util.List;

/**
 * A linear rank statistic, which depends on a table only through each group's sum of scores. That allows faster algorithms.
 *
 * @param scores for each stratum and level, centred so that every group's expected sum is 0
 */
@Internal
public record ScoreStatistic(List<Margins> strata, double[][] scores, QuadraticForm form) implements CellStatistic {
    @Override
    public double of(double[] cells) {
        return form.of(sums(cells));
    }

    /** Each group's records in all strata. */
    public double[] groupTotals() {
        return Vectors.of(
                strata.get(0).groupTotals().length,
                k -> Vectors.sum(strata.size(), s -> strata.get(s).groupTotals()[k]));
    }

    /** Each group's sum of scores over all strata. */
    public double[] sums(double[] cells) {
        double[] sums = new double[strata.get(0).groupTotals().length];
        int at = 0;
        for (double[] stratum : scores) {
            for (double score : stratum) {
                for (int k = 0; k < sums.length; k++) {
                    sums[k] += score * cells[at++];
                }
            }
        }
        return sums;
    }
}
