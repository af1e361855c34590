package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.FilteredRows;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.RowFilter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Aggregates the splits of a {@link ScanPlan} on executors, and brings back what each covered. */
@Internal
public final class SplitScan {
    private static final long BYTES_OF_SMALL_FILES_IN_A_TASK = 32L << 20;

    /** The cost of opening a file, as the number of bytes that take as long to read. */
    private static final long BYTES_TO_OPEN_A_FILE = 128 << 10;

    private static final int MANY_SPLITS_IN_A_TASK = 8;

    private record Coverage(int split, InputSplit.Extent extent) implements Serializable {}

    /** The sink of one split, with a measure of its memory and a function that takes out its content. */
    record Buffer<T>(RowSink sink, LongSupplier bytes, Supplier<List<T>> drain) {}

    @FunctionalInterface
    interface BufferFactory<T> extends Function<NumberStyle, Buffer<T>>, Serializable {}

    private final SparkRunner runner;
    private final Configuration settings;
    private final List<SplitTask> tasks;
    private final int partitions;
    private final CollectionAccumulator<byte[]> coverage;

    /** Prepares a scan with this Hadoop configuration. Nothing is read yet. */
    public SplitScan(SparkRunner runner, ScanPlan plan, Configuration settings) {
        this.settings = settings;
        this.runner = runner;
        tasks = plan.tasks();
        long bytes = tasks.stream()
                .map(SplitTask::file)
                .distinct()
                .mapToLong(file -> file.length() + BYTES_TO_OPEN_A_FILE)
                .sum();
        partitions = (int) Math.min(
                tasks.size(),
                Math.max(4L * runner.context().defaultParallelism(), bytes / BYTES_OF_SMALL_FILES_IN_A_TASK));
        coverage = runner.spark().sparkContext().collectionAccumulator();
    }

    /** The partial aggregates of the rows that pass a filter, if there is one. The plan must read its columns too. */
    public <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> partials(
            Aggregation<S, ?> aggregation, @Nullable RowFilter filter) {
        JavaRDD<PartialAggregate<S>> ofSplits = read(coverage, style -> {
            RowAggregator<S> sink =
                    new RowAggregator<>(aggregation, style, new PartialAggregate<>(aggregation.newState()));
            return new Buffer<>(
                    FilteredRows.of(filter, aggregation, style, sink),
                    () -> sink.target().bytes(),
                    () -> {
                        PartialAggregate<S> full = sink.target();
                        sink.redirect(new PartialAggregate<>(aggregation.newState()));
                        return full.size() == 0 ? List.of() : List.of(full);
                    });
        });
        // Shuffling a state takes longer than reading a small file, so those of many files are first added up.
        return tasks.size() < MANY_SPLITS_IN_A_TASK * partitions
                ? ofSplits
                : ofSplits.mapPartitions(own -> Batches.aggregating(own, aggregation, (part, sum) -> sum.merge(part)));
    }

    /** The extent of each split, once a job has read the rows. A task that ran twice reports the same extents twice, which does no harm. */
    public List<InputSplit.Extent> extents() {
        Map<Integer, InputSplit.Extent> bySplit = new TreeMap<>();
        coverage.value().stream()
                .flatMap(reports -> Payload.<List<Coverage>>open(reports).stream())
                .forEach(report -> bySplit.put(report.split, report.extent));
        if (bySplit.size() != tasks.size()) {
            throw new IllegalStateException(
                    "Only " + bySplit.size() + " of " + tasks.size() + " splits of the input were read");
        }
        return List.copyOf(bySplit.values());
    }

    /** Reads splits that are known to start at rows, so that a fault in one is real, and fails its task. */
    <T> JavaRDD<T> readVerified(BufferFactory<T> buffers) {
        return read(null, buffers);
    }

    private <T> JavaRDD<T> read(@Nullable CollectionAccumulator<byte[]> reports, BufferFactory<T> buffers) {
        Payload.Shared<SerializableConfiguration> hadoop = runner.broadcast(new SerializableConfiguration(settings));
        IntUnaryOperator first = part -> (int) ((long) part * tasks.size() / partitions);
        List<List<SplitTask>> shares = IntStream.range(0, partitions)
                .mapToObj(part -> List.copyOf(tasks.subList(first.applyAsInt(part), first.applyAsInt(part + 1))))
                .toList();
        return runner.parallelize(shares, partitions).flatMap(share -> {
            Share<T> reader = new Share<>(share, hadoop.value().value(), buffers, reports);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> reader.close());
            return Batches.of(reader::next);
        });
    }

    /** The splits of one task, which are read in turn. */
    private static final class Share<T> {
        private final Iterator<SplitTask> left;
        private final Configuration hadoop;
        private final BufferFactory<T> buffers;
        private final @Nullable CollectionAccumulator<byte[]> reports;
        private final List<Coverage> covered = new ArrayList<>();
        private @Nullable Open<T> open;

        private record Open<T>(int split, Buffer<T> buffer, SplitTask.Reading reading) {}

        Share(
                List<SplitTask> splits,
                Configuration hadoop,
                BufferFactory<T> buffers,
                @Nullable CollectionAccumulator<byte[]> reports) {
            left = splits.iterator();
            this.hadoop = hadoop;
            this.buffers = buffers;
            this.reports = reports;
        }

        /** The next full buffer, or the rest of a split. It is empty only after the last split. */
        List<T> next() {
            while (open != null || left.hasNext()) {
                Open<T> current = open != null ? open : start(left.next());
                open = current;
                boolean more = true;
                while (more && current.buffer.bytes.getAsLong() < Batches.MOST_BYTES) {
                    more = current.reading.readSome();
                }
                if (!more) {
                    InputSplit.Extent extent = current.reading.extent();
                    Message failure = extent.failure();
                    if (reports == null && failure != null) {
                        throw new InputException(failure);
                    }
                    covered.add(new Coverage(current.split, extent));
                    close();
                    if (reports != null && !left.hasNext()) {
                        reports.add(Payload.of(covered));
                    }
                }
                List<T> drained = current.buffer.drain.get();
                if (!drained.isEmpty()) {
                    return drained;
                }
            }
            return List.of();
        }

        private Open<T> start(SplitTask task) {
            Buffer<T> buffer = buffers.apply(task.style());
            return new Open<>(task.index(), buffer, task.start(hadoop, buffer.sink));
        }

        void close() {
            if (open != null) {
                open.reading.close();
                open = null;
            }
        }
    }
}
