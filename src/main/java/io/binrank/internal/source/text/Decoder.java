package io.binrank.internal.source.text;

import io.binrank.InputException;
import io.binrank.Internal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes fields one at a time. An instance belongs to one thread. */
@Internal
public final class Decoder {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private final Charset charset;
    private final boolean guessed;
    private boolean usedFallback;

    /** If UTF-8 is only a guess, a field that is not UTF-8 is read as windows-1252, however late in the file. */
    public Decoder(Charset charset, boolean guessed) {
        this.charset = charset;
        this.guessed = guessed;
    }

    /** The character set that a user names. */
    public static Charset charset(String name) {
        try {
            return Charset.forName(
                    name.matches("(?i)utf-?8-(sig|bom)") ? "UTF-8" : name.replaceFirst("(?i)^latin-", "latin"));
        } catch (IllegalArgumentException e) {
            throw InputException.of("{encoding} %s is not known. Try UTF-8, UTF-16, windows-1252 or Shift_JIS.", name);
        }
    }

    boolean usedFallback() {
        return usedFallback;
    }

    /** The text of a range of bytes. No byte is ever replaced silently. */
    public String decode(byte[] bytes, int from, int to) throws CharacterCodingException {
        String text = new String(bytes, from, to - from, charset);
        if (text.indexOf('\ufffd') < 0) {
            return text;
        }
        try {
            return decodeStrictly(charset, ByteBuffer.wrap(bytes, from, to - from));
        } catch (CharacterCodingException e) {
            if (!guessed || !charset.equals(StandardCharsets.UTF_8)) {
                throw e;
            }
            usedFallback = true;
            return decodeStrictly(WINDOWS_1252, ByteBuffer.wrap(bytes, from, to - from));
        }
    }

    private static String decodeStrictly(Charset charset, ByteBuffer bytes) throws CharacterCodingException {
        return charset.newDecoder().decode(bytes).toString();
    }

    String[] row(Tokenizer tokens) throws CharacterCodingException {
        String[] cells = new String[tokens.fieldCount];
        for (int f = 0; f < cells.length; f++) {
            cells[f] = decode(tokens.bytes, tokens.starts[f], tokens.ends[f]);
        }
        return cells;
    }
}
