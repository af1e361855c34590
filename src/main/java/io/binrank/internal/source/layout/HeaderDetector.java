package io.binrank.internal.source.layout;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header row of a table below any titles, and the decimal mark of its numbers.
 *
 * @param requested the names that the header must have: of columns, or of a wide table's levels
 * @param filterColumns the names in any expression or query, which may be columns
 */
@Internal
public record HeaderDetector(
        Layout layout,
        List<String> requested,
        List<String> valueColumns,
        List<String> countColumns,
        List<String> filterColumns)
        implements Serializable {
    /** The shape of the table. */
    public enum Layout {
        /** A row for each record. The header has the requested columns. */
        RECORDS,
        /** A column for each level. The header has interval labels. */
        WIDE,
        /** A column for each level. The header has the requested levels. */
        WIDE_NAMED_LEVELS
    }

    /** What the name of a wide table's column of percentages starts with. */
    public static final String SHARE_OF = "% of ";

    private static final int MOST_TITLE_ROWS = 100;

    /** All names that will be looked up in the header. */
    public List<String> wanted() {
        return Lists.concat(requested, filterColumns);
    }

    /** The index of the header: the first row that has every requested name or, in a wide table, that names the columns of counts. */
    public OptionalInt find(List<String[]> rows, InputFile file) {
        int searched = (int) Math.min(
                MOST_TITLE_ROWS
                        + rows.stream().takeWhile(HeaderDetector::isComment).count(),
                rows.size());
        if (layout == Layout.WIDE) {
            return new WideHeading(rows, requested, List.of()).find(searched);
        }
        if (requested.isEmpty()) {
            return namingMost(rows.subList(0, searched));
        }
        List<String> names = storedNames(file);
        OptionalInt alone = IntStream.range(0, searched)
                .filter(r -> hasAll(Arrays.asList(rows.get(r)), names))
                .findFirst();
        return alone.isPresent()
                ? alone
                : IntStream.range(0, searched)
                        .filter(r -> hasAll(Heading.filledFromAbove(rows, r), names))
                        .findFirst();
    }

    /** Whether a row is a comment, of which any number may stand above the header. */
    public static boolean isComment(String[] row) {
        return row.length > 0 && row[0].startsWith("#");
    }

    /** The first row that has the most of the names in an expression or a query, if any row has one. */
    private OptionalInt namingMost(List<String[]> rows) {
        int[] named = rows.stream()
                .mapToInt(row ->
                        new Header("", Arrays.asList(row)).among(filterColumns).size())
                .toArray();
        int most = Arrays.stream(named).max().orElse(0);
        return IntStream.range(0, named.length)
                .filter(r -> most > 0 && named[r] == most)
                .findFirst();
    }

    /**
     * The heading of the table in these rows.
     *
     * @param delimiter that of text; null for a sheet, whose rows stop after their last cell
     */
    public Heading heading(List<String[]> rows, InputFile file, @Nullable Character delimiter) {
        Heading heading = headingAlone(rows, file, delimiter);
        List<String[]> body = heading.body(rows);
        return !body.isEmpty() && isFormats(body.get(0)) && (body.size() == 1 || !isFormats(body.get(1)))
                ? heading.extended(
                        heading.names(),
                        Message.notice(
                                "layout-formats-row-skipped", "skipped the RDB line of formats below the header"))
                : heading;
    }

    /** Whether a row gives each column's width and type, as the line below the header of an RDB file does. */
    private static boolean isFormats(String[] row) {
        return Heading.end(row) > 1
                && Arrays.stream(row, 0, Heading.end(row))
                        .allMatch(cell -> cell.strip().matches("(?i)\\d{1,4}[snd]"));
    }

    private Heading headingAlone(List<String[]> rows, InputFile file, @Nullable Character delimiter) {
        OptionalInt found = find(rows, file);
        int first = found.orElseGet(() -> likeliestHeader(rows));
        if (layout != Layout.RECORDS) {
            return new WideHeading(rows, layout == Layout.WIDE ? List.of() : requested, wanted())
                    .read(first, file, delimiter != null);
        }
        List<String> names = storedNames(file);
        int last = first;
        // Cells that are merged down a header of two rows repeat their names.
        while (found.isPresent()
                && !names.isEmpty()
                && last + 1 < rows.size()
                && delimiter == null
                && hasAll(Arrays.asList(rows.get(last + 1)), names)) {
            last++;
        }
        List<String> own = Arrays.asList(rows.get(last));
        Heading heading = new Heading(
                first,
                last,
                found.isEmpty() || hasAll(own, names) ? own : Heading.filledFromAbove(rows, last),
                List.of());
        return delimiter != null && delimiter != ',' && hasRowNumbers(heading.body(rows), own.size())
                ? heading.afterRowNames()
                : heading;
    }

    /**
     * Whether the rows start with the row numbers that R's write.table adds without a header name. With commas, the extra field could be a
     * decimal comma instead.
     */
    private static boolean hasRowNumbers(List<String[]> body, int width) {
        return body.size() > 1
                && body.stream().allMatch(row -> row.length == width + 1 && row[0].matches("[1-9]\\d{0,8}"))
                && body.stream().anyMatch(row -> !row[width].isBlank())
                && body.stream().map(row -> row[0]).distinct().count() == body.size();
    }

    private List<String> storedNames(InputFile file) {
        return requested.stream()
                .filter(name -> layout != Layout.RECORDS || !file.partitions().containsKey(name))
                .distinct()
                .toList();
    }

    /** The fallback header, whose names an error lists: the first row about as full as the median row. */
    public static int likeliestHeader(List<String[]> rows) {
        int[] filledCells = rows.stream()
                .mapToInt(row ->
                        isComment(row) && row.length < rows.get(rows.size() - 1).length ? 0 : Heading.filled(row))
                .toArray();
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

    private static boolean hasAll(List<String> row, List<String> names) {
        return row.size() >= names.size() && names.stream().allMatch(new Header("", row)::has);
    }

    /** The note that title rows were skipped. */
    public static Message skippedRowsNote(int rows) {
        return Message.notice(
                "layout-title-rows-skipped", "skipped %d %s above the header", rows, rows == 1 ? "row" : "rows");
    }
}
