package io.binrank.internal.aggregate.row;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.TiedLimits;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.table.EventStatus;
import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The current row, read by the input rules that all aggregations share. Positions refer to the {@link RowLayout}. */
@Internal
public final class InputRow {
    /** Whole numbers up to this may be single years of age, which add up to bands. */
    private static final int OLDEST = 130;

    private final RowLayout layout;
    private final Binning binning;
    private final List<Interval> bins;
    private final CellParser[] parsers;

    /** The user's value labels for each column; empty if no column has any. */
    private final List<ValueLabels> valueLabels;

    private final MissingCodes.OfColumn plainCodes;
    private final RowAggregator<?> aggregator;
    private final Set<String> selectedGroups;
    private final int[] byColumns;
    private final int[] stratumColumns;
    private final int[] groupColumns;
    private final int[] countColumns;

    /** Whether the group columns are the covariates of a regression, which its handler reads one by one. */
    private final boolean ofModel;

    private @Nullable Object[] cells = {};
    private @Nullable RowLabels lastLabels;
    private long equalRows;
    private double each;
    private long location;

    InputRow(Selection selection, RowLayout layout, NumberStyle style, RowAggregator<?> aggregator) {
        this.layout = layout;
        binning = selection.binning();
        bins = binning instanceof Binning.AtCuts at ? at.cuts().intervals() : List.of();
        this.aggregator = aggregator;
        parsers = layout.names().stream()
                .map(name -> new CellParser(selection, name, style))
                .toArray(CellParser[]::new);
        List<ValueLabels> all = selection.labelsOf(layout);
        valueLabels = all.stream().allMatch(ValueLabels::isEmpty) ? List.of() : all;
        plainCodes = selection.rules().missing().everywhere();
        selectedGroups = Set.copyOf(selection.grouping().groups());
        byColumns = layout.positions(Role.BY);
        ofModel = selection.grouping().covariates() != null;
        stratumColumns = ofModel && !selection.hasEvents() ? new int[0] : layout.positions(Role.STRATUM, Role.STATUS);
        groupColumns = layout.positions(Role.GROUP, Role.DESIGN);
        countColumns = layout.positions(Role.COUNT);
    }

    void moveTo(@Nullable Object[] nextCells, long nextRepeats, long nextLocation) {
        cells = valueLabels.isEmpty() ? nextCells : nextCells.clone();
        for (int c = 0; c < valueLabels.size(); c++) {
            cells[c] = valueLabels.get(c).applyToAny(cells[c]);
        }
        lastLabels = null;
        equalRows = nextRepeats;
        location = nextLocation;
    }

    /** A cell as the source gave it. */
    public @Nullable Object cell(int position) {
        return cells[position];
    }

    /** Parses the cell of a value column. */
    public CellParser.Parsed value(int position) {
        return noted(parsers[position].value(cells[position]), position);
    }

    /** Parses a cell that must be a plain number. */
    public CellParser.Parsed number(int position) {
        return noted(parsers[position].number(cells[position]), position);
    }

    /** Parses the cell of a weight column, as {@link CellParser#weight} does. */
    public CellParser.Parsed weight(int position) {
        return parsers[position].weight(cells[position]);
    }

    /** Parses the cell of a count column. */
    public CellParser.Parsed count(int position) {
        return parsers[position].count(cells[position]);
    }

    /** Whether a cell is empty or a missing-value code, or names a group that is not selected. */
    public boolean isLeftOutAnyway(int position) {
        return parsers[position].isMissingLabel(cells[position])
                || (groupColumns.length > 0 && position == groupColumns[0] && !isSelected());
    }

    private boolean isSelected() {
        return selectedGroups.isEmpty()
                || !Collections.disjoint(selectedGroups, LabelledCode.namesOf(cells[groupColumns[0]]));
    }

    private CellParser.Parsed noted(CellParser.Parsed parsed, int position) {
        if (parsed instanceof CellParser.Missing) {
            noteCode(layout.names().get(position), cells[position]);
        }
        return parsed;
    }

