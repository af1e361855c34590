package io.binrank.inference;

import java.io.Serializable;

/**
 * A statistic of your own, for {@link RankTest#ofStatistic}. Larger values must be stronger evidence against the null hypothesis.
 *
 * <p>It is called once for every permuted table, possibly from several threads or on Spark's executors. So it must be thread-safe,
 * serializable with all that it captures, and give the same value for the same counts.
 */
@FunctionalInterface
public interface TableStatistic extends Serializable {
    /**
     * Computes the statistic of one table.
     *
     * @param counts a new array {@code counts[group][level]} with the observed totals, without empty groups and levels
     * @return a finite number for every such table, empty cells included; a test that meets NaN throws an
     *     {@link io.binrank.InputException}
     */
    double of(long[][] counts);
}
