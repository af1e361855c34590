package io.binrank.internal.source.file;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;

/** Hadoop's framing of LZ4 and Snappy. A block is its unpacked length and then its chunks, each after its packed length. */
final class HadoopBlocks extends InputStream {
    private static final int LARGEST = 64 << 20;

    /** Unpacks one chunk into an array, and returns its length. */
    @FunctionalInterface
    interface Codec {
        int unpack(byte[] chunk, byte[] into, int at) throws IOException;
    }

    private final PushbackInputStream stored;
    private final Codec codec;
    private ByteArrayInputStream block = new ByteArrayInputStream(new byte[0]);

    HadoopBlocks(InputStream stored, Codec codec) {
        this.stored = new PushbackInputStream(stored);
        this.codec = codec;
    }

    @Override
    public int read() throws IOException {
        return fill().read();
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        return fill().read(bytes, from, length);
    }

    @Override
    public void close() throws IOException {
        stored.close();
    }

    private InputStream fill() throws IOException {
        while (block.available() == 0) {
            int next = stored.read();
            if (next < 0) {
                break;
            }
            stored.unread(next);
            byte[] bytes = allocate();
            for (int at = 0; at < bytes.length; ) {
                byte[] chunk = allocate();
                new DataInputStream(stored).readFully(chunk);
                at += codec.unpack(chunk, bytes, at);
            }
            block = new ByteArrayInputStream(bytes);
        }
        return block;
    }

    /** Reads a length, and allocates an array of it. */
    private byte[] allocate() throws IOException {
        int length = new DataInputStream(stored).readInt();
        if (length < 0 || length > LARGEST) {
            throw new IOException("it is not compressed as its extension says");
        }
        return new byte[length];
    }
}
