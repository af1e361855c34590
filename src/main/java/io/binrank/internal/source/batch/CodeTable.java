package io.binrank.internal.source.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A hash table, with linear probing, from words to positive codes. A word may be the hash of a longer text, which is then kept too. */
final class CodeTable {
    static final int ABSENT = 0;
    static final long SCATTER = 0x9E3779B97F4A7C15L;

    private long[] keys = new long[64];
    private int[] codes = new int[keys.length];
    private byte @Nullable [][] texts;
    private int size;

    int find(long key) {
        int slot = firstSlot(key);
        while (keys[slot] != key && codes[slot] != ABSENT) {
            slot = next(slot);
        }
        return codes[slot];
    }

    int find(long hash, byte[] bytes, int from, int to) {
        for (int slot = firstSlot(hash); texts != null && codes[slot] != ABSENT; slot = next(slot)) {
            if (keys[slot] == hash && Arrays.equals(texts[slot], 0, texts[slot].length, bytes, from, to)) {
                return codes[slot];
            }
        }
        return ABSENT;
    }

    /** Adds a key that is absent, and returns its code. */
    int put(long key, byte @Nullable [] text, int code) {
        if (4 * ++size > keys.length) {
            grow();
        }
        place(key, text, code);
        return code;
    }

    private void place(long key, byte @Nullable [] text, int code) {
        int slot = firstSlot(key);
        while (codes[slot] != ABSENT) {
            slot = next(slot);
        }
        keys[slot] = key;
        codes[slot] = code;
        if (text != null) {
            texts = texts != null ? texts : new byte[keys.length][];
            texts[slot] = text;
        }
    }

    private void grow() {
        long[] oldKeys = keys;
        int[] oldCodes = codes;
        byte[][] oldTexts = texts;
        keys = new long[2 * oldKeys.length];
        codes = new int[keys.length];
        texts = null;
        for (int old = 0; old < oldKeys.length; old++) {
            if (oldCodes[old] != ABSENT) {
                place(oldKeys[old], oldTexts == null ? null : oldTexts[old], oldCodes[old]);
            }
        }
    }

    private int firstSlot(long key) {
        return (int) (((key ^ (key >>> 32)) * SCATTER) >>> Long.numberOfLeadingZeros(keys.length - 1L));
    }

    private int next(int slot) {
        return (slot + 1) & (keys.length - 1);
    }
}
