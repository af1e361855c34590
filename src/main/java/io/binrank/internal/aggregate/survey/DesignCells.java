package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.table.ExactSums;
import org.jspecify.annotations.Nullable;

/** The survey stratum, the cluster and the weights of the current row. An instance belongs to one thread. */
@Internal
public final class DesignCells {
    private static final int ABSENT = -1;

    private final Identifier stratum;
    private final Identifier cluster;
    private final int weightColumn;
    private final int countColumn;
    private final int populationColumn;
    private final ReplicateCells replicates;

    /** The current row's weight, unless its cell lists or sums the weights of several rows. It is NaN if the weight is missing. */
    private double weight;

    private @Nullable Object weightCell;

    /** A column that names clusters or survey strata. Only missing-value codes that were given for this very column apply to it. */
    private record Identifier(int position, MissingCodes.@Nullable OfColumn codes) {
        /** The name in a row: empty if the design has no such column, and null if the name is missing. */
        @Nullable
        String of(InputRow row) {
            if (codes == null) {
                return "";
            }
            String name = Identifiers.of(row.cell(position));
            return name.isEmpty() || codes.hasLabel(row.cell(position)) || Labels.isSheetError(name) ? null : name;
        }
    }

    private static Identifier identifier(Selection selection, RowLayout layout, RowLayout.Role role) {
        int position = layout.roles().indexOf(role);
        return new Identifier(
                position,
                position == ABSENT
                        ? null
                        : selection.rules().missing().only(layout.names().get(position)));
    }

    /** Reads rows of this layout. */
    public DesignCells(Selection selection, RowLayout layout) {
        stratum = identifier(selection, layout, RowLayout.Role.SURVEY_STRATUM);
        cluster = identifier(selection, layout, RowLayout.Role.CLUSTER);
        weightColumn = layout.roles().indexOf(RowLayout.Role.WEIGHT);
        countColumn = layout.roles().indexOf(RowLayout.Role.COUNT);
        populationColumn = layout.roles().indexOf(RowLayout.Role.POPULATION);
        replicates = new ReplicateCells(layout);
    }

    /** Puts the cluster of any row that names one into the design. */
    public void enrol(InputRow row, SurveyState state) {
        String ofStratum = stratum.of(row);
        String ofCluster = cluster.of(row);
        // A row whose count is suppressed has at least one record.
        double each =
                countColumn != ABSENT && row.count(countColumn) instanceof CellParser.Point count ? count.number() : 1;
        if (ofStratum != null && ofCluster != null && each > 0) {
            state.enrol(new ClusterCells.Cluster(ofStratum, ofCluster), each * row.equalRows());
            if (populationColumn != ABSENT && row.weight(populationColumn) instanceof CellParser.Point size) {
                state.populations().add(ofStratum, new double[] {size.number(), size.number()});
            }
        }
    }

    /** Moves to a row, and excludes it if its weight is zero or unreadable. */
    public void read(InputRow row) throws ExcludedRow {
        weight = 1;
        weightCell = weightColumn == ABSENT ? null : row.cell(weightColumn);
        if (weightColumn != ABSENT
                && !(weightCell instanceof RowSink.Numbers || weightCell instanceof RowSink.SummedWeights)) {
            CellParser.Parsed parsed = row.readable(row.weight(weightColumn), weightColumn);
            weight = parsed instanceof CellParser.Point point ? point.number() : Double.NaN;
        }
        if (weight == 0) {
            replicates.requireZeros(row);
            throw new ExcludedRow("zero weight");
        }
    }

    /** The cluster of a row that is about to be used, and so must have its whole design. */
    public ClusterCells.Cluster clusterOf(InputRow row) throws ExcludedRow {
        String ofStratum = stratum.of(row);
        String ofCluster = cluster.of(row);
        if (ofStratum == null || ofCluster == null || Double.isNaN(weight)) {
            throw row.excludedAsUnreadable(
                    RowFault.NO_DESIGN,
                    ofStratum == null ? stratum.position : ofCluster == null ? cluster.position : weightColumn);
        }
        replicates.read(row);
        return new ClusterCells.Cluster(ofStratum, ofCluster);
    }

    /** The number of replicate weights. */
    public int replicates() {
        return replicates.count();
    }

    /**
     * Adds one of the row's records, so many times: its weight and the square from one position of {@code weights} on, and its replicate weights from one
     * of {@code others} on.
     */
    public void addOne(int record, double times, ExactSums weights, int at, ExactSums others, int first) {
        add(
                weightCell instanceof RowSink.Numbers listed ? listed.values()[listed.from() + record] : weight,
                times,
                weights,
                at);
        replicates.addOne(others, first, record, times);
    }

    /** Like {@link #addOne}, for all the row's records. */
    public void addAll(InputRow row, double times, ExactSums weights, int at, ExactSums others, int first) {
        replicates.addAll(row, others, first, times);
        if (weightCell instanceof RowSink.Numbers listed) {
            for (int i = listed.from(); i < listed.to(); i++) {
                add(listed.values()[i], times, weights, at);
            }
        } else if (weightCell instanceof RowSink.SummedWeights summed) {
            weights.add(at, summed.sums(), 2 * summed.pair(), times);
            weights.add(at + 1, summed.sums(), 2 * summed.pair() + 1, times);
        } else {
            add(weight, times * row.equalRows(), weights, at);
        }
    }

    private static void add(double weight, double times, ExactSums weights, int at) {
        weights.add(at, weight, times);
        weights.add(at + 1, weight * weight, times);
    }
}
