package io.binrank.internal.source.binary;

import io.binrank.internal.Limits;
import io.binrank.internal.source.text.Decoder;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A SAS transport file of version 5 or 8 (SAS technical note TS-140): 80-byte header records, a descriptor for each
 * variable, then rows of fixed width, padded with spaces to a whole record. Numbers are IBM hexadecimal floats.
 */
final class Xport implements SasFile.DataSet {
    private static final int RECORD = 80;
    private static final String HEADER = "HEADER RECORD*******";

    private record Variable(String name, boolean numeric, int length, int offset) {}

    private final PushbackInputStream stream;
    private final Decoder decoder;
    private final List<Variable> variables = new ArrayList<>();
    private int rowLength;
    private long bytesRead;

    Xport(InputStream input, @Nullable String encoding) throws IOException {
        stream = new PushbackInputStream(input, 2 * RECORD);
        decoder = new Decoder(encoding == null ? StandardCharsets.UTF_8 : Charset.forName(encoding), encoding == null);
        String member = skipTo("MEMB");
        int descriptorLength = Integer.parseInt(member.substring(74, 78));
        int count = Integer.parseInt(skipTo("NAM").substring(48, 58).trim());
        if (descriptorLength < 88 || count < 1 || count > Limits.COLUMNS) {
            throw new IOException("its header is damaged");
        }
        for (int i = 0; i < count; i++) {
            ByteBuffer descriptor = ByteBuffer.wrap(read(descriptorLength));
            String name = member.contains("MEMBV8") ? text(descriptor.array(), 88, 32) : "";
            Variable variable = new Variable(
                    name.isEmpty() ? text(descriptor.array(), 8, 8) : name,
                    descriptor.getShort(0) == 1,
                    descriptor.getShort(4),
                    rowLength);
            variables.add(variable);
            rowLength += variable.length;
            if (variable.length < 1 || (variable.numeric && variable.length > 8) || rowLength > Limits.ROW_BYTES) {
                throw new IOException("its header is damaged");
            }
        }
        read(Math.floorMod(-count * descriptorLength, RECORD));
        skipTo("OBS");
    }

    @Override
    public List<String> names() {
        return variables.stream().map(Variable::name).toList();
    }

    @Override
    public @Nullable Object @Nullable [] next() throws IOException {
        if (isAtEnd()) {
            return null;
        }
        byte[] row = read(rowLength);
        bytesRead += rowLength;
        Object[] cells = new Object[variables.size()];
        for (int i = 0; i < cells.length; i++) {
            Variable variable = variables.get(i);
            cells[i] = variable.numeric
                    ? ibmFloat(row, variable.offset, variable.length)
                    : text(row, variable.offset, variable.length);
        }
        return cells;
    }

    /** The file has no count of rows. They end where only spaces are left of the last record. */
    private boolean isAtEnd() throws IOException {
        int padding = Math.floorMod(-bytesRead, RECORD);
        byte[] ahead = stream.readNBytes(padding + HEADER.length());
        stream.unread(ahead);
        if (ahead.length < padding) {
            throw new EOFException();
        }
        for (int i = 0; i < padding; i++) {
            if (ahead[i] != ' ' && ahead[i] != 0) {
                return false;
            }
        }
        if (new String(ahead, padding, ahead.length - padding, StandardCharsets.ISO_8859_1).equals(HEADER)) {
            throw new IOException("it holds more than one data set, and binrank reads one from a file");
        }
        // Zeros can be data, so they pad only where no whole row fits.
        return ahead.length == padding && (padding < rowLength || ahead[0] == ' ');
    }

    /** Decodes an IBM float. One of under 8 bytes is truncated, so it is read as the shortest decimal that is stored so. */
    static double ibmFloat(byte[] row, int offset, int length) {
        long fraction = 0;
        for (int i = 1; i < length; i++) {
            fraction = fraction << 8 | (row[offset + i] & 0xff);
        }
        if (fraction == 0) {
            // The first byte is then 0 for zero, and otherwise the letter or dot of a missing value.
            return (row[offset] & 0x7f) == 0 ? 0 : Double.NaN;
        }
        int exponent = 4 * ((row[offset] & 0x7f) - 64) - 8 * (length - 1);
        double value = Math.scalb((double) fraction, exponent);
        for (int digits = 1; length < 8 && digits < 16 && value != Math.rint(value); digits++) {
            double candidate =
                    new BigDecimal(value).round(new MathContext(digits)).doubleValue();
            if (candidate >= value && candidate < Math.scalb(fraction + 1.0, exponent)) {
                value = candidate;
                break;
            }
        }
        return row[offset] < 0 ? -value : value;
    }

    private String text(byte[] bytes, int offset, int length) throws CharacterCodingException {
        return decoder.decode(bytes, offset, offset + length).trim();
    }

    private String skipTo(String kind) throws IOException {
        while (true) {
            String record = new String(read(RECORD), StandardCharsets.ISO_8859_1);
            if (record.startsWith(HEADER + kind)) {
                return record;
            }
        }
    }

    private byte[] read(int length) throws IOException {
        byte[] bytes = stream.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return bytes;
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
