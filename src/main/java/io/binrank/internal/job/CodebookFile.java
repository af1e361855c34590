package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.layout.HeaderDetector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Reads a codebook: a table in any format, with the columns column, code and label. A row without a code labels the column itself. */
final class CodebookFile implements RowSink {
    private static final List<String> COLUMNS = List.of("column", "code", "label");

    private final Map<String, Map<String, String>> codes = new HashMap<>();
    private final Map<String, String> titles = new HashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final RowLocations locations;
    private int size;

    private CodebookFile(RowLocations locations) {
        this.locations = locations;
    }

    static UserLabels read(String path, ExecutionContext context) {
        Configuration hadoop = context.hadoop();
        HeaderDetector detector =
                new HeaderDetector(HeaderDetector.Layout.RECORDS, COLUMNS, List.of(), List.of(), List.of());
        List<SourceTable> tables = context.watch().list(List.of(path)).files().stream()
                .flatMap(file ->
                        SourceTables.open(file, FileFormat.of(file, hadoop), hadoop, ReadOptions.DETECT, detector)
                                .stream())
                .toList();
        ScanPlan plan = ScanPlan.ofRecords(tables, ScanRequest.inOrder(COLUMNS, context.timeZone()), Long.MAX_VALUE);
        CodebookFile book = new CodebookFile(plan);
        plan.readInOrder(hadoop, task -> book);
        plan.noteDetected(context.notes());
        if (book.size == 0) {
            throw InputException.of(
                    "{codebook} %s has no labels. Give a table with the columns column, code and label.",
                    Locations.withoutPassword(path));
        }
        return new UserLabels(book.codes, book.titles);
    }

    @Override
    public void row(@Nullable Object[] cells, long rows, long location) {
        String name = Labels.of(cells[0]);
        String code = Identifiers.of(cells[1]);
        String label = Labels.of(cells[2]);
        if (name.isEmpty() || label.isEmpty() || label.length() > Limits.LABEL_CHARACTERS) {
            fatal("a row of a codebook needs a column, and a label of up to 1,000 characters", location);
        }
        if (++size > Limits.VALUE_LABELS) {
            throw InputException.of("{codebook} is past the limit of %,d labels.", Limits.VALUE_LABELS);
        }
        String column = spellings.computeIfAbsent(Header.looseForm(name), unused -> name);
        String other = code.isEmpty()
                ? titles.put(column, label)
                : codes.computeIfAbsent(column, unused -> new HashMap<>()).put(code, label);
        if (other != null && !other.equals(label)) {
            fatal(
                    Labels.quote(code.isEmpty() ? name : name + "=" + code) + " has the labels " + Labels.quote(other)
                            + " and " + Labels.quote(label) + ". Keep one",
                    location);
        }
    }

    @Override
    public void malformed(String description, long location) {
        fatal(description, location);
    }

    @Override
    public void fatal(String description, long location) {
        throw InputException.of("%s: %s.", locations.describe(location), description);
    }

    @Override
    public boolean hasFailed() {
        return false;
    }
}
