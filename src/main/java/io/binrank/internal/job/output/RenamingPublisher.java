package io.binrank.internal.job.output;

import io.binrank.internal.source.file.Locations;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes where a folder is renamed in one step. An old result is moved aside only for the instant between two renames, and
 * the next run puts it back if a run died there.
 */
final class RenamingPublisher implements Publisher {
    private final Destination destination;
    private final FileSystem fileSystem;
    private final Path path;
    private final Path previous;

    RenamingPublisher(Destination destination) {
        this.destination = destination;
        fileSystem = destination.fileSystem();
        path = destination.path();
        previous = destination.previous();
    }

    @Override
    public String recover() throws IOException {
        if (fileSystem.exists(previous)) {
            if (destination.isWhole(path)) {
                fileSystem.delete(previous, true);
            } else {
                move(previous, path);
            }
        }
        return destination.existingRecord();
    }

    @Override
    public void publish(Path staging, String replacedRecord) throws IOException {
        if (!stillHolds(replacedRecord)) {
            throw destination.concurrentWrite();
        }
        boolean aside = !replacedRecord.isEmpty();
        if (aside) {
            moveAside(replacedRecord);
        } else if (fileSystem.exists(path) && !isLocal()) {
            fileSystem.delete(path, false);
        }
        boolean placed = false;
        try {
            placed = move(staging, path);
        } finally {
            if (aside && !placed) {
                move(previous, path);
            }
        }
        if (!placed) {
            throw destination.concurrentWrite();
        }
        destination.discard(previous);
    }

    private void moveAside(String replacedRecord) throws IOException {
        if (!move(path, previous)) {
            throw destination.concurrentWrite();
        }
        // Another run may have replaced the old result since it was looked at.
        if (!destination.readRecord(previous).equals(replacedRecord)) {
            move(previous, path);
            throw destination.concurrentWrite();
        }
    }

    private boolean stillHolds(String replacedRecord) throws IOException {
        try {
            return destination.existingRecord().equals(replacedRecord);
        } catch (FileNotFoundException vanished) {
            return false;
        } catch (IOException e) {
            // Hadoop also reports so a local folder that another run moved while it was listed.
            if (fileSystem.exists(path) && destination.readRecord(path).equals(replacedRecord)) {
                throw e;
            }
            return false;
        }
    }

    /** Renames a folder, unless another run has taken the source away or filled the target. */
    private boolean move(Path from, Path to) throws IOException {
        if (isLocal()) {
            try {
                return moveLocally(from, to);
            } catch (FileSystemException e) {
                // Another run may have been in the way, and have finished before the failure was looked into.
                return moveLocally(from, to);
            }
        }
        if (fileSystem.exists(to) || !fileSystem.exists(from)) {
            return false;
        }
        if (!fileSystem.rename(from, to)) {
            throw new IOException(Locations.displayName(from) + " could not be renamed");
        }
        // Hadoop moves a folder into a target that has come to exist.
        Path nested = new Path(to, from.getName());
        if (fileSystem.exists(nested)) {
            fileSystem.rename(nested, from);
            return false;
        }
        return true;
    }

    private boolean moveLocally(Path from, Path to) throws IOException {
        try {
            Files.move(Locations.local(from.toUri()), Locations.local(to.toUri()), StandardCopyOption.ATOMIC_MOVE);
            return true;
        } catch (FileSystemException e) {
            if (fileSystem.exists(to) || !fileSystem.exists(from)) {
                return false;
            }
            throw e;
        }
    }

    private boolean isLocal() {
        return Locations.isLocal(fileSystem.getUri());
    }
}
