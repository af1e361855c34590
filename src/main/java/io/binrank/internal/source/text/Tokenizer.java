package io.binrank.internal.source.text;

import io.binrank.internal.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Finds the rows and fields of RFC 4180 text in bytes, without decoding them. Lines may end in LF, CRLF or CR. Unlike a
 * general CSV library it starts at any offset, tells exactly where each row lies, and makes no object for a field.
 */
final class Tokenizer {
    /** What {@link #next} found. */
    enum Found {
        ROW,
        END,
        /** A row with text after a closing quote. Reading can go on. */
        STRAY_QUOTE,
        /** The input ends inside quotes. */
        OPEN_QUOTE,
        /** A field, a row or a number of columns past its limit. */
        TOO_LARGE
    }

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final int PADDING = 16;
    private static final int NEED_MORE = -1;

    byte[] bytes = new byte[(1 << 17) + PADDING];
    int[] starts = new int[64];
    int[] ends = new int[64];
    int fields;

    /** Whether a field of the row is in quotes. If so, its bounds lie inside them, and doubled quotes are single. */
    boolean quoted;

    private final InputStream input;
    private final byte delimiter;
    private int position;
    private int limit;
    private long offsetOfBytes;
    private boolean exhausted;
    private long lines;
    private int linesInside;
    private Found fault = Found.ROW;

    Tokenizer(InputStream input, long offset, byte delimiter) {
        this.input = input;
        this.offsetOfBytes = offset;
        this.delimiter = delimiter;
        bytes[0] = '\n';
    }

    static long word(byte[] bytes, int at) {
        return (long) WORD.get(bytes, at);
    }

    /** The offset of the next row. */
    long offset() {
        return offsetOfBytes + position;
    }

    /** The lines passed so far. */
    long lines() {
        return lines;
    }

    Found next() throws IOException {
        while (true) {
            if (position >= limit && exhausted) {
                return Found.END;
            }
            int end = position < limit ? row() : NEED_MORE;
            if (end != NEED_MORE) {
                return finish(end);
            }
            if (limit - position > Limits.ROW_BYTES || fault == Found.TOO_LARGE) {
                return Found.TOO_LARGE;
            }
            refill();
        }
    }

    /** Moves past the next line end, whatever quotes there are. */
    void skipLine() throws IOException {
        while (position < limit || !exhausted) {
            if (position + 1 >= limit && !exhausted) {
                refill();
            } else if (bytes[position++] == '\n' || (bytes[position - 1] == '\r' && bytes[position] != '\n')) {
                return;
            }
        }
    }

    private Found finish(int end) {
        if (quoted || end - position > Limits.FIELD_BYTES) {
            for (int f = 0; f < fields; f++) {
                fault = ends[f] - starts[f] > Limits.FIELD_BYTES ? Found.TOO_LARGE : fault;
                if (starts[f] > position && bytes[starts[f] - 1] == '"') {
                    undouble(f);
                }
            }
        }
        lines += 1 + linesInside;
        position = Math.min(end, limit);
        return fault;
    }

    /** Marks out the row at the position, and returns where the next starts. A line feed stands guard at the limit. */
    private int row() {
        byte[] data = bytes;
        long delimiters = delimiter * ONES;
        int at = position;
        int count = 0;
        quoted = false;
        linesInside = 0;
        fault = Found.ROW;
        while (true) {
            if (count == starts.length && !grow()) {
                return NEED_MORE;
            }
            byte first = data[at];
            if (first == '"' || (first == ' ' && isQuoteAfterSpaces(at))) {
                at = quotedField(at, count);
                if (at == NEED_MORE) {
                    return NEED_MORE;
                }
            } else {
                starts[count] = at;
                at = stop(data, at, delimiters);
                ends[count] = at;
            }
            count++;
            byte stop = data[at++];
            if (stop != delimiter) {
                if (at >= limit && !exhausted) {
                    return NEED_MORE;
                }
                fields = count;
                return stop == '\r' && data[at] == '\n' ? at + 1 : at;
            }
        }
    }

    /** The next delimiter or line end, eight bytes at a time. The lowest bit of each test is exact. */
    private static int stop(byte[] data, int from, long delimiters) {
        for (int at = from; ; at += Long.BYTES) {
            long word = word(data, at);
            long hits = zeros(word ^ delimiters) | zeros(word ^ ('\n' * ONES)) | zeros(word ^ ('\r' * ONES));
            if (hits != 0) {
                return at + (Long.numberOfTrailingZeros(hits) >>> 3);
            }
        }
    }

    private static long zeros(long word) {
        return (word - ONES) & ~word & (ONES << 7);
    }

    private boolean isQuoteAfterSpaces(int from) {
        return delimiter != ' ' && bytes[pastSpaces(from)] == '"';
    }

    private int pastSpaces(int from) {
        int at = from;
        while (bytes[at] == ' ' && delimiter != ' ') {
            at++;
        }
        return at;
    }

    private int quotedField(int from, int field) {
        quoted = true;
        int at = pastSpaces(from) + 1;
        starts[field] = at;
        while (at < limit && (bytes[at] != '"' || bytes[at + 1] == '"')) {
            linesInside += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
            at += bytes[at] == '"' ? 2 : 1;
        }
        ends[field] = Math.min(at, limit);
        if (at >= limit) {
            fault = at - from > Limits.FIELD_BYTES ? Found.TOO_LARGE : Found.OPEN_QUOTE;
            return exhausted ? limit : NEED_MORE;
        }
        int after = pastSpaces(at + 1);
        int stop = stop(bytes, after, delimiter * ONES);
        fault = stop > after ? Found.STRAY_QUOTE : fault;
        return stop;
    }

    private void undouble(int field) {
        int to = starts[field];
        for (int from = to; from < ends[field]; from += bytes[from] == '"' ? 2 : 1) {
            bytes[to++] = bytes[from];
        }
        ends[field] = to;
    }

    private boolean grow() {
        if (starts.length >= Limits.COLUMNS) {
            fault = Found.TOO_LARGE;
            return false;
        }
        starts = Arrays.copyOf(starts, Math.min(Limits.COLUMNS, 2 * starts.length));
        ends = Arrays.copyOf(ends, starts.length);
        return true;
    }

    private void refill() throws IOException {
        int kept = limit - position;
        byte[] target = 2 * kept > bytes.length ? new byte[2 * bytes.length] : bytes;
        System.arraycopy(bytes, position, target, 0, kept);
        bytes = target;
        offsetOfBytes += position;
        position = 0;
        int room = bytes.length - PADDING - kept;
        int read = input.readNBytes(bytes, kept, room);
        exhausted = read < room;
        limit = kept + read;
        bytes[limit] = '\n';
    }
}
