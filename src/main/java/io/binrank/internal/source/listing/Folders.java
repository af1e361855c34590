package io.binrank.internal.source.listing;

import io.binrank.InputException;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.file.Requests;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The contents of folders, and the tables around them. Many are fetched at once, ahead of a walk that takes them in order. */
final class Folders {
    /** The folders between a table's root and its files: partitions, Iceberg's data, and Delta's random prefixes. */
    private static final Pattern INSIDE_TABLES = Pattern.compile(".+=.*|data|\\w\\w");

    /** The name under which a run keeps an output folder while it replaces it. Group 1 is that folder's name. */
    private static final Pattern SET_ASIDE = Pattern.compile("\\.(.+)\\.binrank-previous");

    private final Configuration hadoop;
    private final Map<Path, List<Entry>> contents = new ConcurrentHashMap<>();
    private final Map<Path, Optional<TableFormat>> formats = new ConcurrentHashMap<>();

    Folders(Configuration hadoop) {
        this.hadoop = hadoop;
    }

    /** All that a folder holds, sorted. */
    List<Entry> children(Entry folder) throws IOException {
        List<Entry> known = contents.get(folder.path());
        return known != null ? known : folder.children(hadoop);
    }

    /** Fetches what a walk from these entries will ask for, level by level. It follows no link, and enters no table. */
    void fetchAround(List<Entry> roots) {
        Requests.map(
                roots.stream()
                        .flatMap(root -> Stream.ofNullable(root.path().getParent()))
                        .distinct()
                        .toList(),
                this::tableAround);
        List<Entry> level = roots;
        while (!level.isEmpty()) {
            level = fetch(level).stream()
                    .filter(children -> children.stream().noneMatch(TableFormat::mayBeLog))
                    .flatMap(List::stream)
                    .filter(child -> child.isFolder() && !Glob.isHidden(child.name()) && !child.isLink())
                    .toList();
        }
    }

    /** Fetches the contents of those entries that are folders. One that cannot be listed fails again when the walk reaches it. */
    private List<List<Entry>> fetch(List<Entry> entries) {
        return Requests.map(entries.stream().filter(Entry::isFolder).toList(), folder -> {
            try {
                List<Entry> children = children(folder);
                contents.put(folder.path(), children);
                return children;
            } catch (IOException | DirectoryIteratorException leftToTheWalk) {
                return List.of();
            }
        });
    }

    /** The table whose root this folder is, or under whose partition and data folders it lies. */
    Optional<FileListing.Table> tableAround(@Nullable Path folder) {
        if (folder == null) {
            return Optional.empty();
        }
        return formats.computeIfAbsent(folder, unused -> TableFormat.of(folder, hadoop))
                .map(format -> new FileListing.Table(format, folder))
                .or(() -> INSIDE_TABLES.matcher(folder.getName()).matches()
                        ? tableAround(folder.getParent())
                        : Optional.empty());
    }

    /** Refuses a folder's contents if a wanted one is missing only because a run is replacing it, or was killed as it did. */
    static void checkNoneSetAside(List<Entry> children, Predicate<String> wanted) {
        for (Entry child : children) {
            Matcher aside = SET_ASIDE.matcher(child.name());
            if (aside.matches()
                    && wanted.test(aside.group(1))
                    && children.stream().noneMatch(other -> other.name().equals(aside.group(1)))) {
                throw InputException.of(
                        "%s/%s is being written, or the run that wrote it was killed. Wait for that run, or start it again. If it is not wanted, delete %s.",
                        Locations.displayName(child.path().getParent()), aside.group(1), child.name());
            }
        }
    }
}
