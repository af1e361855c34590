package io.binrank.internal.source.listing;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.source.file.FileVersion;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.file.Requests;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Asks for the present versions of files, in one pass of requests. */
final class PresentVersions {
    /** With this many files in one remote folder, one listing replaces a request for each. */
    private static final int WORTH_A_LISTING = 4;

    private PresentVersions() {}

    /** The present version of each of these files that exists. */
    static Map<Path, FileVersion> of(Collection<Path> files, Configuration hadoop) {
        List<List<Path>> requests = files.stream().collect(Collectors.groupingBy(Path::getParent)).values().stream()
                .flatMap(together -> together.size() >= WORTH_A_LISTING
                                && !Locations.isLocal(together.get(0).toUri())
                        ? Stream.of(together)
                        : together.stream().map(List::of))
                .toList();
        Map<Path, FileVersion> versions = new HashMap<>();
        Requests.map(requests, together -> entries(together, hadoop))
                .forEach(found -> found.forEach(entry -> versions.put(entry.path(), entry.version())));
        versions.keySet().retainAll(Set.copyOf(files));
        return versions;
    }

    private static List<Entry> entries(List<Path> together, Configuration hadoop) {
        Path first = together.get(0);
        try {
            return together.size() == 1
                    ? Entry.at(first, hadoop).stream().toList()
                    : new Entry(first.getParent(), Entry.Type.FOLDER, FileVersion.ofLength(0)).children(hadoop);
        } catch (FileNotFoundException | NoSuchFileException gone) {
            return List.of();
        } catch (IOException e) {
            String name = Locations.displayName(first);
            throw InputException.of(
                    "%s cannot be checked for changes: %s. %s",
                    name,
                    Locations.withoutPassword(String.valueOf(e.getMessage())),
                    Message.name(Locations.accessRemedy(name)));
        }
    }
}
