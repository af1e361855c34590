package io.binrank.internal.source.text;

import io.binrank.Internal;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.file.InputFile;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The lines of a text file, unpacked and decoded by the same rules as delimited text. */
@Internal
public final class TextLines implements Closeable {
    private final BufferedReader bytes;
    private final Decoder decoder;

    /** Opens the file at its first line. */
    public TextLines(InputFile file, Configuration hadoop, ReadOptions options) throws IOException {
        Encoding encoding = Encoding.detect(file, hadoop, options.encoding());
        decoder = encoding.decoder();
        bytes = new BufferedReader(new InputStreamReader(encoding.open(file, hadoop), StandardCharsets.ISO_8859_1));
    }

    /** The next line without its line end, or null after the last. */
    public @Nullable String next() throws IOException {
        String line = bytes.readLine();
        return line == null ? null : decoder.decode(line.getBytes(StandardCharsets.ISO_8859_1), 0, line.length());
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
