package io.binrank.internal.job.output;

import io.binrank.internal.source.Locations;
import io.binrank.internal.source.listing.FileListing;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes on an object store, where only single files are written in one step. {@code _SUCCESS} goes before any other file of a
 * folder changes, and comes back after the last. A copy of the old result is the rollback journal, and a {@link Lease} keeps other runs out.
 */
final class CopyingPublisher implements Publisher {
    /** Marks the journal as complete, also when it holds no result. */
    private static final String ROLLBACK = "_ROLLBACK";

    /** The files by which a folder is known as binrank's, and as unfinished, come first. */
    private static final Comparator<String> WRITING_ORDER = Comparator.<String, Boolean>comparing(
                    Destination.SUCCESS::equals)
            .thenComparing(name -> !name.equals(FileListing.MANIFEST))
            .thenComparing(name -> !name.endsWith("run.json"));

    private final Destination destination;
    private final FileSystem fileSystem;
    private final Path journal;

    CopyingPublisher(Destination destination) {
        this.destination = destination;
        fileSystem = destination.fileSystem();
        journal = destination.previous();
    }

    @Override
    public String recover() throws IOException {
        try (Lease lease = Lease.acquire(destination)) {
            settle(lease);
            return destination.existingRecord();
        }
    }

    @Override
    public void publish(Path staging, String replacedRecord) throws IOException {
        try (Lease lease = Lease.acquire(destination)) {
            settle(lease);
            if (!destination.existingRecord().equals(replacedRecord)) {
                throw destination.concurrentWrite();
            }
            try {
                mirror(destination.path(), journal, lease);
                lease.check();
                fileSystem.create(new Path(journal, ROLLBACK), true).close();
                mirror(staging, destination.path(), lease);
            } finally {
                settleIfPossible(lease);
            }
        }
    }

    /** Rolls an unfinished result back, and drops the journal. */
    private void settle(Lease lease) throws IOException {
        if (!fileSystem.exists(journal)) {
            return;
        }
        Path mark = new Path(journal, ROLLBACK);
        // Release 0.1.0 left the old result there without the mark.
        if (!destination.isWhole(destination.path()) && (fileSystem.exists(mark) || destination.isWhole(journal))) {
            mirror(journal, destination.path(), lease);
        }
        for (Path left : List.of(mark, new Path(journal, Destination.SUCCESS), journal)) {
            delete(left, lease);
        }
    }

    private void settleIfPossible(Lease lease) {
        try {
            settle(lease);
        } catch (IOException leftToTheNextRun) {
            // It must not hide how this run has ended.
        }
    }

    /** Gives a folder just the result files of another. Files that binrank does not write stay as they are. */
    private void mirror(Path from, Path to, Lease lease) throws IOException {
        List<String> wanted = resultFiles(from);
        delete(new Path(to, Destination.SUCCESS), lease);
        List<String> surplus = new ArrayList<>(resultFiles(to));
        surplus.removeAll(wanted);
        Collections.reverse(surplus);
        for (String name : wanted) {
            if (!name.equals(Destination.SUCCESS)) {
                copy(from, to, name, lease);
            }
        }
        for (String name : surplus) {
            delete(new Path(to, name), lease);
        }
        if (wanted.contains(Destination.SUCCESS)) {
            copy(from, to, Destination.SUCCESS, lease);
        } else if (fileSystem.exists(to) && fileSystem.listStatus(to).length == 0) {
            delete(to, lease);
        }
    }

    private List<String> resultFiles(Path folder) throws IOException {
        return !fileSystem.exists(folder)
                ? List.of()
                : Arrays.stream(fileSystem.listStatus(folder))
                        .map(file -> file.getPath().getName())
                        .filter(Destination::isResultFile)
                        .sorted(WRITING_ORDER)
                        .toList();
    }

    private void copy(Path from, Path to, String name, Lease lease) throws IOException {
        lease.check();
        try (InputStream in = fileSystem.open(new Path(from, name));
                OutputStream out = fileSystem.create(new Path(to, name), true)) {
            in.transferTo(out);
        }
    }

    private void delete(Path path, Lease lease) throws IOException {
        lease.check();
        if (!fileSystem.delete(path, true) && fileSystem.exists(path)) {
            throw new IOException(Locations.displayName(path) + " could not be deleted");
        }
    }
}
