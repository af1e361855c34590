package io.binrank.internal.source.binary;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Patches the first pages of a .sas7bdat file for Parso. A block of column names states its size less a trailer. ReadStat
 * (R's haven, Python's pyreadstat) fills that trailer too, and Parso would cut the last names off.
 */
final class SasHeader {
    private static final int FIXED_BYTES = 288;
    private static final int MOST_BYTES = 16 << 20;
    private static final byte ALIGNED = 0x33;
    private static final int NAMES_SIGNATURE = 0xfffffffd;

    private SasHeader() {}

    /** The same bytes, except that each block of names on a leading page of metadata states its whole size. */
    @SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
    static InputStream patched(InputStream file) throws IOException {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        ByteBuffer header = read(file, FIXED_BYTES);
        start.writeBytes(header.array());
        boolean littleEndian = header.limit() == FIXED_BYTES && header.get(37) == 1;
        if (littleEndian) {
            int word = header.get(32) == ALIGNED ? 8 : 4;
            int sizes = header.get(35) == ALIGNED ? 200 : 196;
            start.writeBytes(read(file, header.getInt(sizes) - FIXED_BYTES).array());
            for (boolean metadata = true; metadata && start.size() < MOST_BYTES; ) {
                ByteBuffer page = read(file, header.getInt(sizes + 4));
                metadata = page.limit() > 5 * word + 4 && page.getShort(4 * word) == 0;
                if (metadata) {
                    patchNameBlocks(page, word);
                }
                start.writeBytes(page.array());
            }
        }
        return new SequenceInputStream(new ByteArrayInputStream(start.toByteArray()), file);
    }

    private static void patchNameBlocks(ByteBuffer page, int word) {
        for (int i = 0; i < page.getShort(4 * word + 4); i++) {
            int pointer = 4 * word + 8 + 3 * word * i;
            int length = page.getInt(pointer + word);
            int at = page.getInt(pointer);
            if (length > word + 2 && length <= Short.MAX_VALUE && page.getInt(at) == NAMES_SIGNATURE) {
                page.putShort(at + word, (short) (length - word));
            }
        }
    }

    private static ByteBuffer read(InputStream file, int bytes) throws IOException {
        if (bytes < 0 || bytes > MOST_BYTES) {
            throw new IOException("its header is damaged");
        }
        return ByteBuffer.wrap(file.readNBytes(bytes)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
