package io.binrank.internal.source.dataset;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The content of zlib streams that follow one another for a known number of bytes. */
final class ZlibBlocks extends InputStream {
    private final BinaryInput stored;
    private final Inflater inflater = new Inflater();
    private ByteBuffer pending = ByteBuffer.allocate(0);
    private long bytesLeft;

    ZlibBlocks(BinaryInput stored, long length) {
        this.stored = stored;
        bytesLeft = length;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
        int read = 0;
        while (read == 0 && length > 0) {
            if (inflater.finished()) {
                inflater.reset();
            }
            if (!pending.hasRemaining() && bytesLeft > 0) {
                pending = stored.buffer(Math.min(bytesLeft, 1 << 16));
                bytesLeft -= pending.remaining();
            }
            if (!pending.hasRemaining() && inflater.getBytesRead() == 0) {
                return -1;
            }
            boolean starved = !pending.hasRemaining();
            inflater.setInput(pending);
            try {
                read = inflater.inflate(into, at, length);
            } catch (DataFormatException e) {
                throw BinaryInput.damaged("compressed cases");
            }
            if (inflater.needsDictionary() || (read == 0 && starved && !inflater.finished())) {
                throw BinaryInput.damaged("compressed cases");
            }
        }
        return read;
    }

    @Override
    public void close() throws IOException {
        inflater.end();
        stored.close();
    }
}
