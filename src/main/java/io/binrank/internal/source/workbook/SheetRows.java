package io.binrank.internal.source.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.binrank.internal.Message;
import io.binrank.internal.source.RowReader;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MergedCell;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Times;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a worksheet, with an empty one for each that the file leaves out. A merged cell's content is repeated downwards. */
final class SheetRows implements RowReader {
    private static final int MOST_ROWS = 1 << 20;
    private static final int MOST_COLUMNS = 1 << 14;
    private static final Pattern RANGE = Pattern.compile("([A-Z]{1,3})(\\d{1,7}):[A-Z]{1,3}(\\d{1,7})");

    /** The first column of merged cells that span several rows. */
    private record Merge(int column, int firstRow, int lastRow) {}

    private record Repeated(MergedCell cell, int lastRow) {}

    private final WorkbookParts parts;
    private final XmlPart xml;
    private final Closeable owner;
    private final Queue<Merge> merges = new PriorityQueue<>(Comparator.comparingInt(Merge::firstRow));
    private final Map<Integer, Repeated> repeated = new HashMap<>();
    private int row;
    private int rowAhead;
    private int hiddenRows;

    /** Opens a worksheet. Closing the rows closes their owner too. */
    SheetRows(WorkbookParts parts, String part, Closeable owner) throws IOException {
        this.parts = parts;
        this.owner = owner;
        readMerges(part);
        xml = parts.open(part);
    }

    /** Reads the merged ranges, which follow all rows. Most sheets have none, and a search of the bytes shows that much faster than parsing. */
    private void readMerges(String part) throws IOException {
        try (InputStream bytes = parts.bytes(part)) {
            String window = "";
            for (byte[] next = bytes.readNBytes(1 << 16);
                    !window.contains("mergeCell");
                    next = bytes.readNBytes(1 << 16)) {
                if (next.length == 0) {
                    return;
                }
                window = window.substring(Math.max(0, window.length() - 8)) + new String(next, ISO_8859_1);
            }
        }
        try (XmlPart all = parts.open(part)) {
            while (all.next("mergeCell")) {
                Matcher range = RANGE.matcher(all.attribute("ref"));
                if (range.matches() && !range.group(2).equals(range.group(3))) {
                    merges.add(new Merge(
                            column(range.group(1)),
                            Integer.parseInt(range.group(2)),
                            Integer.parseInt(range.group(3))));
                }
                if (merges.size() > MOST_ROWS) {
                    throw new IOException("it is past the limit of a million merged ranges");
                }
            }
        }
    }

    @Override
    public @Nullable Object @Nullable [] next() throws IOException {
        if (rowAhead == row) {
            if (!xml.next("row")) {
                return null;
            }
            rowAhead = xml.attribute("r").isEmpty() ? row + 1 : Integer.parseInt(xml.attribute("r"));
            if (rowAhead <= row || rowAhead > 16 * MOST_ROWS) {
                throw new IOException("its rows are out of order");
            }
        }
        List<@Nullable Object> cells = new ArrayList<>();
        if (++row == rowAhead) {
            readCells(cells);
        }
        repeated.values().removeIf(one -> one.lastRow < row);
        // A row that has nothing of its own stays empty.
        if (cells.stream().anyMatch(Objects::nonNull)) {
            repeated.forEach((column, one) -> set(cells, column, one.cell));
        }
        while (!merges.isEmpty() && merges.element().firstRow <= row) {
            Merge merge = merges.remove();
            Object content = merge.column < cells.size() ? cells.get(merge.column) : null;
            if (content != null && !(content instanceof MergedCell)) {
                repeated.put(merge.column, new Repeated(new MergedCell(content), merge.lastRow));
            }
        }
        return cells.toArray();
    }

    private void readCells(List<@Nullable Object> cells) throws IOException {
        boolean hidden = xml.isSet("hidden");
        int column = -1;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("c")) {
                column = xml.attribute("r").isEmpty() ? column + 1 : column(xml.attribute("r"));
                if (column < 0 || column >= MOST_COLUMNS) {
                    throw new IOException("a cell lies outside its sheet");
                }
                set(cells, column, readCell());
            }
        }
        hiddenRows += hidden && cells.stream().anyMatch(Objects::nonNull) ? 1 : 0;
    }

    private @Nullable Object readCell() throws IOException {
        String type = xml.attribute("t");
        String style = xml.attribute("s");
        String value = null;
        String formula = null;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("v") || xml.is("is")) {
                value = xml.is("v") ? XmlPart.unescaped(xml.text()) : xml.richText();
            } else if (xml.is("f")) {
                formula = xml.text();
            }
        }
        if (formula != null
                && (value == null
                        || (value.isEmpty() && !type.equals("str"))
                        || (value.equals("0") && parts.awaitsCalculation))) {
            return Labels.UNCALCULATED + " =" + formula;
        }
        if (value == null || value.isEmpty()) {
            return null;
        }
        return switch (type) {
            case "s" -> parts.texts.get(Integer.parseInt(value.strip()));
            case "b" -> Boolean.toString(value.equals("1") || value.equals("true"));
            case "d" ->
                Optional.ofNullable(Times.parse(value, ZoneOffset.UTC))
                        .map(CellFormat::time)
                        .orElse(value);
            case "", "n" -> number(value.strip(), style.isEmpty() ? 0 : Integer.parseInt(style));
            default -> value;
        };
    }

    private Object number(String stored, int style) {
        BigDecimal number = NumberStyle.POINT.parse(stored);
        return number == null ? stored : parts.format(style).cell(number, parts.from1904);
    }

    private static void set(List<@Nullable Object> cells, int column, @Nullable Object cell) {
        while (cells.size() <= column) {
            cells.add(null);
        }
        cells.set(column, cell);
    }

    /** The position of the column in a reference such as AB12. */
    private static int column(String reference) {
        int column = 0;
        for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
            column = 26 * column + (reference.charAt(i) & 31);
        }
        return column - 1;
    }

    @Override
    public List<Message> detected() {
        return hiddenRows == 0
                ? List.of()
                : List.of(Message.notice(
                        "input-hidden-rows-read",
                        "%,d hidden or filtered %s read like the others",
                        hiddenRows,
                        hiddenRows == 1 ? "row is" : "rows are"));
    }

    @Override
    public void close() throws IOException {
        try (owner) {
            xml.close();
        }
    }
}
