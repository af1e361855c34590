package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.layout.HeaderDetector;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Reads some columns of a table that an option names, in any format, row by row on this thread. Any fault in it is an error. */
@Internal
public final class SmallFile implements RowSink {
    private final RowLocations locations;
    private final BiConsumer<@Nullable Object[], Function<String, InputException>> rows;

    private SmallFile(RowLocations locations, BiConsumer<@Nullable Object[], Function<String, InputException>> rows) {
        this.locations = locations;
        this.rows = rows;
    }

    /** Gives each row's cells to a visitor, with a function that makes an error which says where the row is. The columns of numbers settle the decimal mark that the visitor gets. */
    public static void read(
            String path,
            List<String> columns,
            List<String> numbers,
            ExecutionContext context,
            Function<NumberStyle, BiConsumer<@Nullable Object[], Function<String, InputException>>> visitor) {
        Configuration hadoop = context.hadoop();
        HeaderDetector detector =
                new HeaderDetector(HeaderDetector.Layout.RECORDS, columns, List.of(), numbers, List.of());
        List<SourceTable> tables = context.watch().list(List.of(path)).files().stream()
                .flatMap(file ->
                        SourceTables.open(file, FileFormat.of(file, hadoop), hadoop, ReadOptions.DETECT, detector)
                                .stream())
                .toList();
        ScanPlan plan = ScanPlan.ofRecords(tables, ScanRequest.inOrder(columns, context.timeZone()), Long.MAX_VALUE);
        plan.readInOrder(hadoop, task -> new SmallFile(plan, visitor.apply(task.style())));
        plan.noteDetected(context.notes());
    }

    @Override
    public void row(@Nullable Object[] cells, long equalRows, long location) {
        rows.accept(cells, description -> error(description, location));
    }

    @Override
    public void malformed(String description, long location) {
        fatal(description, location);
    }

    @Override
    public void fatal(String description, long location) {
        throw error(description, location);
    }

    private InputException error(String description, long location) {
        return InputException.of("%s: %s.", locations.describe(location), description);
    }

    @Override
    public boolean hasFailed() {
        return false;
    }
}
