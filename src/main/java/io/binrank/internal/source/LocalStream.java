package io.binrank.internal.source;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.apache.hadoop.fs.FSInputStream;

/** A local file as a stream that can seek. Unlike Hadoop's, it opens any name, and loads no settings. */
final class LocalStream extends FSInputStream {
    private static final int MOST_AT_ONCE = 1 << 18;

    private final FileChannel channel;

    LocalStream(URI uri) throws IOException {
        channel = FileChannel.open(Locations.local(uri));
    }

    @Override
    public void seek(long position) throws IOException {
        channel.position(position);
    }

    @Override
    public long getPos() throws IOException {
        return channel.position();
    }

    @Override
    public boolean seekToNewSource(long position) {
        return false;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        return length == 0 ? 0 : channel.read(ByteBuffer.wrap(bytes, from, Math.min(length, MOST_AT_ONCE)));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
