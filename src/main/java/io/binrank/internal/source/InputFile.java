package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/**
 * One file of the input.
 *
 * @param name what to call it in a message
 * @param root the file or folder, as given, that it was found under
 * @param partitions the columns that folders named {@code column=value} give it, outermost first
 */
@Internal
public record InputFile(URI uri, String name, URI root, long length, Map<String, String> partitions)
        implements Serializable {
    private static final String HADOOP_CODECS = "bz2|deflate|lz4|snappy|zst";

    /** The file system of a path. Local checksum files are ignored, since editing a file leaves them stale. */
    public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
        URI location = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(hadoop) : path.toUri();
        if ("file".equals(location.getScheme())) {
            // Hadoop's own lookup would first log the user in, which takes longer than testing a small table.
            FileSystem local = new RawLocalFileSystem();
            local.initialize(local.getUri(), hadoop);
            return local;
        }
        return path.getFileSystem(hadoop);
    }

    /** The bytes as they are stored, from an offset on. */
    public InputStream open(Configuration hadoop, long offset) throws IOException {
        Path path = new Path(uri);
        FSDataInputStream stream = fileSystem(path, hadoop).open(path);
        stream.seek(offset);
        return stream;
    }

    /** Whether the file is compressed as a whole. Gzip is known by its first bytes, and the others by extension. */
    public boolean isCompressed(Configuration hadoop) throws IOException {
        try (InputStream stream = open(hadoop, 0)) {
            return hasHadoopCodec() || (stream.read() == 0x1f && stream.read() == 0x8b);
        }
    }

    /** The content, unpacked if the file is compressed. */
    public InputStream content(Configuration hadoop) throws IOException {
        if (!isCompressed(hadoop)) {
            return open(hadoop, 0);
        }
        CompressionCodec codec = hasHadoopCodec() ? new CompressionCodecFactory(hadoop).getCodec(new Path(uri)) : null;
        InputStream stored = new BufferedInputStream(open(hadoop, 0), 1 << 16);
        // The JDK's gzip reader can silently stop after the first member of a concatenated file. This one cannot.
        return codec != null
                ? codec.createInputStream(stored)
                : GzipCompressorInputStream.builder()
                        .setInputStream(stored)
                        .setDecompressConcatenated(true)
                        .get();
    }

    /** The error for a failure to read the file. */
    public InputException unreadable(Exception cause) {
        return cause instanceof EOFException
                ? InputException.of("%s ends too soon: it is truncated. Copy or export it again.", name)
                : InputException.of(
                        "%s cannot be read: %s. Check that it is whole and readable, and its {input-format}.",
                        name, cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage());
    }

    /** The name without an extension such as {@code .gz}. */
    String uncompressedName() {
        return name.replaceFirst("(?i)\\.(gz|" + HADOOP_CODECS + ")$", "");
    }

    private boolean hasHadoopCodec() {
        return name.matches("(?i).*\\.(" + HADOOP_CODECS + ")");
    }
}
