package io.binrank.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.report.Report;
import io.binrank.internal.source.FileListing;
import io.binrank.internal.source.InputFile;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * An output folder, which is complete or absent. Its files are written into a hidden folder beside it, and that is renamed.
 * An old result is moved aside only for the instant between two renames, and the next run puts it back if a run died there.
 */
@Internal
public final class OutputFolder {
    private static final String SUCCESS = "_SUCCESS";

    private static final Set<String> OURS = Set.of(
            SUCCESS,
            "run.json",
            "_run.json",
            FileListing.MANIFEST,
            "result.json",
            "results.csv",
            "results.parquet",
            "pairs.csv",
            "counts.csv",
            "null-distribution.csv",
            "coefficients.csv",
            "power-curve.csv",
            "report.html",
            ".DS_Store");
    /** The file systems that rename a folder in one step. An object store copies its files one by one. */
    private static final Set<String> ATOMIC = Set.of("file", "hdfs", "viewfs", "webhdfs");

    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private final FileSystem system;
    private final Path path;
    private final String name;
    private final Path previous;
    private final Path staging;
    /** The record of the result that is to be replaced, by which it is known again; empty if there is none. */
    private String replaced = "";

    private OutputFolder(FileSystem system, Path path, String name) {
        this.system = system;
        this.path = path;
        this.name = name;
        previous = beside("previous");
        staging = beside("writing-" + UUID.randomUUID());
    }

    /** Checks, before any work, that a result can and may be written here. */
    public static OutputFolder claim(String output, boolean overwrite, List<String> inputs, Configuration hadoop) {
        String name = FileListing.shown(output);
        try {
            FileSystem system = InputFile.fileSystem(FileListing.path(output), hadoop);
            Path path = real(system.makeQualified(FileListing.path(output)));
            if (path.isRoot()) {
                throw InputException.of("{output} %s is the root of a file system. Name a folder in it.", name);
            }
            OutputFolder destination = new OutputFolder(system, path, name);
            for (String input : inputs) {
                destination.checkApart(input, hadoop);
            }
            destination.check(overwrite);
            return destination;
        } catch (IOException e) {
            throw InputException.of(
                    "{output} %s cannot be written: %s. Check the path and its permissions.",
                    name, FileListing.shown(String.valueOf(e.getMessage())));
        }
    }

    private void checkApart(String input, Configuration hadoop) throws IOException {
        for (FileStatus match : FileListing.matches(input, hadoop)) {
            Path read = real(match.getPath());
            if (holds(path, read)) {
                throw InputException.of(
                        "{output} %s is, or holds, the input %s. Write to another folder.",
                        name, FileListing.shown(input));
            }
            if (holds(read, path)
                    && !path.toString().substring(read.toString().length()).matches(".*/[._].*")) {
                throw InputException.of(
                        "{output} %s lies inside the input %s, where a later run would read it as data. Write to another folder.",
                        name, FileListing.shown(input));
            }
        }
    }

    private void check(boolean overwrite) throws IOException {
        if (system.exists(previous)) {
            recover();
        }
        replaced = occupant();
        if (!replaced.isEmpty() && !overwrite) {
            throw InputException.of(
                    "%s already holds a result. Add {overwrite} to replace it, or write to another folder.", name);
        }
        if (!system.mkdirs(staging)) {
            throw new IOException("no folder can be made beside it");
        }
        system.delete(staging, true);
    }

    /** Settles what a run left when it died while replacing a result. */
    private void recover() throws IOException {
        if (system.exists(new Path(path, SUCCESS))) {
            system.delete(previous, true);
            return;
        }
        if (!occupant().isEmpty()) {
            // On an object store, a run can die between its rename and its mark of success.
            system.delete(path, true);
        }
        move(previous, path);
    }

    /** The record of the result that is there, or nothing if the folder is absent or empty. Anything else is refused. */
    private String occupant() throws IOException {
        if (!system.exists(path)) {
            return "";
        }
        FileStatus[] files = system.listStatus(path);
        boolean ours = system.getFileStatus(path).isDirectory()
                && Arrays.stream(files)
                        .allMatch(file -> file.isFile()
                                && OURS.contains(file.getPath().getName().replaceFirst("^\\.(.*)\\.crc$", "$1")));
        String records = ours ? record(path) : "";
        if (RunRecord.isRunRecord(records) || (ours && system.exists(new Path(path, FileListing.MANIFEST)))) {
            return records;
        }
        if (files.length > 0) {
            throw InputException.of(
                    "%s exists, and holds something other than a binrank result, which {overwrite} never deletes. Write to another folder.",
                    name);
        }
        return "";
    }

