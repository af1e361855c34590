package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Optional;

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

    /** The leverage that its intervals need, if any. A joint influence that has one also gets its covariance corrected by it. */
    default Optional<Leverage> leverage() {
        return Optional.empty();
    }

    /** Adds the influence of so much weight in one cell of a {@link WeightedTable} to the totals of a cluster. */
    void addTo(double[] totals, int stratum, int group, int level, double weight);

    /** How far the statistics move when a replicate's weights replace the full sample's. The default is the change that the influences predict. */
    default double[] change(WeightedTable full, WeightedTable replicate) {
        double[] change = new double[size()];
        for (int s = 0; s < full.strata().size(); s++) {
            double[][] before = full.strata().get(s).weights();
            double[][] after = replicate.strata().get(s).weights();
            for (int k = 0; k < before.length; k++) {
                for (int j = 0; j < before[k].length; j++) {
                    if (after[k][j] != before[k][j]) {
                        addTo(change, s, k, j, after[k][j] - before[k][j]);
                    }
                }
            }
        }
        return change;
    }
}
