package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header row of a table below any titles, and the decimal mark of its numbers.
 *
 * @param requested the names that the header must have: of columns, or of a wide table's levels
 * @param filterColumns the columns that a filter names
 */
@Internal
public record HeaderDetector(
        Layout layout,
        List<String> requested,
        List<String> valueColumns,
        List<String> countColumns,
        List<String> filterColumns) {
    /** The shape of the table. */
    public enum Layout {
        /** A row for each record. The header has the requested columns. */
        RECORDS,
        /** A column for each level. The header has interval labels. */
        WIDE,
        /** A column for each level. The header has the requested levels. */
        WIDE_NAMED_LEVELS
    }

    private static final int MOST_TITLE_ROWS = 100;

    /** All names that will be looked up in the header. */
    public List<String> wanted() {
        return Stream.concat(requested.stream(), filterColumns.stream()).toList();
    }

    /** The index of the first row that has every requested name or, in a wide table, two interval labels. */
    public OptionalInt find(List<String[]> rows, InputFile file) {
        List<String> names = requested.stream()
                .filter(name -> layout != Layout.RECORDS || !file.partitions().containsKey(name))
                .toList();
        boolean byName = layout != Layout.WIDE;
        OptionalInt first = IntStream.range(0, Math.min(MOST_TITLE_ROWS, rows.size()))
                .filter(r -> byName ? hasAll(rows.get(r), names) : hasIntervals(rows.get(r)))
                .findFirst();
        return byName || first.isEmpty() ? first : OptionalInt.of(headerAboveCounts(rows, first.getAsInt()));
    }

    /** Counts read as levels too. So a row with plain numbers is no header if a row above it names all of its columns. */
    private static int headerAboveCounts(List<String[]> rows, int candidate) {
        String[] row = rows.get(candidate);
        if (Arrays.stream(row).skip(1).noneMatch(cell -> Labels.of(cell).matches("[\\d.,' ]+"))) {
            return candidate;
        }
        return IntStream.range(0, candidate)
                .filter(r -> IntStream.range(1, row.length)
                        .allMatch(c -> row[c].isBlank() || (c < rows.get(r).length && !rows.get(r)[c].isBlank())))
                .findFirst()
                .orElse(candidate);
    }

    /** The fallback header, whose names an error lists: the first row about as full as the median row. */
    public static int likeliestHeader(List<String[]> rows) {
        int[] filledCells = rows.stream().mapToInt(HeaderDetector::filledCells).toArray();
        int[] sorted = Arrays.stream(filledCells).filter(n -> n > 0).sorted().toArray();
        int median = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
        return IntStream.range(0, filledCells.length)
                .filter(r -> filledCells[r] >= Math.max(2, median - 1))
                .findFirst()
                .orElse(0);
    }

    /**
     * The style of the numbers in these rows.
     *
     * @param delimiter a comma makes a decimal comma unlikely, and a semicolon makes it likely
     */
    public NumberStyle numberStyle(Header header, List<String[]> rows, char delimiter) {
        boolean wide = layout != Layout.RECORDS;
        IntPredicate counts = wide ? c -> c > 0 : columns(header, countColumns);
        IntPredicate numbers = wide ? counts : counts.or(columns(header, valueColumns));
        NumberStyle proven = majorityStyle(cells(rows, numbers));
        if (proven != null) {
            return proven;
        }
        NumberStyle elsewhere = majorityStyle(cells(rows, numbers.negate()));
        if (elsewhere != null && delimiter != (elsewhere == NumberStyle.POINT ? ';' : ',')) {
            return elsewhere;
        }
        // Among whole counts, a mark before three digits is a thousands mark, if it is the one usual for the delimiter.
        NumberStyle undecided = delimiter == ';' ? NumberStyle.UNKNOWN : NumberStyle.PRESUMED_POINT;
        List<String> written = cells(rows, counts);
        boolean marked = written.stream()
                .anyMatch(text -> undecided.isAmbiguous(text) && text.contains(delimiter == ';' ? "." : ","));
        if (marked && (delimiter == ',' || written.stream().anyMatch(text -> text.matches("\\d{1,3}")))) {
            return delimiter == ';' ? NumberStyle.COMMA : NumberStyle.POINT;
        }
        return elsewhere == NumberStyle.POINT ? elsewhere : undecided;
    }

    private static @Nullable NumberStyle majorityStyle(List<String> cells) {
        List<@Nullable NumberStyle> proven =
                cells.stream().map(NumberStyle::provenBy).toList();
        int points = Collections.frequency(proven, NumberStyle.POINT);
        int commas = Collections.frequency(proven, NumberStyle.COMMA);
        return points + commas == 0 ? null : points >= commas ? NumberStyle.POINT : NumberStyle.COMMA;
    }

    private static List<String> cells(List<String[]> rows, IntPredicate columns) {
        return rows.stream()
                .flatMap(row -> IntStream.range(0, row.length).filter(columns).mapToObj(c -> Labels.of(row[c])))
                .limit(5_000)
                .toList();
    }

    private static IntPredicate columns(Header header, List<String> names) {
        return names.stream().filter(header::has).map(header::indexOf).toList()::contains;
    }

    private static boolean hasAll(String[] row, List<String> names) {
        Header header = new Header("", Arrays.asList(row));
        return row.length >= names.size() && names.stream().allMatch(header::has);
    }

    private static boolean hasIntervals(String[] row) {
        long intervals = Arrays.stream(row)
                .skip(1)
                .limit(50)
                .map(Labels::of)
                .filter(cell -> Stream.of(NumberStyle.POINT, NumberStyle.COMMA)
                        .anyMatch(style -> IntervalLabel.parse(cell, style).isPresent()))
                .count();
        return intervals >= 2;
    }

    private static int filledCells(String[] row) {
        return (int) Arrays.stream(row).filter(cell -> !cell.isBlank()).count();
    }

    /** The note that so many title rows were skipped. */
    public static Message skippedRowsNote(int rows) {
        return Message.of("skipped %d %s above the header", rows, rows == 1 ? "row" : "rows");
    }
}
