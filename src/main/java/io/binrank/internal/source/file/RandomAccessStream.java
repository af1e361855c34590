package io.binrank.internal.source.file;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;

/** A stream that can seek, over anything that can be read at a position: a local file, bytes in memory, or the checked blocks of a log. */
final class RandomAccessStream extends FSInputStream {
    private static final int MOST_AT_ONCE = 1 << 18;

    /** Reads bytes at a position into a buffer that has room, and returns their number, or -1 past the end. */
    @FunctionalInterface
    interface Content {
        int read(ByteBuffer into, long position) throws IOException;
    }

    private final Content content;
    private final Closeable owner;
    private long position;

    RandomAccessStream(Content content, Closeable owner) {
        this.content = content;
        this.owner = owner;
    }

    /** Opens a local file. Unlike Hadoop's stream, it takes any name and loads no settings. */
    static FSDataInputStream ofLocal(URI uri) throws IOException {
        FileChannel channel = FileChannel.open(Locations.local(uri));
        return new FSDataInputStream(new RandomAccessStream(channel::read, channel));
    }

    /** Reads an array as {@link Content#read} does. */
    static int read(byte[] bytes, ByteBuffer into, long position) {
        if (position >= bytes.length) {
            return -1;
        }
        int taken = Math.min(into.remaining(), bytes.length - (int) position);
        into.put(bytes, (int) position, taken);
        return taken;
    }

    @Override
    public void seek(long to) {
        position = to;
    }

    @Override
    public long getPos() {
        return position;
    }

    @Override
    public boolean seekToNewSource(long to) {
        return false;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        int taken =
                length == 0 ? 0 : content.read(ByteBuffer.wrap(bytes, from, Math.min(length, MOST_AT_ONCE)), position);
        position += Math.max(0, taken);
        return taken;
    }

    @Override
    public void close() throws IOException {
        owner.close();
    }
}
