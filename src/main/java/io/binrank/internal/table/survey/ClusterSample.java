package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.util.List;
import java.util.Optional;

/** The records of a sample survey: their weighted tables, and their clusters, which may be on executors. */
@Internal
public interface ClusterSample {
    /** A table for each analysis. */
    List<WeightedTable> tables();

    /** Passes over the clusters once, for the variances of each view's statistics. A design with replicate weights has no clusters. */
    List<DesignMoments> moments(List<View> views);

    /** How replicate weights give the variances, if the tables have any. */
    Optional<Replication> replication();
}
