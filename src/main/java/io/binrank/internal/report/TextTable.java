package io.binrank.internal.report;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Columns of text, aligned for a terminal. */
@Internal
public final class TextTable {
    static final int MAX_LABEL_LENGTH = 40;

    private TextTable() {}

    /** Users' text made harmless for a terminal, and short enough for a table. */
    public static String label(String text) {
        return shortened(text, MAX_LABEL_LENGTH);
    }

    /** Users' text without characters that steer a display, and cut in the middle if it is too long, since labels often differ at their ends. */
    public static String shortened(String text, int maxLength) {
        String plain = text.replaceAll("[\\p{Cc}\\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]", " ");
        int length = plain.codePointCount(0, plain.length());
        return length <= maxLength
                ? plain
                : plain.substring(0, plain.offsetByCodePoints(0, maxLength - maxLength / 3 - 3)) + "..."
                        + plain.substring(plain.offsetByCodePoints(0, length - maxLength / 3));
    }

    static String of(Block.Table table) {
        List<List<Block.Cell>> rows =
                Stream.concat(Stream.of(table.head()), table.rows().stream()).toList();
        int[] widths = new int[table.head().size()];
        rows.forEach(row ->
                Arrays.setAll(widths, c -> Math.max(widths[c], width(row.get(c).text()))));
        StringBuilder text = new StringBuilder();
        for (List<Block.Cell> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int c = 0; c < row.size(); c++) {
                Block.Cell cell = row.get(c);
                String padding = " ".repeat(widths[c] - width(cell.text()));
                line.append("  ").append(cell.alignedRight() ? padding + cell.text() : cell.text() + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    /** East Asian letters take two columns, and combining marks none. */
    public static int width(String text) {
        return text.codePoints()
                .map(c -> Character.getType(c) == Character.NON_SPACING_MARK
                        ? 0
                        : (c >= 0x2e80 && c <= 0xa4cf) || (c >= 0xac00 && c <= 0xd7a3) || (c >= 0xff00 && c <= 0xff60)
                                ? 2
                                : 1)
                .sum();
    }
}
