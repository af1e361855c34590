package io.binrank.internal.aggregate.saved;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.RowLayout;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.Locations;
import io.binrank.internal.source.cell.FormulaGuard;
import io.binrank.internal.source.cell.Header;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * One finished folder of saved counts.
 *
 * @param partitions the columns that folders named {@code column=value} above it give it
 */
record SavedFolder(String name, Path path, Manifest manifest, Map<String, String> partitions) {
    private static final String INCOMPLETE = "does not hold the counts that were saved";

    /** A filled cell. Its labels are those of {@link #columns}. */
    record Cell(List<String> labels, String value, String level, long count) {}

    static SavedFolder open(InputFile manifest, Configuration hadoop) {
        Path path = new Path(manifest.uri()).getParent();
        String name = Locations.displayName(path);
        try (InputStream stream = manifest.open(hadoop, 0)) {
            if (!InputFile.fileSystem(path, hadoop).exists(new Path(path, "_SUCCESS"))) {
                throw InputException.of(
                        "The saved counts in %s are unfinished: there is no _SUCCESS. Wait for the job that writes them, or count again.",
                        name);
            }
            return new SavedFolder(name, path, Manifest.read(stream, name), manifest.partitions());
        } catch (IOException e) {
            throw manifest.unreadable(e);
        }
    }

    /** The columns of labels: the by columns, the strata, the group, and those of the folders above. */
    List<String> columns() {
        List<String> columns = new ArrayList<>(manifest.by());
        columns.addAll(manifest.strata());
        columns.add(manifest.group());
        partitions.keySet().stream().filter(column -> !columns.contains(column)).forEach(columns::add);
        return columns;
    }

    Header header() {
        return new Header(name, columns());
    }

    /** The position among {@link #columns} of each column of labels that a selection names. */
    int[] labelPositions(Selection selection) {
        RowLayout layout = selection.layout();
        return Arrays.stream(layout.labelPositions())
                .mapToObj(layout.names()::get)
                .mapToInt(header()::indexOf)
                .toArray();
    }

    Manifest.Value value(String column) {
        return manifest.values()
                .get(new Header(
                                "the values saved in " + name,
                                manifest.values().stream()
                                        .map(Manifest.Value::name)
                                        .toList())
                        .indexOf(column));
    }

    /** Gives every cell, and then checks that they are all that were saved. */
    void read(Configuration hadoop, Consumer<Cell> each) {
        readCells(hadoop, Manifest.COUNTS, manifest.cells(), 4, (cell, rest) -> each.accept(cell));
    }

    /** The same for any file of cells, whose count lies so many fields after its value column. Each comes with the fields after that. */
    void readCells(Configuration hadoop, String file, long rows, int countOffset, BiConsumer<Cell, List<String>> each) {
        int first = manifest.by().size() + manifest.strata().size();
        List<String> constants =
                columns().stream().skip(first + 1L).map(partitions::get).toList();
        Map<String, Long> records = new HashMap<>();
        readRows(hadoop, file, rows, fields -> {
            List<String> labels = new ArrayList<>(fields.subList(0, first));
            labels.add(fields.get(first + 1));
            labels.addAll(constants);
            long count = Long.parseUnsignedLong(fields.get(first + countOffset));
            records.merge(fields.get(first), count, Limits::addRecords);
            each.accept(
                    new Cell(labels, fields.get(first), fields.get(first + 2), count),
                    fields.subList(first + countOffset + 1, fields.size()));
        });
        if (manifest.values().stream().anyMatch(value -> value.records() != records.getOrDefault(value.name(), 0L))) {
            throw damaged(file, INCOMPLETE);
        }
    }

    /** Gives the fields of each row of a file below its header, and then checks their number. */
    void readRows(Configuration hadoop, String file, long rows, Consumer<List<String>> each) {
        Path whole = new Path(path, file);
        long read = -1;
        try (CsvReader<CsvRecord> csv = CsvReader.builder()
                .ofCsvRecord(InputFile.fileSystem(whole, hadoop).open(whole))) {
            for (CsvRecord row : csv) {
                if (++read > 0) {
                    each.accept(row.getFields().stream()
                            .map(FormulaGuard::unguarded)
                            .toList());
                }
            }
        } catch (IOException
                | UncheckedIOException
                | CsvParseException
                | NumberFormatException
                | IndexOutOfBoundsException e) {
            throw damaged(file, "cannot be read (" + e.getMessage() + ")");
        }
        if (read != rows) {
            throw damaged(file, INCOMPLETE);
        }
    }

    private InputException damaged(String file, String how) {
        return InputException.of("%s/%s %s. Copy the folder again, or count again.", name, file, how);
    }
}
