package io.binrank.internal.aggregate.survey;

import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.row.ValueRowHandler;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import org.jspecify.annotations.Nullable;

/** Adds the weights of a row's records to the cells of its cluster. Every row that names a cluster puts it into the design. */
final class SurveyRowHandler extends ValueRowHandler<SurveyState> {
    private static final int ABSENT = -1;

    private final Identifier stratum;
    private final Identifier cluster;
    private final int weightColumn;
    private final int countColumn;
    private final int populationColumn;
    private final ReplicateCells replicates;

    /** The current row's weight, unless its cell lists or sums the weights of several rows. It is NaN if the weight is missing. */
    private double weight;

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

    SurveyRowHandler(Selection selection, RowLayout layout) {
        super(selection);
        stratum = identifier(selection, layout, RowLayout.Role.SURVEY_STRATUM);
        cluster = identifier(selection, layout, RowLayout.Role.CLUSTER);
        weightColumn = layout.roles().indexOf(RowLayout.Role.WEIGHT);
        countColumn = layout.roles().indexOf(RowLayout.Role.COUNT);
        populationColumn = layout.roles().indexOf(RowLayout.Role.POPULATION);
        replicates = new ReplicateCells(layout);
    }

    private static Identifier identifier(Selection selection, RowLayout layout, RowLayout.Role role) {
        int position = layout.roles().indexOf(role);
        return new Identifier(
                position,
                position == ABSENT
                        ? null
                        : selection.rules().missing().only(layout.names().get(position)));
    }

    @Override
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

    @Override
    public void add(InputRow row, SurveyState state) throws ExcludedRow {
        weight = 1;
        Object cell = weightCell(row);
        if (weightColumn != ABSENT && !(cell instanceof RowSink.Numbers || cell instanceof RowSink.SummedWeights)) {
            CellParser.Parsed parsed = row.readable(row.weight(weightColumn), weightColumn);
            weight = parsed instanceof CellParser.Point point ? point.number() : Double.NaN;
        }
        if (weight == 0) {
            replicates.requireZeros(row);
            throw new ExcludedRow("zero weight");
        }
        super.add(row, state);
    }

    private @Nullable Object weightCell(InputRow row) {
        return weightColumn == ABSENT ? null : row.cell(weightColumn);
    }

    @Override
    protected void addNumbers(InputRow row, TableRow target, RowSink.Numbers raw, double each, SurveyState state)
            throws ExcludedRow {
        if (each == 0) {
            return;
        }
        ClusterCells cells = state.cells();
        int clusterId = cells.clusters.id(clusterOf(row));
        int rowId = cells.rows.id(ClusterCells.Row.ofNumbers(target));
        RowSink.Numbers weights = weightCell(row) instanceof RowSink.Numbers listed ? listed : null;
        for (int i = raw.from(); i < raw.to(); i++) {
            double own = weights == null ? weight : weights.values()[weights.from() + i - raw.from()];
            int cell = cells.cell(clusterId, rowId, raw.values()[i]);
            cells.add(cell, own, each);
            replicates.addOne(cells, cell, i - raw.from(), each);
        }
    }

    @Override
    protected void addNumber(InputRow row, TableRow target, double number, double each, SurveyState state)
            throws ExcludedRow {
        addCell(row, ClusterCells.Row.ofNumbers(target), number, each, state.cells());
    }

    @Override
    protected void addInterval(InputRow row, TableRow target, IntervalText interval, double each, SurveyState state)
            throws ExcludedRow {
        addCell(
                row,
                new ClusterCells.Row(target.value(), target.labels(), interval.text(), interval.style()),
                0,
                each,
                state.cells());
    }

    private void addCell(InputRow row, ClusterCells.Row target, double number, double each, ClusterCells cells)
            throws ExcludedRow {
        if (each == 0) {
            return;
        }
        int cell = cells.cell(cells.clusters.id(clusterOf(row)), cells.rows.id(target), number);
        replicates.addAll(row, cells, cell, each);
        if (weightCell(row) instanceof RowSink.Numbers listed) {
            for (int i = listed.from(); i < listed.to(); i++) {
                cells.add(cell, listed.values()[i], each);
            }
        } else if (weightCell(row) instanceof RowSink.SummedWeights summed) {
            cells.add(cell, row.equalRows(), summed.sums(), summed.pair(), each);
        } else {
            cells.add(cell, weight, each * row.equalRows());
        }
    }

    /** The cluster of a row that is about to be used, and so must have its whole design. */
    private ClusterCells.Cluster clusterOf(InputRow row) throws ExcludedRow {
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

    @Override
    protected Tally<AnalysisKey, Double> withoutValue(SurveyState state) {
        return state.withoutValue();
    }
}
