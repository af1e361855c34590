package io.binrank.internal.source.batch;

import io.binrank.Internal;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads bytes eight at a time. */
@Internal
public final class Words {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** Eight bytes as one little-endian word. */
    public static long at(byte[] bytes, int at) {
        return (long) WORD.get(bytes, at);
    }

    /** Fewer than eight bytes as the low end of a word. They may be the last of the array. */
    static long partial(byte[] bytes, int at, int length) {
        if (at + Long.BYTES <= bytes.length) {
            return at(bytes, at) & ((1L << (Byte.SIZE * length)) - 1);
        }
        return at(Arrays.copyOf(Arrays.copyOfRange(bytes, at, at + length), Long.BYTES), 0);
    }
}
