package io.binrank.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.binrank.Internal;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;

/**
 * The whole lines that a growing text file had at one moment, with a CRC of each block. Every read checks its block, on any thread or executor, so
 * all passes see the same bytes whatever is written meanwhile.
 */
@Internal
public record LogPrefix(long length, List<Integer> checksums) implements Serializable {
    private static final int BLOCK = 1 << 20;

    /** The prefix of a file up to its last line end. It is empty for a file that cannot be cut at a line: one that is compressed, binary or in UTF-16. */
    public static Optional<LogPrefix> of(InputFile file, Configuration hadoop) throws IOException {
        if (!FileFormat.of(file, hadoop).hasLines() || file.isCompressed(hadoop)) {
            return Optional.empty();
        }
        try (FSDataInputStream stream = file.open(hadoop, Math.max(0, file.length() - BLOCK))) {
            long start = stream.getPos();
            String tail = new String(stream.readNBytes((int) (file.length() - start)), ISO_8859_1);
            if (tail.indexOf('\n') < 0 || tail.indexOf(0) >= 0) {
                return Optional.empty();
            }
            long length = start + tail.lastIndexOf('\n') + 1;
            List<Integer> checksums = new ArrayList<>();
            for (long from = 0; from < length; from += BLOCK) {
                checksums.add(checksum(block(stream, from, length)));
            }
            return Optional.of(new LogPrefix(length, List.copyOf(checksums)));
        }
    }

    private static byte[] block(FSDataInputStream stream, long from, long end) throws IOException {
        stream.seek(from);
        return stream.readNBytes((int) Math.min(BLOCK, end - from));
    }

    private static int checksum(byte[] block) {
        CRC32C crc = new CRC32C();
        crc.update(block);
        return (int) crc.getValue();
    }

    /** The prefix, from a stream of the file as it is now. */
    FSInputStream within(FSDataInputStream stored, InputFile file) {
        return new FSInputStream() {
            private byte[] block = {};
            private long blockStart = -1;
            private long position;

            @Override
            public int read(byte[] into, int from, int wanted) throws IOException {
                if (position >= length) {
                    return wanted == 0 ? 0 : -1;
                }
                int offset = (int) (position % BLOCK);
                if (blockStart != position - offset) {
                    block = block(stored, position - offset, length);
                    if (checksum(block) != checksums.get((int) (position / BLOCK))) {
                        throw InputFile.changed(file.name());
                    }
                    blockStart = position - offset;
                }
                int taken = Math.min(wanted, block.length - offset);
                System.arraycopy(block, offset, into, from, taken);
                position += taken;
                return taken;
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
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
            public void close() throws IOException {
                stored.close();
            }
        };
    }
}