    private String record(Path folder) throws IOException {
        return read(folder, FileListing.MANIFEST) + read(folder, "_run.json") + read(folder, "run.json");
    }

    private String read(Path folder, String file) throws IOException {
        try (InputStream stream = system.open(new Path(folder, file))) {
            return new String(stream.readNBytes(1 << 20), UTF_8);
        } catch (FileNotFoundException e) {
            return "";
        }
    }

    /** Writes the files aside, and then puts them in place. */
    public void publish(Map<String, Report.Content> files) throws IOException {
        boolean atomic = ATOMIC.contains(system.getUri().getScheme());
        try {
            system.mkdirs(staging);
            for (Map.Entry<String, Report.Content> file : files.entrySet()) {
                try (OutputStream out =
                        new BufferedOutputStream(system.create(new Path(staging, file.getKey()), false), 1 << 16)) {
                    file.getValue().write(out);
                }
            }
            if (atomic) {
                system.create(new Path(staging, SUCCESS), false).close();
            }
            swap(atomic);
        } catch (FSError e) {
            // Hadoop's local file system reports a full disk as an Error.
            throw new IOException(e.getMessage(), e);
        } finally {
            discard(staging);
        }
        discard(previous);
        discardAbandoned();
    }

    private void swap(boolean atomic) throws IOException {
        try {
            if (!occupant().equals(replaced)) {
                throw overtaken();
            }
        } catch (FileNotFoundException vanished) {
            throw overtaken();
        }
        boolean aside = !replaced.isEmpty();
        if (aside) {
            if (!move(path, previous)) {
                throw overtaken();
            }
            // Another run may have replaced the old result since it was looked at.
            if (!record(previous).equals(replaced)) {
                move(previous, path);
                throw overtaken();
            }
        } else if (system.exists(path) && !isLocal()) {
            system.delete(path, false);
        }
        boolean placed = false;
        boolean whole = false;
        try {
            if (!move(staging, path)) {
                throw overtaken();
            }
            placed = true;
            if (!atomic) {
                system.create(new Path(path, SUCCESS), false).close();
            }
            whole = true;
        } finally {
            if (placed && !whole) {
                discard(path);
            }
            if (aside && !whole) {
                move(previous, path);
            }
        }
    }

    /** Renames a folder, unless another run has taken the source away or filled the target. */
    private boolean move(Path from, Path to) throws IOException {
        if (isLocal()) {
            try {
                Files.move(local(from), local(to), StandardCopyOption.ATOMIC_MOVE);
                return true;
            } catch (FileSystemException e) {
                if (system.exists(to) || !system.exists(from)) {
                    return false;
                }
                throw e;
            }
        }
        if (system.exists(to) || !system.exists(from)) {
            return false;
        }
        if (!system.rename(from, to)) {
            throw new IOException(FileListing.name(from) + " could not be renamed");
        }
        // Hadoop moves a folder into a target that has come to exist.
        Path nested = new Path(to, from.getName());
        if (system.exists(nested)) {
            system.rename(nested, from);
            return false;
        }
        return true;
    }

    private InputException overtaken() {
        return InputException.of(
                "Another run has written %s in the meantime, and its result stands. Give each run its own {output}.",
                name);
    }

    /** What killed runs left beside the folder. A younger one may belong to a run that is still writing. */
    private void discardAbandoned() throws IOException {
        String prefix = beside("writing-").getName();
        for (FileStatus left :
                system.listStatus(path.getParent(), other -> other.getName().startsWith(prefix))) {
            if (Instant.ofEpochMilli(left.getModificationTime())
                            .plus(ABANDONED_AFTER)
                            .isBefore(Instant.now())
                    && left.getModificationTime() > 0) {
                discard(left.getPath());
            }
        }
    }

    /** Deletes what is of no more use. A failure to do so leaves only a hidden folder, and must not hide the run's outcome. */
    private boolean discard(Path folder) {
        try {
            return system.delete(folder, true);
        } catch (IOException e) {
            return false;
        }
    }

    private Path beside(String purpose) {
        return new Path(path.getParent(), new Path(null, null, "./." + path.getName() + ".binrank-" + purpose));
    }

    private boolean isLocal() {
        return "file".equals(system.getUri().getScheme());
    }

    private static boolean holds(Path folder, Path inside) {
        return (inside + "/").startsWith(folder + "/");
    }

    private static java.nio.file.Path local(Path path) {
        return java.nio.file.Path.of(path.toUri().getPath());
    }

    /** A local path without symbolic links, as far as it exists. */
    private static Path real(Path path) throws IOException {
        return "file".equals(path.toUri().getScheme())
                ? new Path("file", null, local(path).toFile().getCanonicalPath())
                : path;
    }
}
