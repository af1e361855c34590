package io.binrank.internal.report;

import java.util.ArrayList;
import java.util.List;

/** A part of a report, which can be shown as text or on a page. All its strings but a figure's drawing are plain text. */
sealed interface Block {
    /** Running text. */
    record Paragraph(String text) implements Block {}

    /** A line that stands out, and lines that explain it. */
    record Statement(String lead, List<String> lines) implements Block {}

    /** A table whose first row is its head. The alignment has l or r for each column, and its last letter serves the rest. */
    record Grid(String alignment, List<List<String>> rows) implements Block {
        Grid(String alignment, String... head) {
            this(alignment, new ArrayList<>(List.of(List.of(head))));
        }

        Grid row(String... cells) {
            rows.add(List.of(cells));
            return this;
        }

        boolean isRight(int column) {
            return alignment.charAt(Math.min(column, alignment.length() - 1)) == 'r';
        }
    }

    /** A chart, which only a page shows. */
    record Figure(String caption, Svg drawing, List<Swatch> legend) implements Block {}

    /** An entry of a legend. */
    record Swatch(String colour, String label) {}

    /** Blocks under a heading, which only a page shows. */
    record Section(String heading, List<Block> blocks) implements Block {
        Section(String heading, Block... blocks) {
            this(heading, List.of(blocks));
        }
    }

    /** The blocks as text for a terminal. */
    static String text(List<Block> blocks) {
        StringBuilder text = new StringBuilder();
        for (Block block : blocks) {
            if (block instanceof Section section) {
                text.append(text(section.blocks));
            } else if (block instanceof Paragraph paragraph) {
                text.append("  ")
                        .append(paragraph.text.replaceAll("(?=.{109})(.{1,108}) ", "$1\n  "))
                        .append("\n\n");
            } else if (block instanceof Statement statement) {
                text.append("  ").append(statement.lead).append('\n');
                statement.lines.forEach(line -> text.append("    ").append(line).append('\n'));
                text.append('\n');
            } else if (block instanceof Grid grid) {
                text.append(TextTable.of(grid)).append('\n');
            }
        }
        return text.toString();
    }
}
