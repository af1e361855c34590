package io.binrank.internal.job.output;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.job.Submission;
import io.binrank.internal.report.Report;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.listing.FileListing;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** An output folder, which is whole or lacks {@code _SUCCESS}. Its files are written into a hidden folder beside it, and then published. */
@Internal
public final class OutputFolder {
    /** The file systems that rename a folder in one step. An object store copies its files one by one. */
    private static final Set<String> ATOMIC_RENAME_SCHEMES = Set.of("file", "hdfs", "viewfs", "webhdfs");

    private static final String STAGING = "writing-";
    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private final Destination destination;
    private final Publisher publisher;
    private final Path staging;

    /** The run record of the result to replace, by which another run's result is told from it; empty if there is none. */
    private String replacedRecord = "";

    private OutputFolder(Destination destination) {
        this.destination = destination;
        publisher =
                ATOMIC_RENAME_SCHEMES.contains(destination.fileSystem().getUri().getScheme())
                        ? new RenamingPublisher(destination)
                        : new CopyingPublisher(destination);
        staging = destination.hiddenSibling(STAGING + UUID.randomUUID());
    }

    /** Checks, before any work, that a result can and may be written here. */
    public static OutputFolder prepare(String output, boolean overwrite, List<String> inputs, Configuration hadoop) {
        String name = Locations.withoutPassword(output);
        try {
            FileSystem fileSystem = InputFile.fileSystem(Locations.path(output), hadoop);
            Path path = canonical(fileSystem.makeQualified(Locations.path(output)));
            if (path.isRoot()) {
                throw InputException.of("{output} %s is the root of a file system. Name a folder in it.", name);
            }
            if (Submission.isScratch(path)) {
                throw InputException.of(
                        "{output} %s lies in a folder that YARN deletes when the run ends. Give a full URI on a shared file system, such as hdfs:///study/out.",
                        name);
            }
            OutputFolder folder = new OutputFolder(new Destination(fileSystem, path, name));
            for (String input : inputs) {
                folder.checkDisjoint(input, hadoop);
            }
            folder.checkWritable(overwrite);
            return folder;
        } catch (IOException e) {
            throw InputException.of(
                    "{output} %s cannot be written: %s. %s",
                    name,
                    Locations.withoutPassword(
                            String.valueOf(ExceptionUtils.getRootCause(e).getMessage())),
                    Message.name(Locations.accessRemedy(output)));
        }
    }

    private void checkDisjoint(String input, Configuration hadoop) throws IOException {
        Path path = destination.path();
        String name = destination.name();
        for (Path match : FileListing.pathsOf(input, hadoop)) {
            Path read = canonical(match);
            if (contains(path, read)) {
                throw InputException.of(
                        "{output} %s is, or holds, the input %s. Write to another folder.",
                        name, Locations.withoutPassword(input));
            }
            if (contains(read, path)
                    && !path.toString().substring(read.toString().length()).matches(".*/[._].*")) {
                throw InputException.of(
                        "{output} %s lies inside the input %s, where a later run would read it as data. Write to another folder.",
                        name, Locations.withoutPassword(input));
            }
        }
    }

    private void checkWritable(boolean overwrite) throws IOException {
        replacedRecord = publisher.recover();
        if (!replacedRecord.isEmpty() && !overwrite) {
            throw InputException.of(
                    "%s already holds a result. Add {overwrite} to replace it, or write to another folder.",
                    destination.name());
        }
        if (!destination.fileSystem().mkdirs(staging)) {
            throw new IOException("no folder can be made beside it");
        }
        destination.fileSystem().delete(staging, true);
    }

    /** Writes the files into a hidden folder, lists their names in its {@code _SUCCESS}, and publishes it. A result has no subfolders. */
    public void publish(Map<String, Report.Content> files) throws IOException {
        if (files.keySet().stream().anyMatch(name -> name.contains("/"))) {
            throw new IllegalArgumentException("A result cannot have subfolders: " + files.keySet());
        }
        FileSystem fileSystem = destination.fileSystem();
        try {
            fileSystem.mkdirs(staging);
            for (Map.Entry<String, Report.Content> file : files.entrySet()) {
                try (OutputStream out =
                        new BufferedOutputStream(fileSystem.create(new Path(staging, file.getKey()), false), 1 << 16)) {
                    file.getValue().write(out);
                }
            }
            destination.writeList(new Path(staging, Destination.SUCCESS), new TreeSet<>(files.keySet()));
            publisher.publish(staging, replacedRecord);
        } catch (FSError e) {
            // Hadoop's local file system reports a full disk as an Error.
            throw new IOException(e.getMessage(), e);
        } finally {
            destination.discard(staging);
        }
        discardAbandonedStaging();
    }

    /** Deletes the staging folders that killed runs left a day ago or more. A younger one may belong to a run that is still writing. */
    private void discardAbandonedStaging() {
        try {
            for (FileStatus left : destination.hiddenSiblings(STAGING)) {
                // The folders of an object store have no time of their own.
                long written = Arrays.stream(destination.fileSystem().listStatus(left.getPath()))
                        .mapToLong(FileStatus::getModificationTime)
                        .max()
                        .orElse(left.getModificationTime());
                if (written > 0
                        && Instant.ofEpochMilli(written).plus(ABANDONED_AFTER).isBefore(Instant.now())) {
                    destination.discard(left.getPath());
                }
            }
        } catch (IOException leftToTheNextRun) {
            // The result is in place, so the run has succeeded.
        }
    }

    private static boolean contains(Path folder, Path inside) {
        return (inside + "/").startsWith(folder + "/");
    }

    /** A local path without symbolic links, as far as it exists. */
    private static Path canonical(Path path) throws IOException {
        return Locations.isLocal(path.toUri())
                ? new Path("file", null, new File(path.toUri().getPath()).getCanonicalPath())
                : path;
    }
}
