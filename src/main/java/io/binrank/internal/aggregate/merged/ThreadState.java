package io.binrank.internal.aggregate.merged;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.SortedRun;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A merged state in this JVM's memory, as one block. */
@Internal
public final class ThreadState<S extends MergeableState<S>> implements MergedState<S> {
    /** The size of a run at which it and its sorted copy stay in a core's cache. */
    private static final int CELLS_IN_A_RUN = 100_000;

    private final PartialAggregate<S> all;

    /** The state of all rows, which must be compact. */
    public ThreadState(PartialAggregate<S> all) {
        this.all = all;
    }

    @Override
    public long size() {
        return all.size();
    }

    @Override
    public long distributableSize() {
        return all.state().distributableSize();
    }

    @Override
    public Iterable<PartialAggregate<S>> collect() {
        return List.of(all);
    }

    @Override
    public <T extends MergeableState<T>> Iterable<PartialAggregate<T>> collectCoarser(
            Coarsening<S, T> coarser, StateFactory<T> empty, Supplier<InputException> tooLarge) {
        PartialAggregate<T> coarse = new PartialAggregate<>(coarser.apply(all.state()), all.diagnostics());
        coarse.compact();
        if (coarse.size() > Limits.FILLED_CELLS / 2) {
            throw tooLarge.get();
        }
        return List.of(coarse);
    }

    @Override
    public List<OrderedCounts> sort(RangePartitioner.Router<S> router, List<RangePartitioner.Shape> tables) {
        RangePartitioner ranges =
                new RangePartitioner(tables, RangePartitioner.sample(all.state(), router, CELLS_IN_A_RUN));
        List<SortedRun> runs = ranges.divide(all.state(), router);
        List<long[]> totals = IntStream.range(0, runs.size())
                .parallel()
                .mapToObj(index -> {
                    runs.set(index, SortedRun.sorted(List.of(runs.get(index))));
                    return ranges.totals(index, runs.get(index));
                })
                .toList();
        return ranges.tables(totals, new PartitionedCounts.Runs() {
            @Override
            public <T> List<T> map(String description, int[] indices, PartitionedCounts.Pass<T> pass) {
                return Arrays.stream(indices)
                        .parallel()
                        .mapToObj(index -> pass.apply(index, runs.get(index)))
                        .toList();
            }
        });
    }
}
