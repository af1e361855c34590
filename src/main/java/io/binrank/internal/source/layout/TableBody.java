package io.binrank.internal.source.layout;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.TotalWords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Classifies the rows below a header as data, empty rows, footnotes, summaries or malformed rows. A row that looks like a footnote or
 * a summary is held back: it is one only if no data follow it.
 */
@Internal
public final class TableBody {
    /** Where the rows come from. */
    public enum Kind {
        /** A split of delimited text that is not the last, and so has no footnotes. */
        INNER_TEXT,
        /** The last split of delimited text. */
        FINAL_TEXT,
        /** A whole sheet, whose rows may stop after their last filled cell. */
        SHEET
    }

    private static final int MOST_FOOTNOTES = 1_000;
    private static final Pattern CAPTION =
            Pattern.compile("(?is)(notes?|sources?|data sources?|footnotes?|abbreviations?) ?:.*");
    private static final Pattern FOOTNOTE_MARK =
            Pattern.compile("(?s)[*#\u2020\u2021\u00a7\u00a9(\\[-].*\\p{L}{2}.*|-{3,}|_{3,}|={3,}");

    private record HeldRow(@Nullable Object[] cells, long location, String start, boolean summary, boolean setApart) {}

    private final Projection projection;
    private final RowSink sink;
    private final Kind kind;
    private final List<HeldRow> held = new ArrayList<>();
    private final Set<String> summaryWordsInData = new HashSet<>();
    private boolean afterEmptyRow;
    private boolean hasPlainRows;
    private @Nullable HeldRow meanInData;

    /** A body that passes its data on to a sink. */
    public TableBody(Projection projection, RowSink sink, Kind kind) {
        this.projection = projection;
        this.sink = sink;
        this.kind = kind;
    }

    /** Whether a row of the right width, that does not start like a footnote, may go straight to the sink. */
    public boolean mayBeBypassed() {
        return held.isEmpty() && !afterEmptyRow;
    }

    /** Takes all cells of a row. */
    public void accept(@Nullable Object[] cells, long location) {
        List<String> filled = Arrays.stream(cells)
                .map(Labels::of)
                .filter(text -> !text.isEmpty())
                .toList();
        if (filled.isEmpty() || (cells.length == 1 && cells[0] instanceof String text && text.equals("\u001a"))) {
            afterEmptyRow = true;
            return;
        }
        String start = filled.get(0);
        boolean summary =
                filled.size() > 1 && TotalWords.mayMeanStatistic(start) && !summaryWordsInData.contains(start);
        HeldRow row = new HeldRow(cells, location, start, summary, afterEmptyRow);
        if (kind != Kind.INNER_TEXT && held.size() < MOST_FOOTNOTES && (summary || looksLikeFootnote(cells, filled))) {
            held.add(row);
            return;
        }
        held.add(row);
        release(held.size());
        afterEmptyRow = false;
    }

    /** Ends the table, and decides on the held rows. Summaries follow an empty row, or repeat no keyword; held rows above them are data after all. */
    public void finish() {
        List<String> all = summaryWords();
        int data = 0;
        for (int r = 0; r < held.size() && !held.get(r).setApart; r++) {
            data = held.get(r).summary && Collections.frequency(all, held.get(r).start) > 1 ? r + 1 : data;
        }
        int gap = (int) held.stream().takeWhile(row -> !row.setApart).count();
        boolean apart = held.stream().anyMatch(row -> row.summary && row.setApart);
        release(apart ? afterLastSummary(gap) : data);
        List<String> words = summaryWords();
        boolean sure = apart || words.size() > 1;
        if (held.stream()
                .filter(HeldRow::summary)
                .noneMatch(row -> TotalWords.saysTotal(row.start)
                        ? !startsInUse(row)
                        : (TotalWords.saysStatistic(row.start) && (sure || !startsInUse(row)))
                                || (sure && row.start.matches("(?i)average:?|avg:?")))) {
            release(afterLastSummary(held.size()));
        }
        if (meanInData != null && hasPlainRows) {
            sink.fatal(
                    "the row " + shown(meanInData.cells)
                            + " seems to be a summary among the records. Remove such rows, or pick the records by a filter on that column",
                    meanInData.location);
        }
    }

