package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows below a header into data, empty rows, notes and malformed rows. A row that looks like a note is held
 * back: it is one only if no data follow it.
 */
@Internal
public final class TableBody {
    private static final int MOST_NOTES = 200;
    private static final Pattern CAPTION =
            Pattern.compile("(?is)(notes?|sources?|data sources?|footnotes?|abbreviations?) ?:.*");
    private static final Pattern MARKED = Pattern.compile("(?s)[*#\u2020\u2021\u00a7\u00a9(\\[-].*\\p{L}{2}.*");

    private record Held(@Nullable Object[] cells, long place) {}

    private final Projection projection;
    private final RowSink sink;
    private final boolean endsFile;
    private final boolean padded;
    private final List<Held> held = new ArrayList<>();
    private boolean afterEmptyRow;

    /**
     * A body that passes data on to a sink.
     *
     * @param endsFile whether these are the file's last rows, since only those can be notes
     * @param padded whether a row simply stops after its last filled cell, as in a workbook
     */
    public TableBody(Projection projection, RowSink sink, boolean endsFile, boolean padded) {
        this.projection = projection;
        this.sink = sink;
        this.endsFile = endsFile;
        this.padded = padded;
    }

    /** Whether a row of the right width, that does not start like a note, could bypass this class. */
    public boolean isIdle() {
        return held.isEmpty() && !afterEmptyRow;
    }

    /** Takes all cells of a row. */
    public void accept(@Nullable Object[] cells, long place) {
        List<String> filled = Arrays.stream(cells)
                .map(Labels::of)
                .filter(text -> !text.isEmpty())
                .toList();
        if (filled.isEmpty() || (cells.length == 1 && cells[0] instanceof String text && text.equals("\u001a"))) {
            afterEmptyRow = true;
            return;
        }
        if (endsFile && held.size() < MOST_NOTES && isLikeNote(cells, filled)) {
            held.add(new Held(cells, place));
            return;
        }
        held.forEach(row -> pass(row.cells, row.place));
        held.clear();
        afterEmptyRow = false;
        pass(cells, place);
    }

    /** What to tell the user of the notes that were left at the end. */
    public List<Message> detected() {
        return held.isEmpty()
                ? List.of()
                : List.of(Message.of(
                        "skipped %d %s of notes below the table, starting %s",
                        held.size(), held.size() == 1 ? "row" : "rows", Labels.quote(Labels.of(held.get(0).cells[0]))));
    }

    /** A short row without these signs may be the stump of a truncated file, and must stay an error. */
    private boolean isLikeNote(@Nullable Object[] cells, List<String> filled) {
        String first = Labels.of(cells[0]);
        if (CAPTION.matcher(first).matches()) {
            return true;
        }
        boolean shapedLikeData = filled.size() > 1
                && (cells.length == projection.width()
                        || filled.stream().skip(1).anyMatch(text -> NumberStyle.PLAIN.parse(text) != null));
        if (shapedLikeData || first.isEmpty()) {
            return false;
        }
        int words = String.join(" ", filled).split("\\s+", -1).length;
        return MARKED.matcher(first).matches() || !held.isEmpty() || words >= (afterEmptyRow ? 2 : 5);
    }

    private void pass(@Nullable Object[] cells, long place) {
        int width = projection.width();
        boolean fits = padded
                ? Arrays.stream(cells)
                        .skip(width)
                        .allMatch(cell -> Labels.of(cell).isEmpty())
                : cells.length == width;
        if (fits) {
            sink.row(projection.pick(Arrays.copyOf(cells, width, Object[].class)), 1, place);
            return;
        }
        sink.malformed(
                String.format(
                        Locale.ROOT,
                        "the row %s has %d %s where the header has %d. %s",
                        Labels.quote(String.join(
                                " | ",
                                Arrays.stream(cells).limit(20).map(Labels::of).toList())),
                        cells.length,
                        cells.length == 1 ? "field" : "fields",
                        width,
                        cells.length < width
                                ? "Complete it, or check that the file is not truncated"
                                : "Put quotes around any field that holds the delimiter"),
                place);
    }
}
