package io.binrank.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.binrank.InputException;
import io.binrank.internal.inference.hazards.Contrast;
import io.binrank.internal.source.FileListing;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Reads the rows of a contrast from a small text file. */
final class ContrastFile {
    private static final int MOST_BYTES = 1 << 20;

    private ContrastFile() {}

    static Contrast read(String path, ExecutionContext engine) {
        InputFile file = FileListing.files(
                        FileListing.matches(path, engine.hadoop()).get(0), engine.hadoop())
                .get(0);
        String text;
        try (InputStream stream = file.content(engine.hadoop())) {
            byte[] bytes = stream.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw InputException.of("%s is past the limit of 1 MB for a contrast. Check the path.", file.name());
            }
            text = new String(
                            bytes,
                            bytes.length > 1 && (bytes[0] & bytes[1] & 0xfe) == 0xfe ? StandardCharsets.UTF_16 : UTF_8)
                    .replace("\ufeff", "");
        } catch (IOException e) {
            throw file.unreadable(e);
        }
        // With semicolons or tabs between the numbers, a comma can only be a decimal mark.
        char separator = text.contains(";") ? ';' : text.contains("\t") ? '\t' : text.contains(",") ? ',' : ' ';
        List<List<String>> rows = withoutTrailingSeparator(rows(text, separator, file));
        boolean named = !rows.isEmpty() && rows.get(0).stream().allMatch(cell -> NumberStyle.PLAIN.parse(cell) == null);
        List<List<String>> body = rows.subList(named ? 1 : 0, rows.size());
        if (body.isEmpty()) {
            throw InputException.of(
                    "%s has no rows. Give a header of terms, and a row of numbers for each contrast.", file.name());
        }
        for (List<String> row : body) {
            if (row.size() != rows.get(0).size()
                    || row.stream().anyMatch(cell -> NumberStyle.PLAIN.parse(cell) == null)) {
                throw InputException.of(
                        "%s has the row %s. Give %d numbers in each, with 0 where a term plays no part.",
                        file.name(), Labels.list(row), rows.get(0).size());
            }
        }
        return new Contrast(
                named ? rows.get(0) : List.of(),
                body.stream()
                        .map(row -> row.stream()
                                .mapToDouble(cell -> requireNonNull(NumberStyle.PLAIN.parse(cell))
                                        .doubleValue())
                                .toArray())
                        .toArray(double[][]::new));
    }

    private static List<List<String>> withoutTrailingSeparator(List<List<String>> rows) {
        return rows.stream().allMatch(row -> row.get(row.size() - 1).isEmpty())
                ? rows.stream().map(row -> row.subList(0, row.size() - 1)).toList()
                : rows;
    }

    private static List<List<String>> rows(String text, char separator, InputFile file) {
        try {
            return CsvReader.builder()
                    .fieldSeparator(separator)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .ofCsvRecord(text)
                    .stream()
                    .map(row -> row.getFields().stream()
                            .map(Labels::of)
                            .filter(cell -> separator != ' ' || !cell.isEmpty())
                            .toList())
                    .filter(row -> row.stream().anyMatch(cell -> !cell.isEmpty()))
                    .toList();
        } catch (CsvParseException e) {
            throw file.unreadable(e);
        }
    }
}
