package io.binrank.internal.source.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.io.IOUtils;

/** A stream of numbers in either byte order. No length that a file states is trusted with more memory than the limits allow. */
final class BinaryInput extends BufferedInputStream {
    /** The most that the names and labels of one file may take. */
    static final int MOST_METADATA_BYTES = 64 << 20;

    /** Opens the same file once more, from its start. */
    @FunctionalInterface
    interface Source {
        BinaryInput open() throws IOException;
    }

    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long position;

    BinaryInput(InputStream stream) {
        super(stream, 1 << 16);
    }

    static IOException damaged(String part) {
        return new IOException("its " + part + " cannot be understood, so the file seems damaged");
    }

    /** A size that the file states, if it is within these bounds. */
    static int checked(long size, int least, int most) throws IOException {
        if (size < least || size > most) {
            throw new IOException("it states a size of " + size + ", which is damaged or past the limit of " + most);
        }
        return (int) size;
    }

    ByteOrder order() {
        return order;
    }

    void order(ByteOrder next) {
        order = next;
    }

    /** The number of bytes consumed by this class's own methods; plain reads are not counted. */
    long position() {
        return position;
    }

    byte[] bytes(long length) throws IOException {
        byte[] bytes = readNBytes(checked(length, 0, MOST_METADATA_BYTES));
        if (bytes.length < length) {
            throw new EOFException();
        }
        position += length;
        return bytes;
    }

    /** Fills an array. It returns false at the very end of the stream, and fails if that comes part of the way. */
    boolean fill(byte[] bytes) throws IOException {
        int read = readNBytes(bytes, 0, bytes.length);
        if (read > 0 && read < bytes.length) {
            throw new EOFException();
        }
        position += read;
        return read == bytes.length;
    }

    ByteBuffer buffer(long length) throws IOException {
        return ByteBuffer.wrap(bytes(length)).order(order);
    }

    int int32() throws IOException {
        return buffer(4).getInt();
    }

    /** An unsigned number of 1, 2, 4 or 8 bytes. */
    long unsigned(int length) throws IOException {
        return unsigned(buffer(length), 0, length);
    }

    /** An unsigned number of up to 8 bytes, in the buffer's order. */
    static long unsigned(ByteBuffer buffer, int at, int length) {
        long number = 0;
        for (int i = 0; i < length; i++) {
            number = number << 8
                    | (buffer.get(at + (buffer.order() == ByteOrder.BIG_ENDIAN ? i : length - 1 - i)) & 0xff);
        }
        return number;
    }

    String ascii(int length) throws IOException {
        return new String(bytes(length), ISO_8859_1);
    }

    /** Skips bytes by reading them, since a file system may silently skip past the end. */
    void pass(long length) throws IOException {
        if (length < 0) {
            throw damaged("header");
        }
        if (IOUtils.skip(this, length) < length) {
            throw new EOFException();
        }
        position += length;
    }
}
