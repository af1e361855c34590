package io.binrank.internal.aggregate.totals;

import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.cell.Labels;
import java.util.Arrays;
import java.util.List;

/**
 * The second scan of counted rows, made only if some are marked as totals. It counts the rows by their marks and their cells in use.
 *
 * @param marked the columns that have marks, in use or not
 */
@Internal
public record MarkedCounts(Selection selection, List<String> marked)
        implements Aggregation<Tally<MarkedCounts.Key, MarkedCounts.Count>, TotalRows> {
    /**
     * The total marks and cells that some rows share. Both lists follow the layout, with an empty text where nothing applies.
     *
     * @param leftOut whether the input rules exclude them anyway
     */
    public record Key(List<String> marks, List<String> cells, boolean leftOut) {}

    /** The records of some rows, and the number of those rows whose count cannot be read. */
    public record Count(double records, double unreadable) {
        /** The count of no rows. */
        static final Count NONE = new Count(0, 0);

        /** The count of this many rows that each have this count cell. */
        public static Count of(CellParser.Parsed count, double rows) {
            return count instanceof CellParser.Point each ? new Count(each.number() * rows, 0) : new Count(0, rows);
        }

        /** The sum of two counts. */
        public Count plus(Count other) {
            return new Count(records + other.records, unreadable + other.unreadable);
        }
    }

    @Override
    public RowLayout layout() {
        List<String> used = selection.layout().names();
        return selection
                .layout()
                .plus(
                        RowLayout.Role.UNUSED,
                        marked.stream().filter(name -> !used.contains(name)).toList());
    }

    @Override
    public Tally<Key, Count> newState() {
        return new Tally<>(Key.class, Count.class, Count::plus);
    }

    @Override
    public RowHandler<Tally<Key, Count>> newHandler() {
        RowLayout layout = layout();
        TotalMarks marks = new TotalMarks(selection, layout);
        int count = layout.positions(RowLayout.Role.COUNT)[0];
        int[] labels = layout.labelPositions();
        int[] values = layout.positions(RowLayout.Role.VALUE);
        int[] ends = layout.positions(RowLayout.Role.VALUE, RowLayout.Role.COMPANION);
        return (row, state) -> {
            String[] own = new String[layout.names().size()];
            String[] cells = new String[own.length];
            for (int c = 0; c < own.length; c++) {
                own[c] = marked.contains(layout.names().get(c)) ? marks.of(c, row.cell(c)) : "";
                cells[c] = c < count ? Labels.of(row.cell(c)) : "";
            }
            for (int c : values) {
                if (ends.length == values.length && row.value(c) instanceof CellParser.Point point) {
                    List<String> levels = selection.binning().levels();
                    cells[c] = levels.isEmpty() ? Labels.of(point.number()) : levels.get((int) point.number());
                }
            }
            boolean leftOut = Arrays.stream(labels).anyMatch(row::isLeftOutAnyway)
                    || Arrays.stream(ends).allMatch(row::isLeftOutAnyway);
            state.add(new Key(List.of(own), List.of(cells), leftOut), Count.of(row.count(count), row.equalRows()));
        };
    }

    @Override
    public TotalRows finish(Iterable<PartialAggregate<Tally<Key, Count>>> parts, InputContext context) {
        return TotalsCheck.confirm(
                layout(), PartialAggregate.sum(parts, this::newState).state().totals());
    }
}
