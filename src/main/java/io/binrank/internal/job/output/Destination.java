package io.binrank.internal.job.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.InputException;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.source.listing.FileListing;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The output folder, and the hidden working folders beside it.
 *
 * @param name what to call it in a message
 */
record Destination(FileSystem fileSystem, Path path, String name) {
    static final String SUCCESS = "_SUCCESS";

    /** The file names of releases up to 0.2.0, whose {@code _SUCCESS} is empty. No name is ever added: later results list their own. */
    private static final Pattern NAMES_OF_OLD_RELEASES = Pattern.compile(
            "(_?run|_binrank|result)\\.json|results\\.parquet|report\\.html|chart-\\d+\\.svg"
                    + "|(results|pairs|counts|null-distribution|groups|thresholds|ratios|shares|_clusters|_cluster-cells|coefficients|power-curve)\\.csv");

    /** Where the old result is kept while it is replaced. */
    Path previous() {
        return hiddenSibling("previous");
    }

    /** Whether a folder has {@code _SUCCESS}, and so holds a complete result. */
    boolean isWhole(Path folder) throws IOException {
        return fileSystem.exists(new Path(folder, SUCCESS));
    }

    /** The hidden files and folders beside the output whose purpose starts with this text. */
    List<FileStatus> hiddenSiblings(String purpose) throws IOException {
        String prefix = hiddenSibling(purpose).getName();
        return List.of(
                fileSystem.listStatus(path.getParent(), other -> other.getName().startsWith(prefix)));
    }

    Path hiddenSibling(String purpose) {
        return new Path(path.getParent(), new Path(null, null, "./." + path.getName() + ".binrank-" + purpose));
    }

    /** The run record of the result in the output folder; empty if the folder is absent or empty. It fails if the folder holds anything else. */
    String existingRecord() throws IOException {
        if (!fileSystem.exists(path)) {
            return "";
        }
        FileStatus[] files = fileSystem.listStatus(path);
        boolean onlyResultFiles = fileSystem.getFileStatus(path).isDirectory()
                && Arrays.stream(files).allMatch(FileStatus::isFile)
                && Arrays.stream(files).map(file -> file.getPath().getName()).allMatch(listedIn(path, SUCCESS));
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

    /** Writes a marker file, such as {@code _SUCCESS}, that lists the files of a result with a name on each line. */
    void writeList(Path marker, Collection<String> names) throws IOException {
        try (OutputStream out = fileSystem.create(marker, true)) {
            out.write((String.join("\n", names) + "\n").getBytes(UTF_8));
        }
    }

    /** Tests whether a file belongs to the result that a marker lists. Hadoop's checksums and the Finder's settings go with any result. */
    Predicate<String> listedIn(Path folder, String marker) throws IOException {
        List<String> names = read(folder, marker).lines().toList();
        Predicate<String> written = names.isEmpty() ? NAMES_OF_OLD_RELEASES.asMatchPredicate() : names::contains;
        return file ->
                written.or(Set.of(SUCCESS, ".DS_Store")::contains).test(file.replaceFirst("^\\.(.*)\\.crc$", "$1"));
    }

    String readRecord(Path folder) throws IOException {
        return read(folder, FileListing.MANIFEST) + read(folder, "_run.json") + read(folder, "run.json");
    }

    private String read(Path folder, String file) throws IOException {
        try (InputStream stream = fileSystem.open(new Path(folder, file))) {
            return new String(stream.readNBytes(1 << 20), UTF_8);
        } catch (FileNotFoundException e) {
            return "";
        }
    }

    InputException concurrentWrite() {
        return InputException.of(
                "Another run has written %s in the meantime, and its result stands. Give each run its own {output}.",
                name);
    }

    /** Deletes a working folder, and ignores a failure: that leaves only a hidden folder, and must not hide the run's outcome. */
    boolean discard(Path folder) {
        try {
            return fileSystem.delete(folder, true);
        } catch (IOException e) {
            return false;
        }
    }
}
