package io.binrank.inference;

import java.io.Serializable;

/** A statistic of your own, for {@link RankTest#ofStatistic}. Larger values speak more against the null hypothesis. */
@FunctionalInterface
public interface TableStatistic extends Serializable {
    /** The value for {@code counts[group][level]}, without empty groups and levels. Several threads may call it. */
    double of(long[][] counts);
}
