package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.Futures;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Reproducible random streams: resamples come in blocks of a fixed size, and a block's generator derives from the seed and its index.
 * So a resample is the same whichever worker draws it, and however often. See docs/method.md, "The permutation distribution".
 */
@Internal
public final class ResampleBlocks {
    /** Resamples in a block. Only the last block of a run may be shorter. */
    public static final int SIZE = 1000;

    /** Draws one block's resamples from its generator. */
    @FunctionalInterface
    public interface Action {
        void run(XoShiRo256PlusPlus random, int resamples);
    }

    private ResampleBlocks() {}

    /** Divides the resamples {@code from..to} into ranges of blocks. The start must be that of a block. */
    public static List<WorkEstimate.Range> divide(WorkEstimate work, long from, long to) {
        return work.divide(from / SIZE, (to + SIZE - 1) / SIZE);
    }

    /** Runs a range of blocks, of a stream that ends after {@code end} resamples. */
    public static void forEach(long seed, WorkEstimate.Range blocks, long end, Action action) {
        for (long block = blocks.from(); block < blocks.to(); block++) {
            Futures.stopIfInterrupted();
            action.run(RandomStreams.forBlock(seed, block), (int) Math.min(SIZE, end - block * SIZE));
        }
    }

    /** Draws the tables of a range of blocks, one batch at a time, and passes each batch's number of tables to {@code filled}. */
    static void drawTables(
            FlatTables tables, TableBatch batch, long seed, WorkEstimate.Range blocks, long end, IntConsumer filled) {
        List<StratumSampler> samplers = StratumSampler.of(tables, batch);
        forEach(seed, blocks, end, (random, resamples) -> {
            samplers.forEach(StratumSampler::restart);
            for (int done = 0; done < resamples; done += batch.capacity()) {
                int count = Math.min(batch.capacity(), resamples - done);
                batch.clear();
                for (StratumSampler sampler : samplers) {
                    sampler.draw(random, batch, count);
                }
                filled.accept(count);
            }
        });
    }
}
