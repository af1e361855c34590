package io.binrank.internal.source.file;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;

/** Unpacks Zstandard frames, and fails unless the last is whole. The library's own stream ends quietly inside any frame but the first. */
final class ZstandardFrames extends InputStream {
    private static final int BUFFER_BYTES = 1 << 17;

    private final ReadableByteChannel stored;
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();
    private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
    private final ByteBuffer unpacked = ByteBuffer.allocateDirect(BUFFER_BYTES).limit(0);
    private boolean betweenFrames = true;

    ZstandardFrames(InputStream stored) {
        this.stored = Channels.newChannel(stored);
    }

    @Override
    public int read() throws IOException {
        return fill() ? Byte.toUnsignedInt(unpacked.get()) : -1;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        if (length > 0 && !fill()) {
            return -1;
        }
        int count = Math.min(length, unpacked.remaining());
        unpacked.get(bytes, from, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        context.close();
        stored.close();
    }

    /** Whether there are more bytes. */
    private boolean fill() throws IOException {
        while (!unpacked.hasRemaining()) {
            boolean ended = false;
            if (!packed.hasRemaining()) {
                ended = stored.read(packed.clear()) < 0;
                packed.flip();
            }
            if (ended && betweenFrames) {
                return false;
            }
            betweenFrames = context.decompressDirectByteBufferStream(unpacked.clear(), packed);
            if (!unpacked.flip().hasRemaining() && ended && !betweenFrames) {
                throw new EOFException();
            }
        }
        return true;
    }
}
