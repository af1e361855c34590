package io.binrank.internal.aggregate;

import io.binrank.internal.Limits;
import io.binrank.internal.source.RowSink;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Adds each value of a row to its table. The row is used if any of its values is. */
final class LevelRowHandler implements Aggregation.RowHandler<LevelCounts> {
    private final List<String> columns;
    private final int[] positions;
    private final int[] companions;
    private final TwoColumnValues twoColumns;
    private final Set<String> intervals = new HashSet<>();

    LevelRowHandler(Selection selection) {
        columns = selection.values();
        positions = selection.layout().positions(RowLayout.Role.VALUE);
        companions = selection.layout().positions(RowLayout.Role.COMPANION);
        twoColumns = new TwoColumnValues(selection);
    }

    @Override
    public void add(InputRow row, LevelCounts counts) throws ExcludedRow {
        RowLabels labels = row.labels();
        double records = row.recordCount();
        boolean used = false;
        ExcludedRow lastFault = null;
        for (int v = 0; v < positions.length; v++) {
            try {
                if (addValue(row, v, new TableRow(columns.get(v), labels), records, counts)) {
                    used = true;
                    continue;
                }
            } catch (ExcludedRow fault) {
                lastFault = fault;
            }
            counts.withoutValue().add(new AnalysisKey(columns.get(v), labels.by()), row.equalRows());
        }
        if (!used) {
            throw lastFault != null ? lastFault : row.excludedAsMissing(positions[0]);
        }
    }

    /** Tells whether there was a value. */
    private boolean addValue(InputRow row, int column, TableRow target, double records, LevelCounts counts)
            throws ExcludedRow {
        int position = positions[column];
        if (row.cell(position) instanceof RowSink.Numbers raw) {
            counts.numbers().addAll(target, raw.values(), raw.from(), raw.to(), row.recordsOfEach());
            row.noteForm(target.value(), position, null);
            return true;
        }
        CellParser.Parsed value =
                companions.length == 0 ? row.value(position) : twoColumns.read(row, position, companions[column]);
        if (value instanceof CellParser.Point point) {
            counts.numbers().add(target, point.number(), records);
        } else if (value instanceof CellParser.Range range) {
            counts.intervals()
                    .add(
                            new LevelCounts.IntervalCell(
                                    target,
                                    range.in(target.value(), target.labels().by())),
                            records);
            if (intervals.add(range.text()) && intervals.size() > Limits.LEVELS) {
                throw OverlappingLevels.tooMany(target.value());
            }
        } else if (value instanceof CellParser.Unreadable bad) {
            throw row.excludedAsUnreadable(bad.fault(), position);
        } else {
            return false;
        }
        row.noteForm(target.value(), position, value.label());
        return true;
    }
}
