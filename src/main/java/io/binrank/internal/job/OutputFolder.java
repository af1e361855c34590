package io.binrank.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.saved.SavedClusters;
import io.binrank.internal.report.Report;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.Locations;
import io.binrank.internal.source.listing.FileListing;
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

    private static final Set<String> RESULT_FILES = Set.of(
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
            "groups.csv",
            "thresholds.csv",
            "ratios.csv",
            "shares.csv",
            SavedClusters.CLUSTERS,
            SavedClusters.CELLS,
            "coefficients.csv",
            "power-curve.csv",
            "report.html",
            ".DS_Store");
    /** The file systems that rename a folder in one step. An object store copies its files one by one. */
    private static final Set<String> ATOMIC_RENAME_SCHEMES = Set.of("file", "hdfs", "viewfs", "webhdfs");

    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private final FileSystem fileSystem;
    private final Path path;
    private final String name;
    private final Path previous;
    private final Path staging;
    /** The record of the result that is to be replaced, by which it is known again; empty if there is none. */
    private String replacedRecord = "";

    private OutputFolder(FileSystem fileSystem, Path path, String name) {
        this.fileSystem = fileSystem;
        this.path = path;
        this.name = name;
        previous = hiddenSibling("previous");
        staging = hiddenSibling("writing-" + UUID.randomUUID());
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
            OutputFolder folder = new OutputFolder(fileSystem, path, name);
            for (String input : inputs) {
                folder.checkDisjoint(input, hadoop);
            }
            folder.checkWritable(overwrite);
            return folder;
        } catch (IOException e) {
            throw InputException.of(
                    "{output} %s cannot be written: %s. Check the path and its permissions.",
                    name, Locations.withoutPassword(String.valueOf(e.getMessage())));
        }
    }

    private void checkDisjoint(String input, Configuration hadoop) throws IOException {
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
        if (fileSystem.exists(previous)) {
            recoverInterruptedSwap();
        }
        replacedRecord = existingRecord();
        if (!replacedRecord.isEmpty() && !overwrite) {
            throw InputException.of(
                    "%s already holds a result. Add {overwrite} to replace it, or write to another folder.", name);
        }
        if (!fileSystem.mkdirs(staging)) {
            throw new IOException("no folder can be made beside it");
        }
        fileSystem.delete(staging, true);
    }

    /** Settles what a run left when it died while replacing a result. */
    private void recoverInterruptedSwap() throws IOException {
        if (fileSystem.exists(new Path(path, SUCCESS))) {
            fileSystem.delete(previous, true);
            return;
        }
        if (!existingRecord().isEmpty()) {
            // On an object store, a run can die between its rename and its mark of success.
            fileSystem.delete(path, true);
        }
        move(previous, path);
    }

    /** The record of the result that is there, or nothing if the folder is absent or empty. Anything else is refused. */
    private String existingRecord() throws IOException {
        if (!fileSystem.exists(path)) {
            return "";
        }
        FileStatus[] files = fileSystem.listStatus(path);
        boolean onlyResultFiles = fileSystem.getFileStatus(path).isDirectory()
                && Arrays.stream(files)
                        .allMatch(file -> file.isFile()
                                && isResultFile(file.getPath().getName().replaceFirst("^\\.(.*)\\.crc$", "$1")));
        String records = onlyResultFiles ? readRecord(path) : "";
        if (RunRecord.isRunRecord(records)
                || (onlyResultFiles && fileSystem.exists(new Path(path, FileListing.MANIFEST)))) {
            return records;
        }
        if (files.length > 0) {
            throw InputException.of(
                    "%s exists, and holds something other than a binrank result, which {overwrite} never deletes. Write to another folder.",
                    name);
        }
        return "";
    }

    private static boolean isResultFile(String name) {
        return RESULT_FILES.contains(name) || name.matches("chart-\\d+\\.svg");
    }

    private String readRecord(Path folder) throws IOException {
        return read(folder, FileListing.MANIFEST) + read(folder, "_run.json") + read(folder, "run.json");
    }

    private String read(Path folder, String file) throws IOException {
        try (InputStream stream = fileSystem.open(new Path(folder, file))) {
            return new String(stream.readNBytes(1 << 20), UTF_8);
        } catch (FileNotFoundException e) {
            return "";
        }
    }

    /** Writes the files aside, and then puts them in place. */
    public void publish(Map<String, Report.Content> files) throws IOException {
        boolean atomic = ATOMIC_RENAME_SCHEMES.contains(fileSystem.getUri().getScheme());
        try {
            fileSystem.mkdirs(staging);
            for (Map.Entry<String, Report.Content> file : files.entrySet()) {
                try (OutputStream out =
                        new BufferedOutputStream(fileSystem.create(new Path(staging, file.getKey()), false), 1 << 16)) {
                    file.getValue().write(out);
                }
            }
            if (atomic) {
                fileSystem.create(new Path(staging, SUCCESS), false).close();
            }
            swap(atomic);
        } catch (FSError e) {
            // Hadoop's local file system reports a full disk as an Error.
            throw new IOException(e.getMessage(), e);
        } finally {
            discard(staging);
        }
        discard(previous);
        discardAbandonedStaging();
    }

    private void swap(boolean atomic) throws IOException {
        if (!stillHoldsReplacedRecord()) {
            throw concurrentWrite();
        }
        boolean aside = !replacedRecord.isEmpty();
        if (aside) {
            if (!move(path, previous)) {
                throw concurrentWrite();
            }
            // Another run may have replaced the old result since it was looked at.
            if (!readRecord(previous).equals(replacedRecord)) {
                move(previous, path);
                throw concurrentWrite();
            }
        } else if (fileSystem.exists(path) && !isLocal()) {
            fileSystem.delete(path, false);
        }
        boolean placed = false;
        boolean complete = false;
        try {
            if (!move(staging, path)) {
                throw concurrentWrite();
            }
            placed = true;
            if (!atomic) {
                fileSystem.create(new Path(path, SUCCESS), false).close();
            }
            complete = true;
        } finally {
            if (placed && !complete) {
                discard(path);
            }
            if (aside && !complete) {
                move(previous, path);
            }
        }
    }

    private boolean stillHoldsReplacedRecord() throws IOException {
        try {
            return existingRecord().equals(replacedRecord);
        } catch (FileNotFoundException vanished) {
            return false;
        } catch (IOException e) {
            // Hadoop also reports so a local folder that another run moved while it was listed.
            if (fileSystem.exists(path) && readRecord(path).equals(replacedRecord)) {
                throw e;
            }
            return false;
        }
    }

    /** Renames a folder, unless another run has taken the source away or filled the target. */
    private boolean move(Path from, Path to) throws IOException {
        if (isLocal()) {
            try {
                Files.move(local(from), local(to), StandardCopyOption.ATOMIC_MOVE);
                return true;
            } catch (FileSystemException e) {
                if (fileSystem.exists(to) || !fileSystem.exists(from)) {
                    return false;
                }
                throw e;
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

    private InputException concurrentWrite() {
        return InputException.of(
                "Another run has written %s in the meantime, and its result stands. Give each run its own {output}.",
                name);
    }

    /** What killed runs left beside the folder. A younger one may belong to a run that is still writing. */
    private void discardAbandonedStaging() throws IOException {
        String prefix = hiddenSibling("writing-").getName();
        for (FileStatus left :
                fileSystem.listStatus(path.getParent(), other -> other.getName().startsWith(prefix))) {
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
            return fileSystem.delete(folder, true);
        } catch (IOException e) {
            return false;
        }
    }

    private Path hiddenSibling(String purpose) {
        return new Path(path.getParent(), new Path(null, null, "./." + path.getName() + ".binrank-" + purpose));
    }

    private boolean isLocal() {
        return "file".equals(fileSystem.getUri().getScheme());
    }

    private static boolean contains(Path folder, Path inside) {
        return (inside + "/").startsWith(folder + "/");
    }

    private static java.nio.file.Path local(Path path) {
        return java.nio.file.Path.of(path.toUri().getPath());
    }

    /** A local path without symbolic links, as far as it exists. */
    private static Path canonical(Path path) throws IOException {
        return "file".equals(path.toUri().getScheme())
                ? new Path("file", null, local(path).toFile().getCanonicalPath())
                : path;
    }
}
