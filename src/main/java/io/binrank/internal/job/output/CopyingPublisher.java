package io.binrank.internal.job.output;

import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.listing.FileListing;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes on an object store, where only single files are written in one step. {@code _SUCCESS} goes before any other file of a
 * folder changes, and comes back after the last. A copy of the old result is the rollback journal, and a {@link Lease} keeps other runs out.
 */
final class CopyingPublisher implements Publisher {
    /** Marks the journal as complete, even if it holds no result, and lists the incoming files that a rollback must remove. */
    private static final String ROLLBACK = "_ROLLBACK";

    /** The manifest and the run record are copied first, so that an unfinished folder is recognised as binrank's. {@code _SUCCESS} is last. */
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
                Predicate<String> oldFiles = destination.listedIn(destination.path(), Destination.SUCCESS);
                mirror(destination.path(), journal, name -> false, lease);
                lease.check();
                destination.writeList(new Path(journal, ROLLBACK), filesIn(staging));
                mirror(staging, destination.path(), oldFiles, lease);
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
            mirror(journal, destination.path(), destination.listedIn(journal, ROLLBACK), lease);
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

    /** Copies every file of one folder into another, and deletes the target's other files if they are obsolete. */
    private void mirror(Path from, Path to, Predicate<String> obsolete, Lease lease) throws IOException {
        List<String> wanted = filesIn(from);
        delete(new Path(to, Destination.SUCCESS), lease);
        List<String> surplus = new ArrayList<>(filesIn(to));
        surplus.removeIf(obsolete.negate().or(wanted::contains));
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

    private List<String> filesIn(Path folder) throws IOException {
        return !fileSystem.exists(folder)
                ? List.of()
                : Arrays.stream(fileSystem.listStatus(folder))
                        .map(file -> file.getPath().getName())
                        .filter(name -> !name.equals(ROLLBACK))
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
