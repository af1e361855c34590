package io.binrank.report;

import java.util.ArrayList;
import java.util.List;

/** Columns of text, aligned for a terminal. */
final class TextTable {
    private static final int WIDEST_CELL = 40;

    private final String alignment;
    private final List<List<String>> rows = new ArrayList<>();

    /** A letter for each column, l or r; the last letter serves any further columns. */
    TextTable(String alignment) {
        this.alignment = alignment;
    }

    /** Users' text made harmless for a terminal, and short enough for a table. */
    static String label(String text) {
        String plain = text.replaceAll("[\\p{Cc}\u202a-\u202e\u2066-\u2069]", " ");
        return plain.codePointCount(0, plain.length()) > WIDEST_CELL
                ? plain.substring(0, plain.offsetByCodePoints(0, WIDEST_CELL - 3)) + "..."
                : plain;
    }

    TextTable row(List<String> cells) {
        rows.add(cells);
        return this;
    }

    TextTable row(String... cells) {
        return row(List.of(cells));
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int c = 0; c < row.size(); c++) {
                widths[c] = Math.max(widths[c], width(row.get(c)));
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int c = 0; c < row.size(); c++) {
                String padding = " ".repeat(widths[c] - width(row.get(c)));
                boolean right = alignment.charAt(Math.min(c, alignment.length() - 1)) == 'r';
                line.append("  ").append(right ? padding + row.get(c) : row.get(c) + padding);
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    /** East Asian letters take two columns, and combining marks none. */
    private static int width(String text) {
        return text.codePoints()
                .map(c -> Character.getType(c) == Character.NON_SPACING_MARK
                        ? 0
                        : (c >= 0x2e80 && c <= 0xa4cf) || (c >= 0xac00 && c <= 0xd7a3) || (c >= 0xff00 && c <= 0xff60)
                                ? 2
                                : 1)
                .sum();
    }
}
