package io.binrank.internal.aggregate.survey;

import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.ValueRowHandler;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.table.ExactSums;

/** Adds the weights of a row's records to the cells of its cluster. Every row that names a cluster puts it into the design. */
final class SurveyRowHandler extends ValueRowHandler<SurveyState> {
    private final DesignCells design;

    SurveyRowHandler(Selection selection, RowLayout layout) {
        super(selection);
        design = new DesignCells(selection, layout);
    }

    @Override
    public void enrol(InputRow row, SurveyState state) {
        design.enrol(row, state);
    }

    @Override
    public void add(InputRow row, SurveyState state) throws ExcludedRow {
        design.read(row);
        super.add(row, state);
    }

    @Override
    protected void addNumbers(InputRow row, TableRow target, RowSink.Numbers raw, double each, SurveyState state)
            throws ExcludedRow {
        if (each == 0) {
            return;
        }
        ClusterCells cells = state.cells();
        int clusterId = cells.clusters.id(design.clusterOf(row));
        int rowId = cells.rows.id(ClusterCells.Row.ofNumbers(target));
        for (int i = raw.from(); i < raw.to(); i++) {
            int cell = cells.cell(clusterId, rowId, raw.values()[i]);
            cells.records[cell] += each;
            design.addOne(i - raw.from(), each, cells.weights, 2 * cell, replicatesOf(cells, cell), 0);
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
        if (each > 0) {
            int cell = cells.cell(cells.clusters.id(design.clusterOf(row)), cells.rows.id(target), number);
            cells.records[cell] += each * row.equalRows();
            design.addAll(row, each, cells.weights, 2 * cell, replicatesOf(cells, cell), 0);
        }
    }

    /** The sums that take a cell's replicate weights. Without any, nothing is added to the ones that are returned. */
    private ExactSums replicatesOf(ClusterCells cells, int cell) {
        return design.replicates() == 0 ? cells.weights : cells.replicatesOf(cell, design.replicates());
    }

    @Override
    protected Tally<AnalysisKey, Double> withoutValue(SurveyState state) {
        return state.withoutValue();
    }
}
