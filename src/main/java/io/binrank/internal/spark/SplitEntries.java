package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.col;

import io.binrank.Internal;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.SplitTask;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/** Counts the pieces of a {@link ScanPlan} on executors, and brings back what each covered. */
@Internal
public final class SplitEntries {
    private static final long BYTES_OF_SMALL_FILES_IN_A_TASK = 32L << 20;

    private record Report(int piece, InputSplit.Extent extent) implements Serializable {}

    private final Dataset<Row> entries;
    private final CollectionAccumulator<Payload<Report>> extents;
    private final int pieces;

    /** Plans the count. The scan must read the filter's columns after the selection's. */
    public SplitEntries(SparkRunner cluster, ScanPlan scan, Selection selection, TextFilter filter) {
        pieces = scan.assignments().size();
        CollectionAccumulator<Payload<Report>> reports =
                cluster.spark().sparkContext().collectionAccumulator();
        extents = reports;
        Broadcast<Payload<SerializableConfiguration>> hadoop = cluster.context()
                .broadcast(new Payload<>(
                        new SerializableConfiguration(cluster.context().hadoopConfiguration())));
        long bytes = scan.assignments().stream()
                .map(SplitTask::file)
                .distinct()
                .mapToLong(InputFile::length)
                .sum();
        long wanted = Math.max(4L * cluster.context().defaultParallelism(), bytes / BYTES_OF_SMALL_FILES_IN_A_TASK);
        JavaRDD<Row> rows = cluster.context()
                .parallelize(scan.assignments().stream().map(Payload::new).toList(), (int) Math.min(pieces, wanted))
                .flatMap(assignment -> read(assignment.get(), hadoop.value().get(), selection, filter, reports));
        Dataset<Row> all = cluster.spark().createDataFrame(rows, filter.extend(EntryRows.SCHEMA));
        entries = filter.where() == null
                ? all
                : EntryRows.bare(all.where(col(TextFilter.EXEMPT).or(Filter.checked(all, filter.where()))));
    }

    /** The entries, with repeated keys. */
    public Dataset<Row> entries() {
        return entries;
    }

    /** What each piece covered, once a job has read the entries. A task that ran twice reports the same twice. */
    public List<InputSplit.Extent> extents() {
        Map<Integer, InputSplit.Extent> byPiece = new TreeMap<>();
        extents.value().forEach(report -> byPiece.put(report.get().piece, report.get().extent));
        if (byPiece.size() != pieces) {
            throw new IllegalStateException(
                    "Only " + byPiece.size() + " of " + pieces + " pieces of the input were read");
        }
        return List.copyOf(byPiece.values());
    }

    private static Iterator<Row> read(
            SplitTask assignment,
            SerializableConfiguration hadoop,
            Selection selection,
            TextFilter filter,
            CollectionAccumulator<Payload<Report>> reports) {
        TextFilter.Sink sink = filter.sink(selection, assignment.style());
        SplitTask.Reading reading = assignment.start(hadoop.value(), sink);
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reading.close());
        boolean[] more = {true};
        return new Batches<>(() -> {
            while (more[0] && sink.size() < FrameEntries.MOST_KEYS) {
                more[0] = reading.readSome();
                if (!more[0]) {
                    reports.add(new Payload<>(new Report(assignment.index(), reading.extent())));
                    reading.close();
                }
            }
            return sink.drain();
        });
    }
}
