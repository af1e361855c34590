package io.binrank.internal.permutation.tail;

/** A law of tables on the way to the tail: the null probability to a power, times a weight that depends on the statistic. */
interface Target {
    /** The logarithm of the weight of a table with this value of the statistic. */
    double logWeight(double value);

    /** The power of the null probability, or inverse temperature. Below 1, unlikely tables are likelier. */
    double coldness();

    /** Whether the weight drops to 0 at once, so that only short steps are accepted. */
    boolean hard();
}
