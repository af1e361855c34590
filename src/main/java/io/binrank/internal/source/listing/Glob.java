package io.binrank.internal.source.listing;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.source.file.FileVersion;
import io.binrank.internal.source.file.Requests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Expands Hadoop's patterns. At no depth does a wildcard match what a folder's listing would leave out as hidden. */
final class Glob {
    private Glob() {}

    /** The entries that a qualified path names: the path itself if it exists, and otherwise its matches as a pattern. */
    static List<Entry> matches(Path pattern, Configuration hadoop) throws IOException {
        Optional<Entry> itself = Entry.at(pattern, hadoop);
        if (itself.isPresent()) {
            return List.of(itself.get());
        }
        URI uri = pattern.toUri();
        Set<Entry> found = new TreeSet<>(Comparator.comparing(Entry::path));
        for (String expanded : GlobExpander.expand(uri.getPath())) {
            List<Entry> level = List.of(new Entry(
                    new Path(uri.getScheme(), uri.getAuthority(), "/"), Entry.Type.FOLDER, FileVersion.ofLength(0)));
            for (String part : expanded.split("/", -1)) {
                level = part.isEmpty() ? level : step(level, part, hadoop);
            }
            found.addAll(level);
        }
        return List.copyOf(found);
    }

    static boolean isHidden(String name) {
        return name.startsWith(".") || name.startsWith("~$") || (name.startsWith("_") && !name.contains("="));
    }

    private static List<Entry> step(List<Entry> parents, String part, Configuration hadoop) throws IOException {
        GlobPattern pattern = compile(part);
        try {
            return Requests.map(parents, parent -> Uncheck.get(() -> matchesIn(parent, part, pattern, hadoop))).stream()
                    .flatMap(List::stream)
                    .toList();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private static List<Entry> matchesIn(Entry parent, String part, GlobPattern pattern, Configuration hadoop)
            throws IOException {
        if (!parent.isFolder()) {
            return parent.type() == Entry.Type.BROKEN_LINK ? List.of(parent) : List.of();
        }
        if (!pattern.hasWildcard()) {
            return parent.child(part.replaceAll("\\\\(.)", "$1"), hadoop).stream()
                    .toList();
        }
        Predicate<String> wanted = name -> pattern.matches(name) && (!isHidden(name) || isHidden(part));
        List<Entry> children = parent.children(hadoop);
        Folders.checkNoneSetAside(children, wanted);
        return children.stream().filter(child -> wanted.test(child.name())).toList();
    }

    private static GlobPattern compile(String part) throws IOException {
        try {
            return new GlobPattern(part);
        } catch (RuntimeException e) {
            throw new IOException("it does not exist, and " + part + " is no valid pattern", e);
        }
    }
}
