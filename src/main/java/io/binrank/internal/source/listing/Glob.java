package io.binrank.internal.source.listing;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Expands Hadoop's patterns. At no depth does a wildcard match what a folder's listing would leave out as hidden. */
final class Glob {
    private Glob() {}

    /** What a qualified path names: itself if it exists, and otherwise what it matches. */
    static List<Entry> matches(Path pattern, Configuration hadoop) throws IOException {
        Optional<Entry> itself = Entry.at(pattern, hadoop);
        if (itself.isPresent()) {
            return List.of(itself.get());
        }
        URI uri = pattern.toUri();
        Set<Entry> found = new TreeSet<>(Comparator.comparing(Entry::path));
        for (String expanded : GlobExpander.expand(uri.getPath())) {
            List<Entry> level =
                    List.of(new Entry(new Path(uri.getScheme(), uri.getAuthority(), "/"), Entry.Type.FOLDER, 0));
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
        List<Entry> next = new ArrayList<>();
        for (Entry parent : parents) {
            if (parent.type() == Entry.Type.BROKEN_LINK) {
                next.add(parent);
            } else if (parent.isFolder() && pattern.hasWildcard()) {
                parent.children(hadoop).stream()
                        .filter(child -> pattern.matches(child.name()) && (!isHidden(child.name()) || isHidden(part)))
                        .forEach(next::add);
            } else if (parent.isFolder()) {
                parent.child(part.replaceAll("\\\\(.)", "$1"), hadoop).ifPresent(next::add);
            }
        }
        return next;
    }

    private static GlobPattern compile(String part) throws IOException {
        try {
            return new GlobPattern(part);
        } catch (RuntimeException e) {
            throw new IOException("it does not exist, and " + part + " is no valid pattern", e);
        }
    }
}