    /** Records a remark if a cell is a numeric missing-value code that was given for all columns. In another column it may be real data. */
    public void noteCode(String column, @Nullable Object cell) {
        if (plainCodes.numbers().length > 0) {
            BigDecimal number = NumberStyle.PRESUMED_POINT.parse(Labels.of(LabelledCode.codeOf(cell)));
            if (number != null && plainCodes.has(number.doubleValue())) {
                remark(Remark.Kind.MISSING_CODE, column, Labels.of(number), "");
            }
        }
    }

    private void remark(Remark.Kind kind, String column, String text, String example) {
        aggregator.target().diagnostics().remarks().add(new Remark(kind, column, text), example);
    }

    /** The number of equal rows that this one stands for. */
    public double equalRows() {
        return (double) equalRows;
    }

    /**
     * The row's analysis, stratum and group. The row is excluded if its group is not selected, or else for the last label that is missing or
     * unreadable.
     */
    public RowLabels labels() throws ExcludedRow {
        if (!selectedGroups.isEmpty()
                && !isSelected()
                && !parsers[groupColumns[0]].isMissingLabel(cells[groupColumns[0]])) {
            throw new ExcludedRow(ExcludedRow.GROUP_NOT_SELECTED);
        }
        List<String> group = ofModel ? List.of() : labels(groupColumns);
        List<String> stratum = labels(stratumColumns);
        lastLabels = new RowLabels(labels(byColumns), stratum, group);
        return lastLabels;
    }

    /** The number of records in the row and its repeats. */
    public double recordCount() throws ExcludedRow {
        return equalRows() * recordsOfEach();
    }

    /** The number of records in each of the {@link #equalRows}. */
    public double recordsOfEach() throws ExcludedRow {
        each = countColumns.length == 0
                ? 1
                : ((CellParser.Point) readable(count(countColumns[0]), countColumns[0])).number();
        return each;
    }

    /** The result of {@link #labels()} for the current row; null if that has not been called. */
    @Nullable
    RowLabels lastLabels() {
        return lastLabels;
    }

    /** Returns a parsed cell, unless it is unreadable: then its fault is recorded, and the row is excluded. */
    public CellParser.Parsed readable(CellParser.Parsed parsed, int position) throws ExcludedRow {
        if (parsed instanceof CellParser.Unreadable bad) {
            throw excludedAsUnreadable(bad.fault(), position);
        }
        return parsed;
    }

    /** The exclusion of a row that lacks a cell. */
    public ExcludedRow excludedAsMissing(int position) {
        return new ExcludedRow(layout.roles().get(position).missingReason);
    }

    /** Records the fault of a cell, and returns the exclusion to throw if the row cannot do without it. */
    public ExcludedRow excludedAsUnreadable(RowFault fault, int position) {
        return excludedAsUnreadable(fault, position, Labels.of(cells[position]));
    }

    /** Records a fault under this text, which may join several cells, and returns the exclusion to throw. */
    public ExcludedRow excludedAsUnreadable(RowFault fault, int position, String text) {
        aggregator.addFault(fault, layout.names().get(position), text, equalRows, location);
        return new ExcludedRow(fault.reason());
    }

    /** Records that so many of the row's records have no value for an analysis. */
    public void noteMissing(String value, double records) {
        RowLabels own = requireNonNull(lastLabels);
        aggregator
                .target()
                .diagnostics()
                .missing()
                .add(new TableRow(value, new RowLabels(own.by(), List.of(), own.group())), records);
    }

    /** Records that rows have these plain numbers. */
    void noteNumbers(String column, RowSink.Numbers raw) {
        remark(Remark.Kind.BARE, column, "", "");
        boolean banded = true;
        for (int i = raw.from(); countColumns.length > 0 && i < raw.to(); i++) {
            banded &= noteAsBand(column, raw.values()[i], each);
        }
        if (!banded) {
            remark(Remark.Kind.MEASUREMENT, column, "", "");
        }
    }

    /** Records a number that may be a part of a band, and returns whether it may. */
    private boolean noteAsBand(String column, double number, double records) {
        if (bins.isEmpty() && (number != (int) number || number < 0 || number > OLDEST)) {
            return false;
        }
        noteBand(
                column,
                "",
                new IntervalLabel(bins.isEmpty() ? Interval.point(number) : bins.get((int) number), false, ""),
                records);
        return true;
    }

