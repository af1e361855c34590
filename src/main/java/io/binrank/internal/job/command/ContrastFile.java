package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.model.Contrast;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowReader;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import io.binrank.internal.source.text.TextFile;
import io.binrank.internal.source.text.TextLines;
import io.binrank.internal.source.workbook.Workbook;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads a contrast matrix from a small text file or workbook. The header is optional, and every row below it must be all
 * numbers, so nothing is skipped as a footnote.
 */
final class ContrastFile {
    private static final int MOST_BYTES = 1 << 20;
    private static final String SEPARATORS = ";\t,| ";

    private ContrastFile() {}

    static Contrast read(String path, ExecutionContext context) {
        Configuration hadoop = context.hadoop();
        InputFile file = context.watch().list(List.of(path)).files().stream()
                .findFirst()
                .orElseThrow(() -> InputException.of("%s is a table, not a file of contrasts. Name a file.", path));
        List<List<String>> rows;
        try (InputStream stream = file.content(hadoop)) {
            checkSize(stream.readNBytes(MOST_BYTES + 1).length, file);
            rows = FileFormat.of(file, hadoop) == FileFormat.EXCEL ? sheetRows(file, hadoop) : textRows(file, hadoop);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw file.unreadable(e);
        }
        rows = rows.stream().filter(row -> filledCells(row) > 0).toList();
        int titles = titleRows(rows);
        if (titles > 0) {
            context.notes().accept(Message.of("%s: %s.", file.name(), HeaderDetector.skippedRowsNote(titles)));
        }
        return contrast(withoutTrailingSeparator(rows.subList(titles, rows.size())), file);
    }

    private static Contrast contrast(List<List<String>> rows, InputFile file) {
        boolean named = !rows.isEmpty() && hasNoNumber(rows.get(0));
        List<List<String>> body = rows.subList(named ? 1 : 0, rows.size());
        if (body.isEmpty()) {
            throw InputException.of(
                    "%s has no rows. Give a header of terms, and a row of numbers for each contrast.", file.name());
        }
        int width = rows.get(0).size();
        return new Contrast(
                named ? rows.get(0) : List.of(),
                body.stream().map(row -> numbers(row, width, file)).toArray(double[][]::new));
    }

    private static double[] numbers(List<String> row, int width, InputFile file) {
        double[] numbers = row.stream()
                .map(NumberStyle.PRESUMED_POINT::parse)
                .filter(Objects::nonNull)
                .mapToDouble(BigDecimal::doubleValue)
                .toArray();
        if (row.size() != width || numbers.length != width) {
            throw InputException.of(
                    "%s has the row %s. Give %d numbers in each, with 0 where a term plays no part.",
                    file.name(), Labels.quoteAll(row), width);
        }
        return numbers;
    }

    /** Titles are single cells of text above a header of several names, which is later checked against the model. */
    private static int titleRows(List<List<String>> rows) {
        int titles = (int) rows.stream()
                .takeWhile(row -> filledCells(row) == 1 && hasNoNumber(row))
                .count();
        return titles < rows.size() && hasNoNumber(rows.get(titles)) ? titles : 0;
    }

    private static List<List<String>> textRows(InputFile file, Configuration hadoop) throws IOException {
        StringBuilder all = new StringBuilder();
        try (TextLines lines = new TextLines(file, hadoop, ReadOptions.DETECT)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                all.append(line.replace("\ufeff", "")).append('\n');
            }
        }
        // A line such as sep=2 is no declaration, but the term for a level of a factor named sep.
        Matcher declared = TextFile.SEP_LINE.matcher(all);
        boolean isDeclared = declared.lookingAt() && SEPARATORS.contains(declared.group(1));
        String text = all.substring(isDeclared ? declared.end() : 0);
        char separator = isDeclared ? declared.group(1).charAt(0) : separator(text);
        return TextFile.tokenize(text, separator).stream()
                .map(row -> Arrays.stream(row)
                        .map(Labels::of)
                        .filter(cell -> separator != ' ' || !cell.isEmpty())
                        .toList())
                .toList();
    }

    /** Beside semicolons or tabs a comma is a decimal mark. A bar may be part of a term, but not of the last row. */
    private static char separator(String text) {
        if (text.indexOf('|', text.stripTrailing().lastIndexOf('\n')) >= 0) {
            return '|';
        }
        return text.contains(";") ? ';' : text.contains("\t") ? '\t' : text.contains(",") ? ',' : ' ';
    }

    /** Each row up to its last filled cell, since a sheet stores blank cells that are only formatted. */
    private static List<List<String>> sheetRows(InputFile file, Configuration hadoop) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        long cells = 0;
        try (RowReader sheet = Workbook.onlySheet(file, hadoop)) {
            for (Object[] row = sheet.next(); row != null; row = sheet.next()) {
                cells += Math.max(1, row.length);
                checkSize(cells, file);
                int end = row.length;
                while (end > 0 && Labels.of(row[end - 1]).isEmpty()) {
                    end--;
                }
                rows.add(Arrays.stream(row, 0, end).map(Labels::of).toList());
            }
        }
        return rows;
    }

    private static List<List<String>> withoutTrailingSeparator(List<List<String>> rows) {
        return rows.stream().allMatch(row -> row.get(row.size() - 1).isEmpty())
                ? rows.stream().map(row -> row.subList(0, row.size() - 1)).toList()
                : rows;
    }

    private static void checkSize(long size, InputFile file) {
        if (size > MOST_BYTES) {
            throw InputException.of("%s is past the limit of 1 MB for a contrast. Check the path.", file.name());
        }
    }

    private static boolean hasNoNumber(List<String> row) {
        return row.stream().allMatch(cell -> NumberStyle.PRESUMED_POINT.parse(cell) == null);
    }

    private static long filledCells(List<String> row) {
        return row.stream().filter(cell -> !cell.isEmpty()).count();
    }
}
