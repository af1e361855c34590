package io.binrank.internal.table.model;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import java.io.Serializable;
import java.util.List;

/** Rows on the driver. Threads add up the blocks, and their sums are added in the order of the blocks. */
@Internal
public record LocalPatterns(List<PatternBlock> blocks) implements Patterns, Serializable {
    /** The sums of so many blocks are in memory at a time. */
    private static final int WAVE = 32;

    @Override
    public long size() {
        return blocks.stream().mapToLong(PatternBlock::size).sum();
    }

    @Override
    public int mostKeyedSums() {
        return Limits.CELLS;
    }

    @Override
    public Sums sum(int totals, int keys, int perKey, Pass pass) {
        Sums all = new Sums(new double[totals], new double[keys * perKey]);
        for (int from = 0; from < blocks.size(); from += WAVE) {
            List<PatternBlock> wave = blocks.subList(from, Math.min(blocks.size(), from + WAVE));
            for (BlockSums own : wave.parallelStream()
                    .map(block -> new BlockSums(block, totals, perKey, pass))
                    .toList()) {
                add(all.totals(), 0, own.totals, 0, totals);
                own.addKeyedTo((first, sums, at, count) -> add(all.keyed(), first, sums, at, count));
            }
        }
        return all;
    }

    private static void add(double[] target, int first, double[] sums, int from, int count) {
        for (int i = 0; i < count; i++) {
            target[first + i] += sums[from + i];
        }
    }
}
