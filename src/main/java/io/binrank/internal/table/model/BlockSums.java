package io.binrank.internal.table.model;

import io.binrank.Internal;
import java.util.Arrays;

/** The sums of one block in a pass. Neighbouring rows that have one key share their keyed sums. */
@Internal
public final class BlockSums {
    /** The sums over all rows. */
    public final double[] totals;

    private final int perKey;
    private double[] keyed = {};
    private int[] keys = {};
    private int runs;

    /** Receives sums at their positions. */
    @FunctionalInterface
    public interface Sink {
        /** Adds so many sums, from a position of an array on, to those from {@code first} on. */
        void add(int first, double[] sums, int from, int count);
    }

    /** The sums of a pass over a block. */
    public BlockSums(PatternBlock block, int totals, int perKey, Patterns.Pass pass) {
        this.totals = new double[totals];
        this.perKey = perKey;
        int[] outcomes = block.outcomes;
        int changes = 1;
        for (int i = 1; i < outcomes.length && perKey > 0; i++) {
            changes += outcomes[i] == outcomes[i - 1] ? 0 : 1;
        }
        reserve(changes);
        pass.add(block, this);
    }

    private void reserve(int count) {
        keys = Arrays.copyOf(keys, count);
        keyed = Arrays.copyOf(keyed, count * perKey);
    }

    /** Where the sums of a key start in {@link #keyed}, which must be asked for afterwards. */
    public int at(int key) {
        if (runs == 0 || keys[runs - 1] != key) {
            if (runs == keys.length) {
                reserve(2 * runs);
            }
            keys[runs++] = key;
        }
        return (runs - 1) * perKey;
    }

    /** The array of the keyed sums. */
    public double[] keyed() {
        return keyed;
    }

    /** Gives a sink the keyed sums, each at its key times the number for each key. */
    public void addKeyedTo(Sink sink) {
        for (int run = 0; run < runs; run++) {
            sink.add(keys[run] * perKey, keyed, run * perKey, perKey);
        }
    }
}
