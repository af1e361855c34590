package io.binrank.internal.source.dataset;

import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** The ways in which SAS compresses a row. */
enum SasCompression {
    NONE,
    /** Run-length encoding: {@code COMPRESS=CHAR}. */
    CHAR,
    /** Ross Data Compression: {@code COMPRESS=BINARY}. */
    BINARY;

    /** Unpacks a row, which must fill the array exactly. */
    void unpack(ByteBuffer packed, byte[] row) throws IOException {
        ByteBuffer out = ByteBuffer.wrap(row);
        try {
            if (this == CHAR) {
                unpackRuns(packed, out, row);
            } else if (this == BINARY) {
                unpackRoss(packed, out, row);
            }
        } catch (BufferUnderflowException | BufferOverflowException | IndexOutOfBoundsException e) {
            throw BinaryInput.damaged("compressed rows");
        }
        if (out.hasRemaining()) {
            throw BinaryInput.damaged("compressed rows");
        }
    }

    /** Unpacks run-length encoding. The high four bits of a control byte say what to write, and the low four start the length. */
    private static void unpackRuns(ByteBuffer in, ByteBuffer out, byte[] row) throws IOException {
        while (in.hasRemaining()) {
            int control = next(in);
            int low = control & 15;
            switch (control >> 4) {
                case 0, 1 -> copy(in, out, row, control * 256 + next(in) + 64);
                case 2 -> copy(in, out, row, low + 96);
                case 4 -> repeat(out, low * 256 + next(in) + 18, next(in));
                case 5 -> repeat(out, low * 256 + next(in) + 17, '@');
                case 6 -> repeat(out, low * 256 + next(in) + 17, ' ');
                case 7 -> repeat(out, low * 256 + next(in) + 17, 0);
                case 8, 9, 10, 11 -> copy(in, out, row, control - 127);
                case 12 -> repeat(out, low + 3, next(in));
                case 13 -> repeat(out, low + 2, '@');
                case 14 -> repeat(out, low + 2, ' ');
                case 15 -> repeat(out, low + 2, 0);
                default -> throw BinaryInput.damaged("compressed rows");
            }
        }
    }

    /** Unpacks Ross Data Compression. A 16-bit word says which of the next items are plain bytes, and which are runs or back-references. */
    private static void unpackRoss(ByteBuffer in, ByteBuffer out, byte[] row) {
        while (in.remaining() > 2) {
            int commands = next(in) << 8 | next(in);
            for (int bit = 0x8000; bit > 0 && in.hasRemaining(); bit >>= 1) {
                int first = next(in);
                int low = first & 15;
                if ((commands & bit) == 0) {
                    out.put((byte) first);
                } else if (first >> 4 < 2) {
                    repeat(out, first >> 4 == 0 ? low + 3 : low + (next(in) << 4) + 19, next(in));
                } else {
                    int back = low + 3 + (next(in) << 4);
                    for (int left = first >> 4 == 2 ? next(in) + 16 : first >> 4; left > 0; left--) {
                        out.put(row[out.position() - back]);
                    }
                }
            }
        }
    }

    private static int next(ByteBuffer in) {
        return in.get() & 0xff;
    }

    private static void copy(ByteBuffer in, ByteBuffer out, byte[] row, int length) {
        in.get(row, out.position(), length);
        out.position(out.position() + length);
    }

    private static void repeat(ByteBuffer out, int times, int value) {
        for (int i = 0; i < times; i++) {
            out.put((byte) value);
        }
    }
}
