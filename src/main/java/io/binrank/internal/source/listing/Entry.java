package io.binrank.internal.source.listing;

import io.binrank.internal.source.file.FileVersion;
import io.binrank.internal.source.file.Locations;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder. Local ones are listed by the JDK, since Hadoop silently leaves out broken links and names that the locale
 * cannot encode, and fails on a colon.
 */
record Entry(Path path, Type type, FileVersion version) {
    /** The kind of an entry, after following any links. */
    enum Type {
        FILE,
        FOLDER,
        BROKEN_LINK,
        /** A pipe, socket or device. */
        SPECIAL
    }

    /** The entry at a qualified path, if there is one. */
    static Optional<Entry> at(Path path, Configuration hadoop) throws IOException {
        if (Locations.isLocal(path.toUri())) {
            java.nio.file.Path local = Locations.local(path.toUri());
            boolean absent = Files.notExists(local, LinkOption.NOFOLLOW_LINKS)
                    || (local.getParent() != null && Files.isRegularFile(local.getParent()));
            return absent ? Optional.empty() : Optional.of(ofLocal(path, local));
        }
        try {
            return Optional.of(of(path.getFileSystem(hadoop).getFileStatus(path)));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    String name() {
        return path.getName();
    }

    boolean isLink() {
        return Locations.isLocal(path.toUri()) && Files.isSymbolicLink(Locations.local(path.toUri()));
    }

    boolean isFolder() {
        return type == Type.FOLDER;
    }

    /** The entry of this name in the folder, if there is one. */
    Optional<Entry> child(String name, Configuration hadoop) throws IOException {
        return at(new Path(path, new Path(null, null, "./" + name)), hadoop);
    }

    /** All that the folder holds, sorted. */
    List<Entry> children(Configuration hadoop) throws IOException {
        List<Entry> children = new ArrayList<>();
        if (Locations.isLocal(path.toUri())) {
            try (DirectoryStream<java.nio.file.Path> listed = Files.newDirectoryStream(Locations.local(path.toUri()))) {
                for (java.nio.file.Path child : listed) {
                    children.add(ofLocal(pathOf(child), child));
                }
            }
        } else {
            Arrays.stream(path.getFileSystem(hadoop).listStatus(path))
                    .map(Entry::of)
                    .forEach(children::add);
        }
        children.sort(Comparator.comparing(Entry::name));
        return children;
    }

    /** The entry's real location, which is the same for a link and its target. */
    URI identity() throws IOException {
        return Locations.isLocal(path.toUri())
                ? Locations.local(path.toUri()).toRealPath().toUri()
                : path.toUri().normalize();
    }

    /** The entry's path with all links resolved, if that differs from its own. */
    Optional<Path> realPath() throws IOException {
        if (type == Type.BROKEN_LINK || !Locations.isLocal(path.toUri())) {
            return Optional.empty();
        }
        java.nio.file.Path local = Locations.local(path.toUri());
        return Optional.of(local.toRealPath())
                .filter(real -> !real.equals(local))
                .map(Entry::pathOf);
    }

    /** A key that all hard links of one file share. */
    Object inode() throws IOException {
        Object key = Locations.isLocal(path.toUri())
                ? Files.readAttributes(Locations.local(path.toUri()), BasicFileAttributes.class)
                        .fileKey()
                : null;
        return key != null ? key : identity();
    }

    private static Path pathOf(java.nio.file.Path local) {
        return new Path(URI.create("file:" + local.toUri().getRawPath().replaceFirst("(?<=.)/$", "")));
    }

    private static Entry of(FileStatus status) {
        return new Entry(status.getPath(), status.isDirectory() ? Type.FOLDER : Type.FILE, FileVersion.of(status));
    }

    private static Entry ofLocal(Path path, java.nio.file.Path local) throws IOException {
        if (Files.isSymbolicLink(local) && !Files.exists(local)) {
            return new Entry(path, Type.BROKEN_LINK, FileVersion.ofLength(0));
        }
        BasicFileAttributes found = Files.readAttributes(local, BasicFileAttributes.class);
        return new Entry(
                path,
                found.isDirectory() ? Type.FOLDER : found.isRegularFile() ? Type.FILE : Type.SPECIAL,
                FileVersion.of(local));
    }
}
