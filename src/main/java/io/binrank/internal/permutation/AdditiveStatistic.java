package io.binrank.internal.permutation;

import io.binrank.Internal;

/** A statistic that is a function of one sum, which a Markov chain can update without a pass over the cells. */
@Internal
public interface AdditiveStatistic extends Statistic {
    /** The sum for these cells. */
    double sum(double[] cells);

    /** The statistic for this sum. */
    double ofSum(double sum);

    /**
     * What the sum would gain if so many records of group a moved from one level to another, and as many of group b the other
     * way. The levels are of one stratum, and are named by the places of their first cells.
     */
    double gain(double[] cells, int a, int b, int from, int to, double amount);

    /** The typical work of {@link #gain}. */
    double gainSteps();

    @Override
    default double of(double[] cells) {
        return ofSum(sum(cells));
    }
}
