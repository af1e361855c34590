package io.binrank.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.binrank.Internal;
import io.binrank.internal.source.cell.FormulaGuard;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A tidy table (Wickham 2014): a row for each observation, and a typed column for each variable. Null and NaN are empty cells. */
@Internal
public final class TidyTable<T> {
    /** What a column holds: a String, a Double or a Long. */
    public enum Type {
        TEXT,
        NUMBER,
        INTEGER
    }

    /** A named column. */
    public record Column(String name, Type type) {}

    private final Supplier<Stream<T>> rows;
    private final List<Column> columns = new ArrayList<>();
    private final List<Function<T, @Nullable Object>> cells = new ArrayList<>();

    public TidyTable(Supplier<Stream<T>> rows) {
        this.rows = rows;
    }

    public TidyTable<T> text(String name, Function<T, @Nullable Object> cell) {
        return column(name, Type.TEXT, cell);
    }

    public TidyTable<T> number(String name, Function<T, @Nullable Object> cell) {
        return column(name, Type.NUMBER, cell);
    }

    public TidyTable<T> integer(String name, Function<T, @Nullable Object> cell) {
        return column(name, Type.INTEGER, cell);
    }

    /** Puts the user's label columns before all others. One whose name is taken, in any case, gets the prefix by_. */
    public TidyTable<T> prependLabels(List<String> names, Function<T, List<String>> labels) {
        for (int c = 0; c < names.size(); c++) {
            int column = c;
            String name = names.get(c);
            while (columns.stream().map(Column::name).anyMatch(name::equalsIgnoreCase)) {
                name = "by_" + name;
            }
            columns.add(c, new Column(name, Type.TEXT));
            cells.add(c, row -> labels.apply(row).get(column));
        }
        return this;
    }

    TidyTable<T> column(String name, Type type, Function<T, @Nullable Object> cell) {
        columns.add(new Column(name, type));
        cells.add(cell);
        return this;
    }

    /** The columns. */
    public List<Column> columns() {
        return columns;
    }

    /** The rows, with each cell of its column's type. */
    public Stream<List<@Nullable Object>> typedRows() {
        return rows.get().map(row -> {
            List<@Nullable Object> values = new ArrayList<>(cells.size());
            for (int c = 0; c < cells.size(); c++) {
                values.add(typed(cells.get(c).apply(row), columns.get(c).type));
            }
            return values;
        });
    }

    private static @Nullable Object typed(@Nullable Object cell, Type type) {
        if (cell == null || (cell instanceof Double number && !Double.isFinite(number))) {
            return null;
        }
        return switch (type) {
            case TEXT -> cell.toString();
            case NUMBER -> Double.valueOf(((Number) cell).doubleValue());
            case INTEGER -> Long.valueOf(((Number) cell).longValue());
        };
    }

    /** Writes RFC 4180 CSV in UTF-8. Text that a spreadsheet would run gets an apostrophe before it. */
    public void writeCsv(OutputStream out) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(new OutputStreamWriter(out, UTF_8));
        try {
            csv.writeRecord(columns.stream().map(field -> csvText(field.name)).toList());
            typedRows().forEach(row -> {
                CsvWriter.CsvWriterRecord record = csv.writeRecord();
                row.forEach(cell -> record.writeField(csvText(cell)));
                record.endRecord();
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        csv.flush();
    }

    private static String csvText(@Nullable Object cell) {
        return cell instanceof String text ? FormulaGuard.guarded(text) : Objects.toString(cell, "");
    }
}
