package io.binrank.internal.source.file;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.jspecify.annotations.Nullable;

/**
 * The metadata that identify one version of a file, without reading it.
 *
 * @param identity its inode or HDFS file ID, which changes when another file takes its name; empty if there is none
 * @param revision its etag, or else the times of its last changes
 */
@Internal
public record FileVersion(long length, String identity, String revision) implements Serializable {
    /** A version of which only the length is known. */
    public static FileVersion ofLength(long length) {
        return new FileVersion(length, "", "");
    }

    /** The version of a local file. Its ctime shows a rewrite even if the writer has put the old mtime back. */
    public static FileVersion of(java.nio.file.Path local) throws IOException {
        boolean unix = local.getFileSystem().supportedFileAttributeViews().contains("unix");
        Map<String, Object> found = Files.readAttributes(
                local, unix ? "unix:size,fileKey,lastModifiedTime,ctime" : "size,fileKey,lastModifiedTime");
        return new FileVersion(
                (Long) requireNonNull(found.get("size")),
                Objects.toString(found.get("fileKey"), ""),
                found.get("lastModifiedTime") + " " + found.get("ctime"));
    }

    /** The version of a file on any other file system. */
    public static FileVersion of(FileStatus status) {
        String etag = status instanceof EtagSource tagged ? Objects.toString(tagged.getEtag(), "") : "";
        return new FileVersion(
                status.getLen(),
                status instanceof HdfsFileStatus hdfs ? Long.toString(hdfs.getFileId()) : "",
                etag.isEmpty() ? Long.toString(status.getModificationTime()) : etag.replace("\"", ""));
    }

    /** Whether another is this version. A store may give a time in milliseconds when it lists a folder, and in whole seconds for one file. */
    public boolean isSameAs(@Nullable FileVersion other) {
        return other != null
                && length == other.length
                && identity.equals(other.identity)
                && (revision.equals(other.revision)
                        || isRounded(revision, other.revision)
                        || isRounded(other.revision, revision));
    }

    private static boolean isRounded(String seconds, String millis) {
        return millis.matches("\\d{13}") && seconds.equals(millis.substring(0, 10) + "000");
    }

    /** Whether this version may be an earlier one with bytes appended. */
    public boolean mayExtend(FileVersion earlier) {
        return length > earlier.length && identity.equals(earlier.identity);
    }
}
