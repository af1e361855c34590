package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;

/**
 * Some linearised statistics of one analysis: what a record of weight 1 adds to each (Binder 1983). Over all records, the weighted
 * influences must add up to zero. An instance is sent to executors.
 */
@Internal
public interface Influence extends Serializable {
    /** The number of statistics. */
    int size();

    /** Whether their covariances are wanted, and not their variances alone. */
    default boolean isJoint() {
        return false;
    }

    /** Adds the influence of so much weight in one cell of a {@link WeightedTable} to the totals of a cluster. */
    void addTo(double[] totals, int stratum, int group, int level, double weight);
}
