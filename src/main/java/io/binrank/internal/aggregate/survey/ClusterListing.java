package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.survey.WeightedTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The clusters of a survey and their cells, in an order that depends on their labels alone, with the levels named as in the tables. */
@Internal
public final class ClusterListing {
    /** One cluster; or, if the label is empty, {@code count} records that are each a cluster of their own. */
    public record Clusters(String stratum, String label, long count) {}

    /** The records of a cluster in one cell, with the exact sums of their weights, of the squares, and of any replicate weights. */
    public record Cell(
            ClusterCells.Cluster cluster,
            TableRow row,
            String level,
            long records,
            BigDecimal weight,
            BigDecimal squaredWeight,
            @Nullable ExactSums replicates) {}

    private static final Comparator<ClusterCells.Cluster> ORDER =
            Comparator.comparing(ClusterCells.Cluster::stratum).thenComparing(ClusterCells.Cluster::label);

    private final SurveyState state;
    private final PooledCells pooled;

    private final Map<String, Double> populations;

    ClusterListing(SurveyState state, PooledCells pooled, Map<String, Double> populations) {
        this.populations = populations;
        this.state = state;
        this.pooled = pooled;
    }

    /** All clusters of the design, with or without cells. */
    public Stream<Clusters> clusters() {
        return Stream.concat(
                new TreeMap<>(state.unnamedClusters().totals())
                        .entrySet().stream()
                                .map(stratum -> new Clusters(
                                        stratum.getKey(), "", stratum.getValue().longValue())),
                state.cells().clusters.entries().stream()
                        .filter(cluster -> !cluster.isRecords())
                        .sorted(ORDER)
                        .map(cluster -> new Clusters(cluster.stratum(), cluster.label(), 1)));
    }

    /** The filled cells. Several may share a level. */
    public Stream<Cell> cells() {
        ClusterCells cells = state.cells();
        CellIndex index = pooled.index();
        int[] rows = index.rowsOf(cells);
        int[] pooledCells = IntStream.range(0, cells.size)
                .map(i -> index.cell(rows[cells.rowOf[i]], cells.numbers[i]))
                .toArray();
        int[] ranks = cells.clusters.ranks(
                cells.clusters.entries().stream().sorted(ORDER).toList());
        int[] byCell =
                IndexSort.byKey(IntStream.range(0, cells.size).toArray(), i -> pooledCells[i], index.levels().length);
        return Arrays.stream(IndexSort.byKey(byCell, i -> ranks[cells.clusterOf[i]], ranks.length))
                .mapToObj(i -> {
                    ClusterCells.Row row = cells.rows.entries().get(cells.rowOf[i]);
                    CellIndex.Place place = index.places()[rows[cells.rowOf[i]]];
                    WeightedTable table = pooled.tables().get(place.analysis());
                    return new Cell(
                            cells.clusters.entries().get(cells.clusterOf[i]),
                            new TableRow(row.value(), row.labels()),
                            table.label(table.strata().get(place.stratum()).levels()[index.levels()[pooledCells[i]]]),
                            (long) cells.records[i],
                            cells.weights.exact(2 * i),
                            cells.weights.exact(2 * i + 1),
                            cells.replicates[i]);
                });
    }

    /** The number of {@link #cells}. */
    public long cellCount() {
        return state.cells().size;
    }

    /** The number of clusters that each survey stratum has in all, if the design names them. */
    public Map<String, Double> populations() {
        return populations;
    }
}
