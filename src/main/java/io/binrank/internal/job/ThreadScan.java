package io.binrank.internal.job;

import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.merged.ThreadState;
import io.binrank.internal.aggregate.row.FilteredRows;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.permutation.Workers;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Aggregates the splits of a {@link ScanPlan} on this JVM's threads, for as long as the state fits. */
final class ThreadScan<S extends MergeableState<S>> {
    /** The most memory that the state may take. Merging and sorting it need about three times as much. */
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private final Aggregation<S, ?> aggregation;
    private final @Nullable RowFilter filter;
    private final Configuration hadoop;
    private final long mostCells;

    /** The aggregates that no thread is adding to. There are never more than threads. */
    private final Queue<PartialAggregate<S>> idle = new ConcurrentLinkedQueue<>();

    private final AtomicLong bytes = new AtomicLong();
    private volatile boolean outgrown;

    /** A scan that gives up past {@code mostCells} {@link MergeableState#distributableSize distributable} cells, or when memory is short. */
    ThreadScan(Aggregation<S, ?> aggregation, @Nullable RowFilter filter, Configuration hadoop, long mostCells) {
        this.aggregation = aggregation;
        this.filter = filter;
        this.hadoop = hadoop;
        this.mostCells = mostCells;
    }

    /** Reads the splits, and returns what each covered, unless it gave up. */
    Optional<List<InputSplit.Extent>> read(ScanPlan plan, Workers threads) {
        List<InputSplit.Extent> extents =
                threads.map(new WorkEstimate("Counting records", 0), plan.tasks(), this::read);
        return outgrown ? Optional.empty() : Optional.of(extents);
    }

    /** The state of all that was read, unless that has too many cells. */
    Optional<ThreadState<S>> merged() {
        idle.parallelStream().forEach(PartialAggregate::compact);
        PartialAggregate<S> all = idle.remove();
        while (!idle.isEmpty()) {
            all.merge(idle.remove());
        }
        all.compact();
        return all.state().distributableSize() > mostCells ? Optional.empty() : Optional.of(new ThreadState<>(all));
    }

    private InputSplit.Extent read(SplitTask task) {
        PartialAggregate<S> own =
                Objects.requireNonNullElseGet(idle.poll(), () -> new PartialAggregate<>(aggregation.newState()));
        RowSink sink =
                FilteredRows.of(filter, aggregation, task.style(), new RowAggregator<>(aggregation, task.style(), own));
        try (SplitTask.Reading reading = task.start(hadoop, sink)) {
            for (boolean more = true; more && !outgrown; ) {
                long before = own.bytes();
                more = reading.readSome();
                if (bytes.addAndGet(own.bytes() - before) > MOST_BYTES
                        || own.state().distributableSize() > mostCells) {
                    outgrown = true;
                }
            }
            idle.add(own);
            return reading.extent();
        }
    }
}
