package io.binrank.internal.source.dataset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The pages of a .sas7bdat file, one at a time. The layout is that of Shotwell's "SAS7BDAT Database Binary Format". */
final class SasPages {
    private static final int FIXED_BYTES = 288;
    private static final byte ALIGNED = 0x33;
    private static final int MOST_PAGE_BYTES = 16 << 20;

    /** The bits of a page's type, for an index page, a page of rows, a page of rows and metadata, and a page with deleted rows. */
    private static final int INDEX = 0x8000;

    private static final int DATA = 0x100;
    private static final int MIXED = 0x200;
    private static final int WITH_DELETED = 0x80;

    /**
     * A part of a page that holds metadata, or one row of a compressed file.
     *
     * @param storage 1 is set if it is dead, and 4 if it is compressed
     */
    record Subheader(int at, int length, int storage, int type) {
        boolean isCompressed() {
            return (storage & 4) != 0;
        }
    }

    /** The bytes of an offset or a count: 4 or 8. */
    final int word;

    final int encoding;
    final byte[] bytes;
    final ByteBuffer page;

    private final BinaryInput input;
    private final boolean byStatTransfer;
    private long pagesLeft;

    SasPages(BinaryInput input) throws IOException {
        this.input = input;
        byte[] start = input.bytes(FIXED_BYTES);
        if (!Arrays.equals(start, 12, 16, new byte[] {(byte) 0xc2, (byte) 0xea, (byte) 0x81, 0x60}, 0, 4)) {
            throw new IOException("it is no SAS data set");
        }
        ByteBuffer header =
                ByteBuffer.wrap(start).order(start[37] == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        word = start[32] == ALIGNED ? 8 : 4;
        encoding = start[70] & 0xff;
        int sizes = start[35] == ALIGNED ? 200 : 196;
        bytes = new byte[BinaryInput.checked(header.getInt(sizes + 4), 256, MOST_PAGE_BYTES)];
        page = ByteBuffer.wrap(bytes).order(header.order());
        pagesLeft = BinaryInput.unsigned(header, sizes + 8, word);
        byStatTransfer = new String(start, sizes + 16 + word, 8, ISO_8859_1).matches("\\d\\.0000M0");
        input.pass(header.getInt(sizes) - FIXED_BYTES);
    }

    /** Moves to the next page that may hold metadata or rows. */
    boolean next() throws IOException {
        while (pagesLeft-- > 0) {
            if (!input.fill(bytes)) {
                throw new EOFException();
            }
            if ((type() & INDEX) == 0) {
                return true;
            }
        }
        return false;
    }

    long word(int at) {
        return BinaryInput.unsigned(page, at, word);
    }

    int unsignedShort(int at) {
        return page.getShort(at) & 0xffff;
    }

    /** The subheaders that are not deleted. */
    List<Subheader> subheaders() throws IOException {
        List<Subheader> alive = new ArrayList<>();
        for (int i = 0; i < subheaderCount(); i++) {
            int pointer = pointer(i);
            int storage = page.get(pointer + 2 * word);
            if (word(pointer + word) != 0 && (storage & 1) == 0) {
                int at = BinaryInput.checked(word(pointer), 0, bytes.length);
                int length = BinaryInput.checked(word(pointer + word), 1, bytes.length - at);
                alive.add(new Subheader(at, length, storage, page.get(pointer + 2 * word + 1)));
            }
        }
        return alive;
    }

    /** The rows that lie one after the other on this page, deleted ones too. */
    int blockRows() {
        return (type() & (DATA | MIXED)) == 0 ? 0 : unsignedShort(4 * word + 2) - subheaderCount();
    }

    /** The offset of the page's block of rows. SAS aligns it on eight bytes, and Stat/Transfer only where it has left padding. */
    int blockStart() {
        int start = pointer(subheaderCount());
        boolean padded =
                start % 8 != 0 && (!byStatTransfer || page.getInt(start) == 0 || page.getInt(start) == 0x20202020);
        return padded ? start + 4 : start;
    }

    /** Whether a row of the block is deleted. A bit for each follows the rows and the unused space. */
    boolean isDeleted(int row, int rowLength) throws IOException {
        if ((type() & WITH_DELETED) == 0) {
            return false;
        }
        long at = blockStart() + (long) blockRows() * rowLength + word(3 * word) + row / 8;
        return (bytes[BinaryInput.checked(at, 0, bytes.length - 1)] & (0x80 >> row % 8)) != 0;
    }

    private int type() {
        return unsignedShort(4 * word);
    }

    private int subheaderCount() {
        return (type() & DATA) != 0 ? 0 : unsignedShort(4 * word + 4);
    }

    private int pointer(int index) {
        return 4 * word + 8 + 3 * word * index;
    }
}
