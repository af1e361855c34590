package io.binrank.internal.report.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.report.TidyTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A {@link SummaryTable} as CSV and as a workbook. A figure's value, the ends of its interval and its notes each have a column. */
@Internal
public final class TableFiles {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(?:\\.(\\d+))?(e[-+]?\\d{1,2})?");
    /** The row of the workbook's headings, below its title. */
    private static final int HEAD = 2;
    /** The rows of a sheet, less room for the title and the footnotes. */
    private static final int MOST_LINES = 1_048_000;

    private static final String DEFAULT_STYLE =
            "<cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles>";

    private record Field(String heading, boolean ofCounts, IntFunction<String> text) {}

    private final SummaryTable table;
    private final List<Field> fields = new ArrayList<>();

    public TableFiles(SummaryTable table) {
        this.table = table;
        for (SummaryTable.Column column : table.columns) {
            List<Figure> figures = column.figures();
            fields.add(new Field(
                    column.heading(), column.ofCounts(), i -> figures.get(i).value()));
            if (column.hasIntervals()) {
                fields.add(new Field(
                        column.heading() + ", lower " + table.level + " limit",
                        column.ofCounts(),
                        i -> figures.get(i).low()));
                fields.add(new Field(
                        column.heading() + ", upper " + table.level + " limit",
                        column.ofCounts(),
                        i -> figures.get(i).high()));
            }
            if (figures.stream()
                    .anyMatch(figure ->
                            !figure.marks().isEmpty() && (column.hasIntervals() || !figure.equals(Figure.WITHHELD)))) {
                fields.add(new Field(
                        column.heading() + ", note",
                        false,
                        i -> figures.get(i).marks().stream()
                                .map(mark -> "[" + mark.letter + "] " + mark.words)
                                .collect(Collectors.joining("; "))));
            }
        }
    }

    /** The table with every cell as text. */
    public TidyTable<?> tidy() {
        TidyTable<Integer> tidy =
                new TidyTable<>(() -> IntStream.range(0, table.lines.size()).boxed());
        fields.forEach(field -> tidy.text(field.heading, field.text::apply));
        return tidy.prependLabels(table.labelHeadings, i -> table.labels(table.lines.get(i)));
    }

    /** The workbook by its file's name, unless the lines are more than a sheet holds. Labels are always text, and no cell is a formula. */
    public Map<String, Report.Content> workbook(String title, String methods) {
        return table.lines.size() > MOST_LINES
                ? Map.of()
                : Map.of("table.xlsx", out -> {
                    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                    try (Workbook book = new Workbook(bytes, "binrank", null)) {
                        fill(book.newWorksheet("Table"), title, methods);
                    }
                    copy(bytes.toByteArray(), out);
                });
    }

    private void fill(Worksheet sheet, String title, String methods) throws IOException {
        int labels = table.labelHeadings.size();
        int last = labels + fields.size() - 1;
        sheet.value(0, 0, plain(title));
        sheet.style(0, 0).bold().fontSize(13).set();
        for (int c = 0; c <= last; c++) {
            int column = c;
            String heading = c < labels ? table.labelHeadings.get(c) : fields.get(c - labels).heading;
            IntFunction<String> text = i -> column < labels
                    ? table.labels(table.lines.get(i)).get(column)
                    : fields.get(column - labels).text.apply(i);
            sheet.value(HEAD, c, plain(heading));
            sheet.width(
                    c,
                    Math.min(
                            50,
                            2
                                    + IntStream.range(0, table.lines.size())
                                            .map(i -> text.apply(i).length())
                                            .reduce(12, Math::max)));
            sheet.style(HEAD, c)
                    .bold()
                    .wrapText(true)
                    .fillColor("E8EEF4")
                    .verticalAlignment("bottom")
                    .horizontalAlignment(c < labels ? "left" : "right")
                    .set();
        }
        sheet.rowHeight(HEAD, 62);
        sheet.freezePane(labels, HEAD + 1);
        int row = HEAD;
        for (int i = 0; i < table.lines.size(); i++) {
            row++;
            List<String> own = table.labels(table.lines.get(i));
            for (int c = 0; c < labels; c++) {
                sheet.value(row, c, plain(own.get(c)));
            }
            for (int f = 0; f < fields.size(); f++) {
                write(sheet, row, labels + f, fields.get(f).text.apply(i), fields.get(f).ofCounts);
            }
            if (row % 1000 == 0) {
                sheet.flush();
            }
        }
        row++;
        for (String note : Lists.concat(table.footnotes(), List.of(methods.split("(?<=\\.) (?=[A-Z])", -1)))) {
            sheet.value(++row, 0, plain(note));
        }
    }

    private static void write(Worksheet sheet, int row, int column, String text, boolean grouped) {
        Matcher number = NUMBER.matcher(text);
        if (number.matches()) {
            sheet.value(row, column, new BigDecimal(text));
            sheet.style(row, column)
                    .format(
                            number.group(2) != null
                                    ? "0.0E+00"
                                    : (grouped ? "#,##0" : "0")
                                            + (number.group(1) == null
                                                    ? ""
                                                    : "."
                                                            + "0"
                                                                    .repeat(number.group(1)
                                                                            .length())))
                    .set();
        } else if (!text.isEmpty()) {
            sheet.value(row, column, text);
            sheet.style(row, column).horizontalAlignment("right").set();
        }
    }

    /** A user's text without control characters. A spreadsheet would decode a part such as _x0041_, so its underscore is escaped. */
    private static String plain(String text) {
        return TextTable.shortened(text, 30_000).replaceAll("_(?=x\\p{XDigit}{4}_)", "_x005F_");
    }

    /** Copies a workbook without the time of its making, so that the same table has the same bytes. It adds the default style, which some readers miss. */
    private static void copy(byte[] workbook, OutputStream out) throws IOException {
        try (ZipFile parts = ZipFile.builder().setByteArray(workbook).get()) {
            ZipOutputStream zip = new ZipOutputStream(out);
            for (ZipArchiveEntry part : Collections.list(parts.getEntriesInPhysicalOrder())) {
                ZipEntry entry = new ZipEntry(part.getName());
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                try (InputStream content = parts.getInputStream(part)) {
                    if (List.of("docProps/core.xml", "xl/styles.xml").contains(part.getName())) {
                        zip.write(new String(content.readAllBytes(), UTF_8)
                                .replaceFirst("<dcterms:created.*</dcterms:created>", "")
                                .replace("</cellXfs>", "</cellXfs>" + DEFAULT_STYLE)
                                .getBytes(UTF_8));
                    } else {
                        content.transferTo(zip);
                    }
                }
            }
            zip.finish();
        }
    }
}
