package io.binrank.internal.spark;

import io.binrank.Internal;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.CellParser;
import io.binrank.internal.aggregate.RowCounter;
import io.binrank.internal.aggregate.RowFault;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.Tally;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Lets Spark SQL apply {@code --where} to files that binrank reads itself. Rows are tallied apart for each combination
 * of the cells that the condition mentions, and those cells travel with the entries as further columns.
 *
 * @param numeric for each of those columns, whether it is a number rather than text
 */
@Internal
public record TextFilter(@Nullable String where, List<String> columns, List<Boolean> numeric) implements Serializable {
    /** The column that is true for entries that no condition may remove: those of rows that could not be read. */
    static final String EXEMPT = "binrank_exempt";

    /** A column is a number if every cell of the sample that has a value is one, and none is a code such as 007. */
    public static TextFilter of(@Nullable String where, SourceTable first, Selection selection) {
        Header header = first.header();
        List<String> columns = where == null ? List.of() : header.mentionedIn(where);
        CellParser values = new CellParser(selection.with(new Binning.Distinct()), first.style());
        List<Boolean> numeric = new ArrayList<>();
        for (String column : columns) {
            int at = header.indexOf(column);
            List<String> cells = at >= first.names().size()
                    ? List.of(first.file().partitions().getOrDefault(column, ""))
                    : first.sample().stream()
                            .filter(row -> row.length > at
                                    && Arrays.stream(row)
                                                    .filter(cell -> !cell.isBlank())
                                                    .count()
                                            > 1)
                            .map(row -> Labels.of(row[at]))
                            .toList();
            numeric.add(cells.stream()
                    .noneMatch(cell -> values.number(cell) instanceof CellParser.Bad || cell.matches("0\\d+")));
        }
        return new TextFilter(where, columns, numeric);
    }

    StructType extend(StructType entries) {
        StructType schema = where == null ? entries : entries.add(EXEMPT, DataTypes.BooleanType);
        for (int c = 0; c < columns.size(); c++) {
            schema = schema.add(columns.get(c), numeric.get(c) ? DataTypes.DoubleType : DataTypes.StringType);
        }
        return schema;
    }

    Sink sink(Selection selection, NumberStyle style) {
        return new Sink(selection, style);
    }

    /** Takes rows that have the filter's cells after the selection's. */
    final class Sink implements RowSink {
        private final Map<List<@Nullable Object>, Tally> tallies = new HashMap<>();
        private final Tally exempt = new Tally();
        private final RowCounter counter;
        private final CellParser values;
        private final int first;
        private int keys;

        private Sink(Selection selection, NumberStyle style) {
            counter = new RowCounter(selection, style, exempt);
            values = new CellParser(selection.with(new Binning.Distinct()), style);
            first = selection.columns().size();
        }

        @Override
        public void row(@Nullable Object[] cells, long rows, long place) {
            if (where == null) {
                counter.row(cells, rows, place);
                return;
            }
            List<@Nullable Object> compared = new ArrayList<>(List.of(false));
            for (int c = 0; c < columns.size(); c++) {
                String text = Labels.of(cells[first + c]);
                if (!numeric.get(c)) {
                    compared.add(values.isMissingLabel(text) ? null : text);
                    continue;
                }
                CellParser.Meaning number = values.number(cells[first + c]);
                if (number instanceof CellParser.Bad) {
                    counter.reject(RowFault.NOT_COMPARABLE, columns.get(c), text, rows, place);
                    return;
                }
                compared.add(number instanceof CellParser.At at ? at.number() : null);
            }
            Tally tally = tallies.computeIfAbsent(compared, unused -> new Tally());
            int before = tally.size();
            counter.countIn(tally);
            counter.row(cells, rows, place);
            counter.countIn(exempt);
            keys += tally.size() - before;
        }

        @Override
        public void malformed(String description, long place) {
            counter.malformed(description, place);
        }

        @Override
        public void fatal(String description, long place) {
            counter.fatal(description, place);
        }

        @Override
        public boolean hasFailed() {
            return counter.hasFailed();
        }

        int size() {
            return keys + exempt.size();
        }

        List<Row> drain() {
            List<@Nullable Object> unfiltered = new ArrayList<>(where == null ? List.of() : List.of(true));
            unfiltered.addAll(Collections.nCopies(columns.size(), null));
            List<Row> rows = new ArrayList<>();
            exempt.drain().forEach(entry -> rows.add(EntryRows.row(entry, unfiltered)));
            tallies.forEach(
                    (compared, tally) -> tally.drain().forEach(entry -> rows.add(EntryRows.row(entry, compared))));
            tallies.clear();
            keys = 0;
            return rows;
        }
    }
}
