package io.binrank.internal.source.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.internal.source.text.Decoder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Decodes text that is padded to a fixed width. */
final class FixedText {
    private final Charset charset;
    private final Decoder decoder;

    /** Without a character set, text is UTF-8 where it can be, and otherwise windows-1252. */
    FixedText(@Nullable Charset charset) {
        this.charset = charset == null ? UTF_8 : charset;
        decoder = new Decoder(this.charset, charset == null);
    }

    /** The text of a cell, up to any NUL. It fails on bytes that are not valid. */
    String cell(byte[] bytes, int from, int length) throws CharacterCodingException {
        int end = from;
        while (end < from + length && bytes[end] != 0) {
            end++;
        }
        return decoder.decode(bytes, from, end).strip();
    }

    /** A name or label. Programs cut these off inside a character, which must not make a file unreadable. */
    String name(byte[] bytes, int from, int length) {
        try {
            return cell(bytes, from, length);
        } catch (CharacterCodingException e) {
            return new String(bytes, from, length, charset)
                    .replaceFirst("(?s)\0.*", "")
                    .strip();
        }
    }

    String name(byte[] bytes) {
        return name(bytes, 0, bytes.length);
    }
}
