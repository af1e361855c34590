package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.util.List;

/** The records of a sample survey: their weighted tables, and their clusters, which may be on executors. */
@Internal
public interface ClusterSample {
    /** A table for each analysis. */
    List<WeightedTable> tables();

    /** Passes over the clusters once, for the variances of some statistics of each table. */
    List<DesignMoments> moments(List<List<Influence>> influences);
}
