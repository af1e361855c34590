package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import io.binrank.internal.table.ExactSums;
import io.binrank.internal.table.IndexSort;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a state as shards, by hash partitioning: equal entries go to the same shard in every task. An entry is a tag, its key
 * unless that repeats, and its values. The tag tells which part of the state, or section, the entry belongs to.
 */
@Internal
public final class ShardWriter {
    /** The tag of an entry that has the key of the one before it. Any other tag is the number of a section. */
    static final byte SAME_KEY = -1;

    private final WireCodec.@Nullable Buffer[] shards;
    private final long[] lastKeyOfShard;
    private final WireCodec.Buffer key = new WireCodec.Buffer();
    private WireCodec.Buffer current = key;
    private long keysSeen;
    private long keyHash;
    private byte section;

    private ShardWriter(int shardCount) {
        shards = new WireCodec.Buffer[shardCount];
        lastKeyOfShard = new long[shardCount];
    }

    /** Encodes a state as this many shards. A shard without entries has no bytes. */
    public static byte[][] encode(MergeableState<?> state, int shardCount) {
        ShardWriter out = new ShardWriter(shardCount);
        state.write(out);
        byte[][] encoded = new byte[shardCount][0];
        for (int i = 0; i < shardCount; i++) {
            WireCodec.Buffer shard = out.shards[i];
            if (shard != null) {
                encoded[i] =
                        Arrays.copyOf(shard.reserve(0).array(), shard.reserve(0).position());
            }
        }
        return encoded;
    }

    /** A whole state as one shard. */
    public static byte[] encode(MergeableState<?> state) {
        return encode(state, 1)[0];
    }

    /** Sets the key of the next entries. Its bytes are hashed, since the hash code of an enum differs between JVMs. */
    public ShardWriter key(Object next) {
        key.reserve(0).clear();
        current = key;
        value(next);
        ByteBuffer bytes = key.reserve(0);
        keyHash = 0;
        for (int i = 0; i < bytes.position(); i++) {
            keyHash = (keyHash + bytes.get(i) + 1) * 0x100000001B3L;
        }
        keysSeen++;
        return this;
    }

    /** Starts an entry. Entries of one key that differ in their subkey may go to different shards. */
    public ShardWriter entry(long subkey) {
        return entryIn(shardOf(subkey));
    }

    /** Starts an entry whose shard depends on this hash alone, so that entries of different keys can be kept together. */
    public ShardWriter entryWith(long hash) {
        return entryIn(shardOfHash(hash));
    }

    /** Writes {@code numbers[0..count)}. Each shard that gets any has one entry, whose value is an array of them in their order. */
    public void numbers(double[] numbers, int count) {
        if (count == 0) {
            return;
        }
        if (shards.length == 1) {
            WireCodec.writeNumbers(numbers, 0, count, entryIn(0).current);
            return;
        }
        int[] shardOf = new int[count];
        Arrays.setAll(shardOf, i -> shardOf(Double.doubleToRawLongBits(numbers[i])));
        // With few numbers, clearing an array for all shards would cost more than a comparison sort.
        int[] order = count < shards.length
                ? IntStream.range(0, count)
                        .mapToLong(i -> (long) shardOf[i] << Integer.SIZE | i)
                        .sorted()
                        .mapToInt(i -> (int) i)
                        .toArray()
                : IndexSort.byKey(IntStream.range(0, count).toArray(), i -> shardOf[i], shards.length);
        double[] sorted = new double[count];
        Arrays.setAll(sorted, i -> numbers[order[i]]);
        for (int from = 0, to = 1; to <= count; to++) {
            if (to == count || shardOf[order[to]] != shardOf[order[from]]) {
                WireCodec.writeNumbers(sorted, from, to, entryIn(shardOf[order[from]]).current);
                from = to;
            }
        }
    }

    private int shardOf(long subkey) {
        return shardOfHash(keyHash + subkey + (subkey >>> 32));
    }

    private int shardOfHash(long unmixed) {
        long hash = unmixed * 0xBF58476D1CE4E5B9L;
        hash = (hash ^ (hash >>> 31)) * 0x94D049BB133111EBL;
        return (int) (((hash >>> 32) * shards.length) >>> 32);
    }

    private ShardWriter entryIn(int index) {
        WireCodec.Buffer shard = shards[index];
        current = shard != null ? shard : new WireCodec.Buffer();
        shards[index] = current;
        if (lastKeyOfShard[index] == keysSeen) {
            current.reserve(1).put(SAME_KEY);
        } else {
            ByteBuffer bytes = key.reserve(0);
            current.reserve(1 + bytes.position())
                    .put(section)
                    .put(bytes.array(), bytes.arrayOffset(), bytes.position());
            lastKeyOfShard[index] = keysSeen;
        }
        return this;
    }

    /** Adds a value to the entry. */
    public void value(Object value) {
        WireCodec.OF.get(value.getClass()).writer().accept(value, current);
    }

    /** Adds a number to the entry, without boxing it. */
    public ShardWriter number(double number) {
        current.reserve(Double.BYTES).putDouble(number);
        return this;
    }

    /** Adds so many words of an array to the entry. */
    public void words(long[] words, int from, int count) {
        ByteBuffer bytes = current.reserve(Long.BYTES * count);
        for (int i = from; i < from + count; i++) {
            bytes.putLong(words[i]);
        }
    }

    /** Adds an exact sum to the entry, as its nonzero parts and then a zero. */
    public void sum(ExactSums sums, int index) {
        for (int part = 0; part < sums.depth(); part++) {
            if (sums.part(index, part) != 0) {
                number(sums.part(index, part));
            }
        }
        number(0);
    }

    /** Ends the entries of one part of the state. */
    public void endSection() {
        section++;
    }
}
