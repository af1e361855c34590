package io.binrank.internal.permutation.tail.particle;

/** An intermediate distribution of tables: the null probability to a power, times a weight that depends on the statistic. */
interface TargetDistribution {
    /** The logarithm of the weight of a table with this value of the statistic. */
    double logWeight(double value);

    /** The power of the null probability. Below 1, unlikely tables are likelier. */
    double inverseTemperature();

    /** Whether the weight drops to 0 at once, so that only short steps are accepted. */
    boolean isTruncated();
}
