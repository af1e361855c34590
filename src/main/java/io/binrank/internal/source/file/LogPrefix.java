package io.binrank.internal.source.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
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

    /** A stream of the prefix, which checks each block that it reads from the file as it is now. */
    FSInputStream within(FSDataInputStream stored, InputFile file) {
        RandomAccessStream.Content checked = new RandomAccessStream.Content() {
            private byte[] block = {};
            private long blockStart = -1;

            @Override
            public int read(ByteBuffer into, long position) throws IOException {
                long start = position - position % BLOCK;
                if (position < length && blockStart != start) {
                    block = block(stored, start, length);
                    if (checksum(block) != checksums.get((int) (position / BLOCK))) {
                        throw InputFile.changed(file.name());
                    }
                    blockStart = start;
                }
                return position < length ? RandomAccessStream.read(block, into, position - start) : -1;
            }
        };
        return new RandomAccessStream(checked, stored);
    }
}