    /** Records that a row of data went straight to the sink. */
    public void bypassed() {
        hasPlainRows = true;
    }

    private boolean startsInUse(HeldRow row) {
        return isInUse((int) Arrays.stream(row.cells)
                .takeWhile(cell -> Labels.of(cell).isEmpty())
                .count());
    }

    private boolean isInUse(int column) {
        return Arrays.stream(projection.columns()).anyMatch(wanted -> wanted == column);
    }

    private static String shown(@Nullable Object[] cells) {
        return Labels.quote(Arrays.stream(cells).limit(20).map(Labels::of).collect(Collectors.joining(" | ")));
    }

    private List<String> summaryWords() {
        return held.stream().filter(HeldRow::summary).map(HeldRow::start).toList();
    }

    private int afterLastSummary(int end) {
        return IntStream.range(0, end).filter(r -> held.get(r).summary).max().orElse(-1) + 1;
    }

    private void release(int rows) {
        for (HeldRow row : held.subList(0, rows)) {
            if (row.summary) {
                summaryWordsInData.add(row.start);
            }
            boolean mean = kind != Kind.INNER_TEXT
                    && IntStream.range(0, row.cells.length)
                            .anyMatch(c -> row.cells[c] instanceof String text
                                    && TotalWords.saysMean(text.strip())
                                    && !isInUse(c));
            meanInData = meanInData == null && mean ? row : meanInData;
            hasPlainRows |= !mean;
            pass(row.cells, row.location);
        }
        held.subList(0, rows).clear();
    }

    /** The note on the footnotes and summaries that were skipped, if any were. */
    public List<Message> detected() {
        return held.isEmpty()
                ? List.of()
                : List.of(Message.notice(
                        "layout-footer-rows-skipped",
                        "skipped %d %s of %s below the table, starting %s",
                        held.size(),
                        held.size() == 1 ? "row" : "rows",
                        held.get(0).summary ? "summaries" : "notes",
                        Labels.quote(held.get(0).start)));
    }

    /** Whether a row looks like a footnote. A short row that does not may be the end of a truncated file, and must stay an error. */
    private boolean looksLikeFootnote(@Nullable Object[] cells, List<String> filled) {
        String first = filled.size() == 1 ? filled.get(0) : Labels.of(cells[0]);
        if (CAPTION.matcher(first).matches()) {
            return true;
        }
        boolean shapedLikeData = filled.size() > 1
                && (cells.length == projection.width()
                        || filled.stream().skip(1).anyMatch(text -> NumberStyle.PRESUMED_POINT.parse(text) != null));
        if (shapedLikeData || first.isEmpty()) {
            return false;
        }
        int words = String.join(" ", filled).split("\\s+", -1).length;
        return FOOTNOTE_MARK.matcher(first).matches()
                || held.stream().anyMatch(row -> !row.summary)
                || words >= (afterEmptyRow ? 2 : 5);
    }

    private void pass(@Nullable Object[] cells, long location) {
        int width = projection.width();
        IntPredicate isBlank = c -> Labels.of(cells[c]).isEmpty();
        if (kind == Kind.SHEET ? IntStream.range(width, cells.length).allMatch(isBlank) : cells.length == width) {
            sink.row(projection.pick(Arrays.copyOf(cells, width, Object[].class)), 1, location);
            return;
        }

        String advice = cells.length < width
                ? "Complete it, or check that the file is not truncated"
                : "Put quotes around any field that holds the delimiter";
        sink.malformed(
                "the row " + shown(cells) + " has " + cells.length + (cells.length == 1 ? " field" : " fields")
                        + " where the header has " + width + ". " + advice,
                location);
    }
}
