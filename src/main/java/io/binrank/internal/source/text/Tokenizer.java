package io.binrank.internal.source.text;

import io.binrank.internal.Limits;
import io.binrank.internal.source.batch.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Finds the rows and fields of RFC 4180 text in bytes, without decoding them. Lines may end in LF, CRLF or CR. Unlike a
 * general CSV library it starts at any offset, tells exactly where each row lies, and makes no object for a field.
 */
final class Tokenizer {
    /** What {@link #next} found. */
    enum Status {
        ROW,
        END,
        /** A row with text after a closing quote. Reading can go on. */
        STRAY_QUOTE,
        /** The input ends inside quotes. */
        OPEN_QUOTE,
        /** A field, a row or a number of columns past its limit. */
        TOO_LARGE
    }

    private static final long ONES = 0x0101010101010101L;
    private static final int PADDING = 16;
    private static final int NEED_MORE = -1;

    byte[] bytes = new byte[(1 << 17) + PADDING];
    int[] starts = new int[64];
    int[] ends = new int[64];
    int fieldCount;

    /** Whether a field of the row is in quotes. If so, its bounds lie inside them, and doubled quotes are single. */
    boolean quoted;

    private final InputStream input;
    private final byte delimiter;
    private int position;
    private int limit;
    private long bufferOffset;
    private boolean exhausted;
    private long lines;
    private int quotedLineEnds;
    private Status status = Status.ROW;

    Tokenizer(InputStream input, long offset, byte delimiter) {
        this.input = input;
        this.bufferOffset = offset;
        this.delimiter = delimiter;
        bytes[0] = '\n';
    }

    /** The offset of the next row. */
    long offset() {
        return bufferOffset + position;
    }

    /** The lines passed so far. */
    long lines() {
        return lines;
    }

    /** Reads a row. Field f is then {@code bytes} from {@code starts[f]} up to {@code ends[f]}, until the next call. */
    Status next() throws IOException {
        while (true) {
            if (position >= limit && exhausted) {
                return Status.END;
            }
            int end = position < limit ? scanRow() : NEED_MORE;
            if (end != NEED_MORE) {
                return finish(end);
            }
            if (limit - position > Limits.ROW_BYTES || status == Status.TOO_LARGE) {
                return Status.TOO_LARGE;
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

    private Status finish(int end) {
        if (quoted || end - position > Limits.FIELD_BYTES) {
            for (int f = 0; f < fieldCount; f++) {
                status = ends[f] - starts[f] > Limits.FIELD_BYTES ? Status.TOO_LARGE : status;
                if (starts[f] > position && bytes[starts[f] - 1] == '"') {
                    unescapeQuotes(f);
                }
            }
        }
        lines += 1 + quotedLineEnds;
        position = Math.min(end, limit);
        return status;
    }

    /** Marks out the row at the position, and returns where the next starts. A line feed at the limit is a sentinel. */
    private int scanRow() {
        byte[] data = bytes;
        long delimiters = delimiter * ONES;
        int at = position;
        int count = 0;
        quoted = false;
        quotedLineEnds = 0;
        status = Status.ROW;
        while (true) {
            if (count == starts.length && !growFields()) {
                return NEED_MORE;
            }
            byte first = data[at];
            if (first == '"' || (first == ' ' && isQuoteAfterSpaces(at))) {
                at = scanQuotedField(at, count);
                if (at == NEED_MORE) {
                    return NEED_MORE;
                }
            } else {
                starts[count] = at;
                at = nextTerminator(data, at, delimiters);
                ends[count] = at;
            }
            count++;
            byte terminator = data[at++];
            if (terminator != delimiter) {
                if (at >= limit && !exhausted) {
                    return NEED_MORE;
                }
                fieldCount = count;
                return terminator == '\r' && data[at] == '\n' ? at + 1 : at;
            }
        }
    }

    /** The next delimiter or line end, by the zero-byte test on eight bytes at a time (Warren, Hacker's Delight, 6-1). */
    private static int nextTerminator(byte[] data, int from, long delimiters) {
        for (int at = from; ; at += Long.BYTES) {
            long word = Words.at(data, at);
            long hits =
                    zeroBytes(word ^ delimiters) | zeroBytes(word ^ ('\n' * ONES)) | zeroBytes(word ^ ('\r' * ONES));
            if (hits != 0) {
                return at + (Long.numberOfTrailingZeros(hits) >>> 3);
            }
        }
    }

    private static long zeroBytes(long word) {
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

    private int scanQuotedField(int from, int field) {
        quoted = true;
        int at = pastSpaces(from) + 1;
        starts[field] = at;
        while (at < limit && (bytes[at] != '"' || bytes[at + 1] == '"')) {
            quotedLineEnds += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
            at += bytes[at] == '"' ? 2 : 1;
        }
        ends[field] = Math.min(at, limit);
        if (at >= limit) {
            status = at - from > Limits.FIELD_BYTES ? Status.TOO_LARGE : Status.OPEN_QUOTE;
            return exhausted ? limit : NEED_MORE;
        }
        int after = pastSpaces(at + 1);
        int terminator = nextTerminator(bytes, after, delimiter * ONES);
        status = terminator > after ? Status.STRAY_QUOTE : status;
        return terminator;
    }

    private void unescapeQuotes(int field) {
        int to = starts[field];
        for (int from = to; from < ends[field]; from += bytes[from] == '"' ? 2 : 1) {
            bytes[to++] = bytes[from];
        }
        ends[field] = to;
    }

    private boolean growFields() {
        if (starts.length >= Limits.COLUMNS) {
            status = Status.TOO_LARGE;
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
        bufferOffset += position;
        position = 0;
        int capacity = bytes.length - PADDING - kept;
        int read = input.readNBytes(bytes, kept, capacity);
        exhausted = read < capacity;
        limit = kept + read;
        bytes[limit] = '\n';
    }
}
