package io.binrank.internal.source.text;

import io.binrank.InputException;
import io.binrank.internal.source.file.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of a text file.
 *
 * @param bomLength the length of its byte-order mark
 * @param guessed whether nothing declared it
 */
record Encoding(String name, int bomLength, boolean guessed) implements Serializable {
    /** Detects a file's encoding. A byte-order mark overrides the declared encoding, which may be meant for other files of the input. */
    static Encoding detect(InputFile file, Configuration hadoop, @Nullable String declared) throws IOException {
        byte[] head;
        try (InputStream stream = file.content(hadoop)) {
            head = stream.readNBytes(512);
        }
        for (String name : new String[] {"UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE"}) {
            byte[] bom = "\ufeff".getBytes(Charset.forName(name));
            if (head.length >= bom.length && Arrays.equals(head, 0, bom.length, bom, 0, bom.length)) {
                return new Encoding(name, bom.length, false);
            }
        }
        int even = (int) zeroBytes(head, 0);
        int odd = (int) zeroBytes(head, 1);
        // Text has its zero bytes nearly all on one side, which other binary formats do not.
        String utf16 =
                odd > head.length / 8 + 4 * even ? "UTF-16LE" : even > head.length / 8 + 4 * odd ? "UTF-16BE" : null;
        if (declared != null) {
            Charset charset = Decoder.charset(declared);
            return new Encoding(
                    utf16 != null && charset.equals(StandardCharsets.UTF_16) ? utf16 : charset.name(), 0, false);
        }
        String start = new String(head, utf16 == null ? StandardCharsets.ISO_8859_1 : Charset.forName(utf16));
        if ((utf16 == null && even + odd > 2)
                || start.chars().filter(c -> c < '\t').count() > 2 + start.length() / 32) {
            throw InputException.of(
                    "%s is a binary file of no format that binrank knows. Save it as CSV or Parquet, or name a Spark source with {input-format}.",
                    file.name());
        }
        return new Encoding(utf16 != null ? utf16 : "UTF-8", 0, true);
    }

    private static long zeroBytes(byte[] head, int parity) {
        return IntStream.range(0, head.length)
                .filter(i -> i % 2 == parity && head[i] == 0)
                .count();
    }

    /** Whether delimiters, quotes and line ends are the ASCII bytes, and no other character contains those bytes. */
    boolean isAsciiCompatible() {
        Charset charset = Charset.forName(name);
        return charset.equals(StandardCharsets.UTF_8)
                || (charset.canEncode()
                        && charset.newEncoder().maxBytesPerChar() == 1
                        && Arrays.equals(",\"\n".getBytes(charset), ",\"\n".getBytes(StandardCharsets.US_ASCII)));
    }

    /** The text from after its byte-order mark, as bytes that a {@link Tokenizer} can divide. */
    InputStream open(InputFile file, Configuration hadoop) throws IOException {
        return isAsciiCompatible() ? afterBom(file, hadoop) : openAsUtf8(file, hadoop);
    }

    /** The text from after its byte-order mark, in UTF-8. */
    InputStream openAsUtf8(InputFile file, Configuration hadoop) throws IOException {
        return name.equals("UTF-8")
                ? afterBom(file, hadoop)
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(
                                afterBom(file, hadoop), Charset.forName(name).newDecoder()))
                        .setCharset(StandardCharsets.UTF_8)
                        .get();
    }

    private InputStream afterBom(InputFile file, Configuration hadoop) throws IOException {
        InputStream content = file.content(hadoop);
        content.skipNBytes(bomLength);
        return content;
    }

    Decoder decoder() {
        return new Decoder(isAsciiCompatible() ? Charset.forName(name) : StandardCharsets.UTF_8, guessed);
    }

    InputException decodingError(InputFile file) {
        return InputException.of(
                "%s is not valid %s text, or is cut off inside a character. Name its encoding with {encoding}.",
                file.name(), guessed && name.equals("UTF-8") ? "UTF-8 or windows-1252" : name);
    }
}
