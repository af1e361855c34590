package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.RowLayout.Role;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The row at hand, with the input rules that all aggregations share. Positions are those of the {@link RowLayout}. */
@Internal
public final class InputRow {
    private final RowLayout layout;
    private final CellParser parser;
    private final RowAggregator<?> aggregator;
    private final Set<String> selectedGroups;
    private final int[] byColumns;
    private final int[] stratumColumns;
    private final int[] groupColumns;
    private final int[] countColumns;
    private @Nullable Object[] cells = {};
    private @Nullable RowLabels lastLabels;
    private long equalRows;
    private long location;

    InputRow(Selection selection, RowLayout layout, NumberStyle style, RowAggregator<?> aggregator) {
        this.layout = layout;
        this.aggregator = aggregator;
        parser = new CellParser(selection, style);
        selectedGroups = Set.copyOf(selection.grouping().groups());
        byColumns = layout.positions(Role.BY);
        stratumColumns = layout.positions(Role.STRATUM);
        groupColumns = layout.positions(Role.GROUP, Role.DESIGN);
        countColumns = layout.positions(Role.COUNT);
    }

    void moveTo(@Nullable Object[] nextCells, long nextRepeats, long nextLocation) {
        cells = nextCells;
        lastLabels = null;
        equalRows = nextRepeats;
        location = nextLocation;
    }

    /** A cell as the source gave it. */
    public @Nullable Object cell(int position) {
        return cells[position];
    }

    /** The parser of this source's cells. */
    public CellParser parser() {
        return parser;
    }

    /** The number of equal rows that this one stands for. */
    public double equalRows() {
        return (double) equalRows;
    }

    /** The labels, if the group is selected and all can be used. The last column that fails gives the reason. */
    public RowLabels labels() throws ExcludedRow {
        if (!selectedGroups.isEmpty()) {
            String group = Labels.of(cells[groupColumns[0]]);
            if (!parser.isMissingLabel(group) && !selectedGroups.contains(group)) {
                throw new ExcludedRow(ExcludedRow.GROUP_NOT_SELECTED);
            }
        }
        List<String> group = labels(groupColumns);
        List<String> stratum = labels(stratumColumns);
        lastLabels = new RowLabels(labels(byColumns), stratum, group);
        return lastLabels;
    }

    /** The number of records in the row and its repeats. */
    public double recordCount() throws ExcludedRow {
        return equalRows() * recordsOfEach();
    }

    /** The number of records in each of the {@link #equalRows}. */
    double recordsOfEach() throws ExcludedRow {
        if (countColumns.length == 0) {
            return 1;
        }
        CellParser.Parsed count = parser.count(cells[countColumns[0]]);
        if (count instanceof CellParser.Unreadable bad) {
            throw excludedAsUnreadable(bad.fault(), countColumns[0]);
        }
        return ((CellParser.Point) count).number();
    }

    /** The labels that were last asked for, if any were since the row was moved to. */
    @Nullable
    RowLabels lastLabels() {
        return lastLabels;
    }

    /** The exclusion of a row that lacks a cell. */
    public ExcludedRow excludedAsMissing(int position) {
        return new ExcludedRow(layout.roles().get(position).missingReason);
    }

    /** Records the fault of a cell, and returns the exclusion to throw if the row cannot do without it. */
    public ExcludedRow excludedAsUnreadable(RowFault fault, int position) {
        aggregator.addFault(fault, layout.names().get(position), Labels.of(cells[position]), equalRows, location);
        return new ExcludedRow(fault.reason());
    }

    /** Records the unit, if any, that a label in a value column carries. */
    public void noteUnit(String column, String unit) {
        if (!unit.isEmpty()) {
            aggregator.target().diagnostics().units().add(new InputDiagnostics.Unit(column, unit), 1.0);
        }
    }

    private List<String> labels(int[] positions) throws ExcludedRow {
        if (positions.length < 2) {
            return positions.length == 0 ? List.of() : List.of(label(positions[0]));
        }
        String[] labels = new String[positions.length];
        for (int i = labels.length - 1; i >= 0; i--) {
            labels[i] = label(positions[i]);
        }
        return List.of(labels);
    }

    private String label(int position) throws ExcludedRow {
        if (layout.roles().get(position) == Role.DESIGN) {
            // A number is spelt one way, so that 1 and 1.0 are one group.
            CellParser.Parsed number = parser.number(cells[position]);
            if (number instanceof CellParser.Point point) {
                return Interval.number(point.number());
            }
            throw number instanceof CellParser.Missing
                    ? excludedAsMissing(position)
                    : excludedAsUnreadable(RowFault.DESIGN, position);
        }
        String label = Labels.of(cells[position]);
        if (parser.isMissingLabel(label)) {
            throw excludedAsMissing(position);
        }
        if (label.length() > Limits.LABEL_CHARACTERS || label.indexOf(0) >= 0) {
            throw excludedAsUnreadable(RowFault.LABEL, position);
        }
        return label;
    }
}