    private void noteBand(String column, String text, IntervalLabel label, double records) {
        aggregator
                .target()
                .diagnostics()
                .bands()
                .add(NestedBands.Cell.of(column, text, label, requireNonNull(lastLabels)), records);
    }

    /** Records how a used value was written: bare, with a unit, without its limit or as a labelled code. The remark is filed under {@code column}. */
    public void noteForm(String column, int position, CellParser.Parsed value) {
        IntervalLabel label = value.label();
        if (countColumns.length > 0 && !(binning instanceof Binning.Named)) {
            if (label == null && value instanceof CellParser.Point point) {
                if (!noteAsBand(column, point.number(), each * equalRows())) {
                    remark(Remark.Kind.MEASUREMENT, column, "", "");
                }
            } else if (label != null && !label.isOffScale()) {
                String text = layout.roles().contains(Role.COMPANION) ? "" : Labels.of(cells[position]);
                noteBand(column, text, label, each * equalRows());
            }
        }
        if (cells[position] instanceof LabelledCode labelled && labelled.hasLabel() && label == null) {
            remark(Remark.Kind.LABELLED, column, labelled.label(), Labels.of(labelled.code()));
        } else if (label == null
                || (label.unit().isEmpty()
                        && Double.isFinite(
                                label.interval().high() - label.interval().low()))) {
            remark(Remark.Kind.BARE, column, "", "");
        } else if (label.isOffScale()) {
            String text = Labels.of(cells[position]);
            remark(
                    label.isNonDetect() ? Remark.Kind.NON_DETECT : Remark.Kind.TOO_HIGH,
                    column,
                    "",
                    !text.isEmpty() ? text : label.isNonDetect() ? "ND" : ">ULOQ");
        } else if (!label.unit().isEmpty()) {
            remark(Remark.Kind.UNIT, column, label.unit(), Labels.of(cells[position]));
            if (label.interval().isPoint()) {
                remark(Remark.Kind.EXACT_WITH_UNIT, column, label.unit(), Labels.of(cells[position]));
            }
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

    /** Whether a cell of a column of events says that the time was observed. */
    public boolean isObserved(int position) throws ExcludedRow {
        CellParser.Parsed flag = number(position);
        if (flag instanceof CellParser.Point point && (point.number() == 0 || point.number() == 1)) {
            return point.number() == 1;
        }
        if (flag instanceof CellParser.Missing) {
            throw excludedAsMissing(position);
        }
        return switch (Labels.of(cells[position]).toLowerCase(Locale.ROOT)) {
            case "true", "yes" -> true;
            case "false", "no" -> false;
            default -> throw excludedAsUnreadable(RowFault.EVENT, position);
        };
    }

    /** Records where so many binned times lie. */
    public void noteOnCut(TiedLimits.OnCut place, double records) {
        aggregator.target().diagnostics().onCuts().add(place, records);
    }

    /** The label in a column of labels. The row is excluded if that is missing or unreadable. */
    public String label(int position) throws ExcludedRow {
        if (layout.roles().get(position) == Role.STATUS) {
            String atEnd = EventStatus.CENSORED_AT_END.label;
            return atEnd.equals(cells[position]) ? atEnd : EventStatus.of(isObserved(position)).label;
        }
        if (layout.roles().get(position) == Role.DESIGN) {
            // A number is spelt one way, so that 1 and 1.0 are one group.
            CellParser.Parsed number = number(position);
            if (number instanceof CellParser.Point point) {
                return Interval.number(point.number());
            }
            throw number instanceof CellParser.Missing
                    ? excludedAsMissing(position)
                    : excludedAsUnreadable(RowFault.DESIGN, position);
        }
        String label = Labels.of(cells[position]);
        if (parsers[position].isMissingLabel(cells[position])) {
            noteCode(layout.names().get(position), cells[position]);
            throw excludedAsMissing(position);
        }
        if (Labels.isSheetError(label)) {
            throw excludedAsUnreadable(RowFault.ofSheetError(label), position);
        }
        if (label.length() > Limits.LABEL_CHARACTERS || label.indexOf(0) >= 0) {
            throw excludedAsUnreadable(RowFault.LABEL, position);
        }
        return label;
    }
}
