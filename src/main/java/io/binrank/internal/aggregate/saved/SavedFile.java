package io.binrank.internal.aggregate.saved;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.cell.FormulaGuard;
import io.binrank.internal.source.file.HeldFile;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Requests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** One CSV file in a folder of saved counts. */
final class SavedFile {
    private static final String INCOMPLETE = "does not hold the counts that were saved";
    private static final int FETCHED_TOGETHER = 64;
    private static final int MOST_BYTES_FETCHED = 1 << 18;

    private final SavedFolder folder;
    private final String name;
    private final HeldFile content;

    private SavedFile(SavedFolder folder, String name, Configuration hadoop) {
        this.folder = folder;
        this.name = name;
        Path path = new Path(folder.path(), name);
        try {
            content = new HeldFile(() -> InputFile.fileSystem(path, hadoop).open(path), MOST_BYTES_FETCHED);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Visits the file of this name in each folder, in order and on this thread. Small files are fetched in parallel, as {@link HeldFile}s. */
    static void forEach(List<SavedFolder> folders, String name, Configuration hadoop, Consumer<SavedFile> each) {
        for (int from = 0; from < folders.size(); from += FETCHED_TOGETHER) {
            List<SavedFolder> batch = folders.subList(from, Math.min(folders.size(), from + FETCHED_TOGETHER));
            Requests.map(batch, folder -> new SavedFile(folder, name, hadoop)).forEach(each);
        }
    }

    SavedFolder folder() {
        return folder;
    }

    /** Visits every cell of {@link Manifest#COUNTS}, and then checks the totals against the manifest. */
    void readCounts(Consumer<SavedFolder.Cell> each) {
        readCells(folder.manifest().cells(), 4, (cell, rest) -> each.accept(cell));
    }

    /** Visits the cells of a file whose count is {@code countOffset} fields after its value column, each with the fields that follow the count. */
    void readCells(long rows, int countOffset, BiConsumer<SavedFolder.Cell, List<String>> each) {
        Manifest manifest = folder.manifest();
        int first = manifest.by().size() + manifest.strata().size();
        List<String> constants = folder.columns().stream()
                .skip(first + 1L)
                .map(folder.partitions()::get)
                .toList();
        Map<String, Long> records = new HashMap<>();
        readRows(rows, fields -> {
            List<String> labels = new ArrayList<>(fields.subList(0, first));
            labels.add(fields.get(first + 1));
            labels.addAll(constants);
            long count = Long.parseUnsignedLong(fields.get(first + countOffset));
            records.merge(fields.get(first), count, Limits::addRecords);
            each.accept(
                    new SavedFolder.Cell(labels, fields.get(first), fields.get(first + 2), count),
                    fields.subList(first + countOffset + 1, fields.size()));
        });
        if (manifest.values().stream().anyMatch(value -> value.records() != records.getOrDefault(value.name(), 0L))) {
            throw damaged(INCOMPLETE);
        }
    }

    /** Visits the fields of each row below the header, and then checks the number of rows. */
    void readRows(long rows, Consumer<List<String>> each) {
        long read = -1;
        try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(content.open())) {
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
            throw unreadable(e);
        }
        if (read != rows) {
            throw damaged(INCOMPLETE);
        }
    }

    private InputException unreadable(Exception cause) {
        return damaged("cannot be read (" + cause.getMessage() + ")");
    }

    private InputException damaged(String how) {
        return InputException.of("%s/%s %s. Copy the folder again, or count again.", folder.name(), name, how);
    }
}
