package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import io.binrank.internal.permutation.work.WorkEstimate;

/**
 * A statistic that is a function of one sum over the cells. The far-tail Markov chains can then update it after a move without a pass
 * over the table. Implementing this is optional, and affects only speed.
 */
@Internal
public interface AdditiveStatistic extends CellStatistic {
    double sum(double[] cells);

    /** The statistic, given the {@link #sum}. */
    double ofSum(double sum);

    /**
     * The change in the sum if {@code amount} records of group a moved from one level to another, and as many of group b the other way.
     * Both levels are in one stratum, and each is given as the index of its first cell.
     */
    double sumChange(double[] cells, int a, int b, int from, int to, double amount);

    /** The typical cost of {@link #sumChange}, in the steps of {@link WorkEstimate}. */
    double stepsPerChange();

    @Override
    default double of(double[] cells) {
        return ofSum(sum(cells));
    }
}
