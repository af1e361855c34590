package io.binrank.internal.source.file;

import io.binrank.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** A file that is fetched once and then read from memory, if it is small. On a remote store each opening costs a request or two. */
@Internal
public final class HeldFile {
    private static final int MOST_BYTES_OF_A_THREAD = 1 << 20;
    private static final ThreadLocal<Map<URI, HeldFile>> OF_THREAD = ThreadLocal.withInitial(Map::of);

    private final IOSupplier<FSDataInputStream> stored;

    /** The content, or null if the file is too large to keep. */
    private final byte @Nullable [] bytes;

    /** Fetches a file, and keeps it unless it has more than this many bytes. */
    public HeldFile(IOSupplier<FSDataInputStream> stored, int mostBytes) throws IOException {
        this.stored = stored;
        try (InputStream stream = stored.get()) {
            byte[] head = stream.readNBytes(mostBytes + 1);
            bytes = head.length > mostBytes ? null : head;
        }
    }

    /** Holds a small remote file while this thread works on it. Detecting a file's format, encoding and header opens it five times or more. */
    public static <T> T during(InputFile file, Configuration hadoop, Supplier<T> work) {
        if (Locations.isLocal(file.uri()) || file.length() > MOST_BYTES_OF_A_THREAD) {
            return work.get();
        }
        try {
            HeldFile held = new HeldFile(() -> file.open(hadoop, 0), MOST_BYTES_OF_A_THREAD);
            // A file that has grown past the limit since it was listed is read like any large file.
            OF_THREAD.set(held.bytes == null ? Map.of() : Map.of(file.uri(), held));
            return work.get();
        } catch (IOException e) {
            throw file.unreadable(e);
        } finally {
            OF_THREAD.remove();
        }
    }

    /** The file at a location, if this thread holds it. */
    static @Nullable HeldFile at(URI uri) {
        return OF_THREAD.get().get(uri);
    }

    /** Opens the file at its start: in memory if it was kept, and otherwise on its store. */
    public FSDataInputStream open() throws IOException {
        byte[] kept = bytes;
        return kept == null
                ? stored.get()
                : new FSDataInputStream(
                        new RandomAccessStream((into, at) -> RandomAccessStream.read(kept, into, at), () -> {}));
    }
}
