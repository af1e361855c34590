package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import java.util.List;

/**
 * The state of a sample survey.
 *
 * @param unnamedClusters by survey stratum, the clusters that the cells do not name: records that are each their own, or pooled ones
 * @param withoutValue the rows that belong to an analysis, but have no value for it
 */
@Internal
public record SurveyState(
        ClusterCells cells, Tally<String, Double> unnamedClusters, Tally<AnalysisKey, Double> withoutValue)
        implements CompositeState<SurveyState> {

    /** The state of no rows. */
    public SurveyState() {
        this(new ClusterCells(), Tally.ofCounts(String.class), Tally.ofCounts(AnalysisKey.class));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(cells, unnamedClusters, withoutValue);
    }

    /** The cells of all clusters together, and the number of clusters in each survey stratum. No other block may have any of these clusters. */
    SurveyState pooled() {
        SurveyState pooled = new SurveyState();
        ClusterCells.Cluster all = new ClusterCells.Cluster("", "");
        pooled.cells.addAll(cells, cluster -> all);
        pooled.unnamedClusters.merge(unnamedClusters);
        cells.clusters.entries().stream()
                .filter(cluster -> !cluster.isRecords())
                .forEach(cluster -> pooled.unnamedClusters.add(cluster.stratum(), 1.0));
        pooled.withoutValue.merge(withoutValue);
        return pooled;
    }

    /** Puts a cluster into the design; or if it has no name, so many records that are each their own. */
    public void enrol(ClusterCells.Cluster cluster, double records) {
        if (cluster.isRecords()) {
            unnamedClusters.add(cluster.stratum(), records);
        } else {
            cells.clusters.id(cluster);
        }
    }

    /** The number of clusters that have a name. */
    public long namedClusterCount() {
        return cells.clusters.entries().stream()
                .filter(cluster -> !cluster.isRecords())
                .count();
    }
}
