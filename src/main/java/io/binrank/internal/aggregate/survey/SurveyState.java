package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.cell.Labels;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * The state of a sample survey.
 *
 * @param unnamedClusters by survey stratum, the clusters that the cells do not name: records that are each their own, or pooled ones
 * @param withoutValue the rows that belong to an analysis, but have no value for it
 * @param lookalikes under one key, two quoted names of pooled clusters that differ only in case or leading zeros
 * @param populations by survey stratum, the least and the greatest number of clusters that its rows say it has in all
 */
@Internal
public record SurveyState(
        ClusterCells cells,
        Tally<String, Double> unnamedClusters,
        Tally<AnalysisKey, Double> withoutValue,
        Tally<String, String> lookalikes,
        Tally<String, double[]> populations)
        implements CompositeState<SurveyState> {

    /** An empty state. */
    public SurveyState() {
        this(
                new ClusterCells(),
                Tally.ofCounts(String.class),
                Tally.ofCounts(AnalysisKey.class),
                new Tally<>(String.class, String.class, BinaryOperator.minBy(Comparator.naturalOrder())),
                new Tally<>(String.class, double[].class, (a, b) ->
                        new double[] {Math.min(a[0], b[0]), Math.max(a[1], b[1])}));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(cells, unnamedClusters, withoutValue, lookalikes, populations);
    }

    /** Sums the cells over this block's clusters, and counts the clusters of each survey stratum. No other block may have any of these clusters. */
    public SurveyState pooled() {
        SurveyState pooled = new SurveyState();
        ClusterCells.Cluster all = new ClusterCells.Cluster("", "");
        pooled.cells.addAll(cells, cluster -> all);
        pooled.unnamedClusters.merge(unnamedClusters);
        cells.clusters.entries().stream()
                .filter(cluster -> !cluster.isRecords())
                .forEach(cluster -> pooled.unnamedClusters.add(cluster.stratum(), 1.0));
        pooled.withoutValue.merge(withoutValue);
        pooled.populations.merge(populations);
        Map<ClusterCells.Cluster, String> spellings = new HashMap<>();
        for (ClusterCells.Cluster cluster : cells.clusters.entries()) {
            spellings.merge(cluster.skeleton(), cluster.label(), (one, other) -> {
                List<String> both = Stream.of(one, other).sorted().toList();
                pooled.lookalikes.add("", Labels.quote(both.get(0)) + " and " + Labels.quote(both.get(1)));
                return both.get(0);
            });
        }
        return pooled;
    }

    /** Enrols a cluster in the design; or, if it has no name, this many records that are each a cluster of their own. */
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
