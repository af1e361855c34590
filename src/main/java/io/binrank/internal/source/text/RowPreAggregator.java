package io.binrank.internal.source.text;

import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.table.Cuts;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Counts rows whose wanted cells have the same bytes, so that each different row is decoded and parsed once. With cuts,
 * a plain number is first replaced by its level. Anything else is left as text for the sink to parse.
 *
 * <p>A row is a run of 64-bit words. A cell of up to seven bytes is one word, with its length in the top byte. A longer
 * one is a word with its length, and then its bytes. A level is one word too.
 */
final class RowPreAggregator {
    /** A row takes up to 200 bytes here. A run with many analyses is quick only if all of its cells fit. */
    private static final int MOST_ROWS = (int) Math.max(
            1 << 16,
            Math.min(
                    1 << 19,
                    Runtime.getRuntime().maxMemory() / Runtime.getRuntime().availableProcessors() / 1000));

    private static final int MOST_WORDS = 8 * MOST_ROWS;
    private static final int EXACT_DIGITS = 15;
    private static final long LONG_CELL = 8L << 56;
    private static final long LEVEL = 9L << 56;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    // A stored row starts with these, before its cells.
    private static final int COUNT = 0;
    private static final int LOCATION = 1;
    private static final int CELLS = 2;

    private final Projection projection;
    private final int[] columns;
    private final boolean[] binned;
    private final @Nullable Cuts cuts;
    private final int decimalMark;
    private long[] words = new long[1 << 10];
    private int used = 1;

    /** Open addressing. A slot holds where a row starts among the words, or 0. */
    private int[] slots = new int[1 << 8];

    private long[] hashes = new long[1 << 8];
    private int rows;

    RowPreAggregator(Projection projection, NumberStyle style) {
        this.projection = projection;
        columns = projection.columns();
        binned = projection.binned();
        cuts = projection.cuts();
        decimalMark = style == NumberStyle.COMMA ? ',' : style == NumberStyle.UNKNOWN ? Integer.MIN_VALUE : '.';
    }

    boolean isFull() {
        return rows >= MOST_ROWS || used >= MOST_WORDS;
    }

    /** Writes the row after the stored ones, and keeps it there only if it is new. */
    void add(Tokenizer tokens, long location) {
        int end = used + CELLS;
        for (int c = 0; c < columns.length; c++) {
            if (columns[c] < tokens.fieldCount) {
                end = write(tokens.bytes, tokens.starts[columns[c]], tokens.ends[columns[c]], binned[c], end);
            }
        }
        long hash = 0;
        for (int at = used + CELLS; at < end; at++) {
            hash = (Long.rotateLeft(hash, 29) + words[at]) * 0x9E3779B97F4A7C15L;
        }
        int slot = firstSlot(hash);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            if (hashes[slot] == hash && equalsStoredRow(slots[slot], end)) {
                words[slots[slot] + COUNT]++;
                return;
            }
        }
        words[used + COUNT] = 1;
        words[used + LOCATION] = location;
        slots[slot] = used;
        hashes[slot] = hash;
        used = end;
        if (++rows * 4 > slots.length) {
            grow();
        }
    }

    /** Gives the sink each different row with its number, in the order first seen, and forgets them. */
    void flush(Decoder decoder, RowSink sink) throws CharacterCodingException {
        Object[] cells = new Object[columns.length];
        for (int at = 1; at < used; ) {
            int row = at;
            at += CELLS;
            for (int c = 0; c < columns.length; c++) {
                if (columns[c] >= projection.width()) {
                    cells[c] = projection.constants()[columns[c] - projection.width()];
                    continue;
                }
                long head = words[at++];
                if ((head & (0xffL << 56)) == LEVEL) {
                    cells[c] = new RowSink.Bin((int) head);
                } else if (head < LONG_CELL) {
                    cells[c] = text(decoder, at - 1, (int) (head >>> 56));
                } else {
                    cells[c] = text(decoder, at, (int) head);
                    at += ((int) head + 7) / 8;
                }
            }
            sink.row(cells, words[row + COUNT], words[row + LOCATION]);
        }
        Arrays.fill(slots, 0);
        used = 1;
        rows = 0;
    }

    private int write(byte[] bytes, int from, int to, boolean mayBin, int at) {
        int length = to - from;
        if (at + length / 8 + 4 + CELLS > words.length) {
            words = Arrays.copyOf(words, 2 * (at + length / 8 + 4 + CELLS));
        }
        int level = mayBin ? level(bytes, from, to) : -1;
        if (level >= 0) {
            words[at] = LEVEL | level;
            return at + 1;
        }
        if (length < Long.BYTES) {
            words[at] = (Tokenizer.longAt(bytes, from) & ((1L << (8 * length)) - 1)) | (long) length << 56;
            return at + 1;
        }
        int end = at;
        words[end++] = LONG_CELL | length;
        for (int i = from; i < to; i += Long.BYTES) {
            words[end++] = Tokenizer.longAt(bytes, i) & (-1L >>> (8 * Math.max(0, i + Long.BYTES - to)));
        }
        return end;
    }

    /**
     * The level of a plain number, or -1. Up to 15 digits, one division gives the nearest double (Clinger 1990).
     * With more, the number lies between two such doubles, and has a level here only if they agree.
     */
    private int level(byte[] bytes, int from, int to) {
        boolean negative = bytes[from] == '-';
        long significand = 0;
        int digits = 0;
        int beforeMark = -1;
        for (int at = negative ? from + 1 : from; at < to; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                significand = digits++ < EXACT_DIGITS ? 10 * significand + digit : significand;
            } else if (bytes[at] == decimalMark && beforeMark < 0) {
                beforeMark = digits;
            } else {
                return -1;
            }
        }
        int decimals = Math.min(digits, EXACT_DIGITS) - (beforeMark < 0 ? digits : beforeMark);
        if (cuts == null || digits == 0 || decimals < 0) {
            return -1;
        }
        double divisor = negative ? -POWERS_OF_TEN[decimals] : POWERS_OF_TEN[decimals];
        double number = (double) significand / divisor + 0.0;
        int level = cuts.levelOf(number);
        if (digits > EXACT_DIGITS
                && (projection.missing().length > 0 || cuts.levelOf((significand + 1.0) / divisor) != level)) {
            return -1;
        }
        return projection.missing().length > 0 && Arrays.binarySearch(projection.missing(), number) >= 0 ? -1 : level;
    }

    private boolean equalsStoredRow(int row, int end) {
        for (int added = used + CELLS, stored = row + CELLS; added < end; added++, stored++) {
            if (words[added] != words[stored]) {
                return false;
            }
        }
        return true;
    }

    private String text(Decoder decoder, int at, int length) throws CharacterCodingException {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (words[at + i / 8] >>> (8 * (i % 8)));
        }
        return decoder.decode(bytes, 0, length);
    }

    private int firstSlot(long hash) {
        return (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1L));
    }

    private void grow() {
        int[] oldSlots = slots;
        long[] oldHashes = hashes;
        slots = new int[2 * oldSlots.length];
        hashes = new long[slots.length];
        for (int old = 0; old < oldSlots.length; old++) {
            if (oldSlots[old] != 0) {
                int slot = firstSlot(oldHashes[old]);
                while (slots[slot] != 0) {
                    slot = (slot + 1) & (slots.length - 1);
                }
                slots[slot] = oldSlots[old];
                hashes[slot] = oldHashes[old];
            }
        }
    }
}
