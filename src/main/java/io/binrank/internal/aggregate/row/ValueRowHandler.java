package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.OverlappingLevels;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.RowSink;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Adds each value of a row to its table. The row is used if any of its values is. */
@Internal
public abstract class ValueRowHandler<S> implements Aggregation.RowHandler<S> {
    private final List<String> columns;
    private final int[] positions;
    private final @Nullable SplitValues split;
    private final @Nullable EventTimes times;
    private final Set<String> intervals = new HashSet<>();

    /** A handler of rows that start with the layout of this selection. */
    protected ValueRowHandler(Selection selection) {
        columns = selection.values();
        times = selection.hasEvents() ? new EventTimes(selection) : null;
        positions = selection.layout().positions(RowLayout.Role.VALUE);
        split = selection.valueColumns().spansColumns() ? new SplitValues(selection) : null;
    }

    @Override
    public void add(InputRow row, S state) throws ExcludedRow {
        RowLabels labels = row.labels();
        double each = row.recordsOfEach();
        boolean used = false;
        ExcludedRow lastFault = null;
        for (int v = 0; v < positions.length; v++) {
            try {
                if (addValue(row, v, new TableRow(columns.get(v), labels), each, state)) {
                    used = true;
                    continue;
                }
            } catch (ExcludedRow fault) {
                lastFault = fault;
            }
            withoutValue(state).add(new AnalysisKey(columns.get(v), labels.by()), row.equalRows());
            row.noteMissing(columns.get(v), each * row.equalRows());
        }
        if (!used) {
            throw lastFault != null ? lastFault : row.excludedAsMissing(positions[0]);
        }
    }

    /** Adds rows that differ only in their numbers. Each row stands for {@code each} records. */
    protected abstract void addNumbers(InputRow row, TableRow target, RowSink.Numbers numbers, double each, S state)
            throws ExcludedRow;

    /** Adds equal rows at one number, or at the position of one level. */
    protected abstract void addNumber(InputRow row, TableRow target, double number, double each, S state)
            throws ExcludedRow;

    /** Adds equal rows at an interval label. */
    protected abstract void addInterval(InputRow row, TableRow target, IntervalText interval, double each, S state)
            throws ExcludedRow;

    /** The part of a state that counts the rows which have no value for an analysis. */
    protected abstract Tally<AnalysisKey, Double> withoutValue(S state);

    /** Adds the row's value in one column, and returns false if it is missing. */
    private boolean addValue(InputRow row, int column, TableRow target, double each, S state) throws ExcludedRow {
        int position = positions[column];
        if (row.cell(position) instanceof RowSink.Numbers raw) {
            addNumbers(row, target, raw, each, state);
            row.noteNumbers(target.value(), raw);
            return true;
        }
        CellParser.Parsed value = split == null ? row.readable(row.value(position), position) : split.read(row, column);
        if (value instanceof CellParser.Point point) {
            EventTimes.Place place = times == null
                    ? new EventTimes.Place(target, point.number())
                    : times.place(row, target, point, each);
            addNumber(row, place.row(), place.number(), each, state);
        } else if (value instanceof CellParser.Range range) {
            addInterval(row, target, range.in(target.value(), target.labels().by()), each, state);
            if (intervals.add(range.text()) && intervals.size() > Limits.LEVELS) {
                throw OverlappingLevels.tooMany(target.value());
            }

        } else {
            return false;
        }
        row.noteForm(target.value(), position, value);
        return true;
    }
}
