package io.binrank.internal.aggregate.state;

import io.binrank.Internal;
import io.binrank.internal.table.ExactSums;
import java.nio.ByteBuffer;

/** Decodes one shard of a {@link ShardWriter}, in the order in which it was written. */
@Internal
public final class ShardReader {
    private final ByteBuffer bytes;
    private byte section;

    private ShardReader(byte[] shard) {
        bytes = ByteBuffer.wrap(shard);
    }

    /** Merges a shard into a state of the type that wrote it, and returns that state. */
    public static <S extends MergeableState<S>> S mergeInto(S state, byte[] shard) {
        state.read(new ShardReader(shard));
        return state;
    }

    /** Moves to the next entry, whose first value is its key. If the section has no more, it moves to the next section. */
    public boolean nextEntry() {
        boolean found = skipTag(section);
        if (!found) {
            section++;
        }
        return found;
    }

    /** Moves to the next entry if that has the same key, which is then not repeated. */
    public boolean nextEntryOfKey() {
        return skipTag(ShardWriter.SAME_KEY);
    }

    /** The next value of the entry. */
    public <T> T value(Class<T> type) {
        return type.cast(WireCodec.OF.get(type).reader().apply(bytes));
    }

    /** The next number of the entry. */
    public double number() {
        return bytes.getDouble();
    }

    /** Fills an array, from a position on, with the next words of the entry. */
    public void words(long[] words, int from) {
        for (int i = from; i < words.length; i++) {
            words[i] = bytes.getLong();
        }
    }

    /** Adds the next exact sum of the entry to one of these. */
    public void addSum(ExactSums sums, int index) {
        for (double part = number(); part != 0; part = number()) {
            sums.add(index, part);
        }
    }

    private boolean skipTag(byte tag) {
        return bytes.hasRemaining() && bytes.get(bytes.position()) == tag && bytes.get() == tag;
    }
}
