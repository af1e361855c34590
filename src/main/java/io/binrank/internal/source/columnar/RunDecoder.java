package io.binrank.internal.source.columnar;

import io.binrank.internal.source.batch.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Decodes Parquet's hybrid of run lengths and bit packing, many numbers at a time. The library's decoder gives one at a time and
 * allocates for each run, which took half the time of a whole scan.
 */
final class RunDecoder {
    private final byte[] bytes;
    private final int end;
    private final int bitWidth;
    private final long mask;
    private int position;
    private long leftInRun;

    /** The place of the next packed number, in bits; negative in a run of one repeated number. */
    private long bit;

    private int repeated;

    /** Takes the next so many bytes of a stream. */
    RunDecoder(int bitWidth, InputStream stream, int length) throws IOException {
        if (bitWidth > Integer.SIZE || length < 0 || length > stream.available()) {
            throw new IOException("a page is damaged");
        }
        this.bitWidth = bitWidth;
        mask = (1L << bitWidth) - 1;
        bytes = new byte[length + Long.BYTES];
        end = stream.readNBytes(bytes, 0, length);
    }

    void read(int[] into, int count) throws IOException {
        for (int at = 0; at < count; ) {
            while (leftInRun == 0) {
                startRun();
            }
            int to = at + (int) Math.min(count - at, leftInRun);
            if (bit < 0) {
                Arrays.fill(into, at, to, repeated);
            } else {
                unpack(into, at, to);
            }
            leftInRun -= to - at;
            at = to;
        }
    }

    private void unpack(int[] into, int from, int to) throws IOException {
        long next = bit;
        bit += (long) (to - from) * bitWidth;
        if (bit > (long) Byte.SIZE * end) {
            throw new EOFException();
        }
        for (int i = from; i < to; i++, next += bitWidth) {
            into[i] = (int) ((Words.at(bytes, (int) (next >>> 3)) >>> (next & 7)) & mask);
        }
    }

    private void startRun() throws IOException {
        long header = 0;
        for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
            if (position >= end || shift > Integer.SIZE) {
                throw new EOFException();
            }
            part = Byte.toUnsignedInt(bytes[position++]);
            header |= (part & 0x7fL) << shift;
        }
        if ((header & 1) == 0) {
            leftInRun = header >>> 1;
            bit = -1;
            repeated = (int) (Words.at(bytes, position) & mask);
            position += (bitWidth + 7) / Byte.SIZE;
        } else {
            leftInRun = (header >>> 1) * Byte.SIZE;
            bit = (long) Byte.SIZE * position;
            position = (int) Math.min(end, position + (header >>> 1) * bitWidth);
        }
    }
}
