package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.report.chart.Svg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A part of a report, which can be shown as text or on a page. All its strings but a figure's drawing are plain text. */
@Internal
public sealed interface Block {
    /** Running text. */
    record Paragraph(String text) implements Block {}

    /** A line that stands out, and lines that explain it. */
    record Statement(String lead, List<String> lines) implements Block {}

    /** A table, which is built by adding its columns and then its rows. */
    record Table(List<Cell> head, List<List<Cell>> rows) implements Block {
        public Table() {
            this(new ArrayList<>(), new ArrayList<>());
        }

        /** Adds columns that are aligned left. */
        public Table left(String... headings) {
            Arrays.stream(headings).forEach(heading -> head.add(new Cell(heading, false)));
            return this;
        }

        /** Adds columns that are aligned right. */
        public Table right(String... headings) {
            Arrays.stream(headings).forEach(heading -> head.add(new Cell(heading, true)));
            return this;
        }

        public Table row(String... texts) {
            rows.add(IntStream.range(0, texts.length)
                    .mapToObj(c -> new Cell(texts[c], head.get(c).alignedRight))
                    .toList());
            return this;
        }

        /** The table, and if its rows are only some of so many things, a line that says how many are left out. */
        public List<Block> outOf(int total, String things) {
            String rest = "... and " + Numbers.count(total - rows.size()) + " " + things + ".";
            return total == rows.size() ? List.of(this) : List.of(this, new Paragraph(rest));
        }
    }

    /** A cell of a table. */
    record Cell(String text, boolean alignedRight) {}

    /** A chart, which only a page shows. */
    record Figure(String caption, Svg drawing, List<LegendEntry> legend) implements Block {
        String svg() {
            return drawing.markup(caption);
        }
    }

    /** A colour of a chart, and what it stands for. */
    record LegendEntry(String colour, String label) {}

    /** Blocks under a heading, which only a page shows. */
    record Section(String heading, List<Block> blocks) implements Block {}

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
            } else if (block instanceof Table table) {
                text.append(TextTable.of(table)).append('\n');
            }
        }
        return text.toString();
    }
}
