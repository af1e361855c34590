package io.binrank.internal.aggregate.model;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.table.ExactSums;
import java.util.Arrays;
import java.util.List;

/**
 * The records at each different row of a regression, and with a survey design their exact sums of weights. A row is an array of words. Labels are in it as
 * their 64-bit hashes, so it means the same in every task.
 */
@Internal
public final class PatternCells implements MergeableState<PatternCells> {
    /** The word that is the hash of all the others. */
    static final int HASH = 0;

    /** The word that is the hash of a {@link PatternState.Head}. */
    static final int HEAD = 1;

    /** The word that is the hash of the cluster's name, or 0 without one. */
    static final int CLUSTER = 2;

    /** The word that has the bits of the value. Those of the covariates that are numbers follow, and then the hashes of the factors' levels. */
    static final int VALUE = 3;

    /** The most words and sums of rows that are fitted on the driver. It is fixed, since the two ways of fitting differ in their last digits. */
    public static final long MOST_ON_DRIVER = 20_000_000;

    private static final int UNIT_BITS = 12;

    /** The words of a row, and its sums of weights. */
    int width;

    int depth;
    int size;
    long[] words = {};
    double[] records = {};
    final ExactSums weights = new ExactSums(0);

    /** One more than the position of a row, or 0 in a free slot. At most half are taken. */
    private int[] slots = {0, 0};

    /** A step of a hash function: the output function of SplitMix64. */
    static long mixed(long hash, long word) {
        long next = (hash + word + 0x9E3779B97F4A7C15L) * 0xBF58476D1CE4E5B9L;
        next = (next ^ (next >>> 31)) * 0x94D049BB133111EBL;
        return next ^ (next >>> 29);
    }

    /** The hash of some labels. */
    static long hashOf(List<String> labels) {
        long hash = labels.size();
        for (String label : labels) {
            for (int i = 0; i < label.length(); i++) {
                hash = mixed(hash, label.charAt(i));
            }
            hash = mixed(hash, -1);
        }
        return hash;
    }

    /** Adds records to a row that has this many sums of weights, and returns its position. It sets the row's hash. */
    int add(long[] row, int sums, double count) {
        long hash = 0;
        for (int i = HEAD; i < row.length; i++) {
            hash = mixed(hash, row[i]);
        }
        row[HASH] = hash;
        width = row.length;
        depth = sums;
        return addHashed(row, 0, count);
    }

    private int addHashed(long[] source, int from, double count) {
        if (size == records.length) {
            reserve(Math.max(4, 2 * size));
        }
        for (int slot = firstSlot(source[from]); ; slot = (slot + 1) & (slots.length - 1)) {
            int row = slots[slot] - 1;
            if (row < 0) {
                System.arraycopy(source, from, words, size * width, width);
                records[size] = count;
                slots[slot] = ++size;
                return size - 1;
            }
            if (words[row * width] == source[from]
                    && Arrays.equals(words, row * width, (row + 1) * width, source, from, from + width)) {
                records[row] += count;
                return row;
            }
        }
    }

    private int firstSlot(long hash) {
        return (int) hash & (slots.length - 1);
    }

    private void reserve(int capacity) {
        if ((long) capacity * (width + depth) > 4 * MOST_ON_DRIVER) {
            throw InputException.of(
                    "One cluster is past the limit of %,d numbers in its different records. Round the covariates, or check {cluster}.",
                    2 * MOST_ON_DRIVER);
        }
        words = Arrays.copyOf(words, capacity * width);
        records = Arrays.copyOf(records, capacity);
        weights.resize(capacity * depth);
        slots = new int[Integer.highestOneBit(4 * capacity - 1)];
        for (int row = 0; row < size; row++) {
            int slot = firstSlot(words[row * width]);
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = row + 1;
        }
    }

    /** One word of a row. */
    long word(int row, int position) {
        return words[row * width + position];
    }

    /** The share of the rows that a row belongs to, by its hash or its cluster's. The rows of one unit are always in one shard. */
    int unit(int row) {
        long cluster = word(row, CLUSTER);
        return (int) ((cluster != 0 ? cluster : word(row, HASH)) >>> (Long.SIZE - UNIT_BITS));
    }

    @Override
    public void merge(PatternCells other) {
        if (other.size > 0) {
            width = other.width;
            depth = other.depth;
        }
        if (size + other.size > records.length) {
            reserve(size + Math.max(other.size, size / 4));
        }
        for (int from = 0; from < other.size; from++) {
            int row = addHashed(other.words, from * width, other.records[from]);
            for (int i = 0; i < depth; i++) {
                weights.add(row * depth + i, other.weights, from * depth + i, 1);
            }
        }
    }

    @Override
    public long size() {
        return size;
    }

    /** The number of words and sums. */
    @Override
    public long distributableSize() {
        return (long) size * (width + depth);
    }

    @Override
    public long bytes() {
        return size * (8L * width + 16L * depth + 20);
    }

    @Override
    public void write(ShardWriter out) {
        out.key(new double[] {width, depth});
        for (int row = 0; row < size; row++) {
            out.entryWith(unit(row)).number(records[row]).words(words, row * width + HEAD, width - HEAD);
            for (int i = 0; i < depth; i++) {
                out.sum(weights, row * depth + i);
            }
        }
        out.endSection();
    }

    @Override
    public void read(ShardReader in) {
        while (in.nextEntry()) {
            double[] shape = in.value(double[].class);
            long[] next = new long[(int) shape[0]];
            do {
                double count = in.number();
                in.words(next, HEAD);
                int row = add(next, (int) shape[1], count);
                for (int i = 0; i < depth; i++) {
                    in.addSum(weights, row * depth + i);
                }
            } while (in.nextEntryOfKey());
        }
    }
}
