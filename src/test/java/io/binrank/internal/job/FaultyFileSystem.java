package io.binrank.internal.job;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.function.IORunnable;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme {@code faulty}. Like an object store it is not taken to rename atomically, and it fails when told to. */
public final class FaultyFileSystem extends RawLocalFileSystem {
    static final String FLAGS = "--conf spark.hadoop.fs.faulty.impl=" + FaultyFileSystem.class.getName()
            + " --conf spark.hadoop.fs.faulty.impl.disable.cache=true --conf spark.hadoop.faulty.at=";

    /** How often any file has been opened. */
    static final AtomicInteger OPENINGS = new AtomicInteger();

    /** The threads that have opened a file of each name. */
    static final Map<String, Set<String>> OPENERS = new ConcurrentHashMap<>();

    /** What happens to the files just before the opening of each number. */
    static final Map<Integer, IORunnable> BEFORE_OPENING = new ConcurrentHashMap<>();

    @Override
    public FSDataInputStream open(Path path, int buffer) throws IOException {
        IORunnable event = BEFORE_OPENING.remove(OPENINGS.incrementAndGet());
        if (event != null) {
            event.run();
        }
        OPENERS.computeIfAbsent(path.getName(), name -> ConcurrentHashMap.newKeySet())
                .add(Thread.currentThread().getName());
        return super.open(path, buffer);
    }

    @Override
    public URI getUri() {
        return URI.create("faulty:///");
    }

    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            boolean overwrite,
            int buffer,
            short copies,
            long block,
            Progressable progress)
            throws IOException {
        // Each step fails once, as a store does that then recovers.
        fail((path.getParent().getName().equals("out") ? "publishing-" : "") + path.getName());
        return super.create(path, permission, overwrite, buffer, copies, block, progress);
    }

    @Override
    public FSDataOutputStream create(
            Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        return create(path, FsPermission.getFileDefault(), overwrite, buffer, copies, block, progress);
    }

    private void fail(String step) throws IOException {
        String at = getConf().get("faulty.at");
        if (at.equals(step)) {
            getConf().set("faulty.at", "never");
            throw new IOException("No space left on device");
        }
    }
}
