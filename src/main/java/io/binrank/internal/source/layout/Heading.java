package io.binrank.internal.source.layout;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The names of a table's columns, from one row or several.
 *
 * @param first the row in which the names were found, and {@code last} the last row before the data
 * @param notes the notes on anything unusual about the heading, other than skipped titles
 */
@Internal
public record Heading(int first, int last, List<String> names, List<Message> notes) {
    /** The rows below the heading. */
    public List<String[]> body(List<String[]> rows) {
        return rows.subList(last + 1, rows.size());
    }

    /** All notes on the heading, including any skipped title rows. */
    public List<Message> detected() {
        return first > 0 ? Lists.concat(List.of(HeaderDetector.skippedRowsNote(first)), notes) : notes;
    }

    /** This heading with an unnamed first column of row names. */
    Heading afterRowNames() {
        Message note =
                Message.notice("layout-row-names-detected", "a first column of row names, which the header leaves out");
        return new Heading(first, last, Lists.concat(List.of(""), names), Lists.concat(notes, List.of(note)));
    }

    /** This heading extended over one more row, with these names. */
    Heading extended(List<String> others, Message note) {
        return new Heading(first, last + 1, others, Lists.concat(notes, List.of(note)));
    }

    /** A row's cells, with each blank filled from the row above, where a merged cell leaves its text. A title above is ignored. */
    static List<String> filledFromAbove(List<String[]> rows, int row) {
        String[] own = rows.get(row);
        String[] above = row > 0 && filled(rows.get(row - 1)) > 1 ? rows.get(row - 1) : new String[0];
        return IntStream.range(0, Math.max(own.length, end(above)))
                .mapToObj(c -> cell(own, c).isEmpty() ? cell(above, c) : own[c])
                .toList();
    }

    /** A cell, trimmed. It is empty past the row's end. */
    static String cell(String[] row, int column) {
        return column < row.length ? Labels.of(row[column]) : "";
    }

    static int filled(String[] row) {
        return (int) Arrays.stream(row).filter(cell -> !cell.isBlank()).count();
    }

    /** The position after a row's last filled cell. */
    static int end(String[] row) {
        int end = row.length;
        while (end > 0 && row[end - 1].isBlank()) {
            end--;
        }
        return end;
    }
}
