package io.binrank.internal.source.listing;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.file.FileVersion;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.file.LogPrefix;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Ensures that a reading sees one version of each file. It records the versions as files are listed, and compares them after the last pass. A
 * change is an error, unless a text file has only grown: the reading then starts again on a {@link LogPrefix} of that file.
 */
@Internal
public final class InputWatch {
    private static final int MOST_READINGS = 3;

    private final Configuration hadoop;
    private final Consumer<Message> notes;
    private final Map<Path, FileVersion> watched = new LinkedHashMap<>();

    /** The files that binrank may read itself. Spark reads a file to wherever it ends, so the others may not grow. */
    private final Set<Path> mayBeLogs = new HashSet<>();

    /** The files that were seen to grow, with their lengths before that. */
    private final Map<Path, Long> growing = new HashMap<>();

    /** The files whose unterminated last line was left out. They must grow further, to prove that the line was unfinished. */
    private final Set<Path> mustGrow = new HashSet<>();

    /** Text files as they were first opened. */
    private final Map<Path, Sampled> samples = new HashMap<>();

    private record Sampled(InputFile file, String sample) {}

    /** Starts with no file watched. */
    public InputWatch(Configuration hadoop, Consumer<Message> notes) {
        this.hadoop = hadoop;
        this.notes = notes;
    }

    /** Runs a reading, and fails if a file that it listed has changed. A change is reported in place of any failure, which it may have caused. */
    public <R> R during(Supplier<R> reading) {
        try {
            for (int readings = 1; ; readings++) {
                try {
                    R result = reading.get();
                    check();
                    return result;
                } catch (Exception failure) {
                    Grown grown = failure instanceof Grown known ? known : growth().orElse(null);
                    if (grown == null) {
                        throw failure;
                    }
                    if (readings == MOST_READINGS) {
                        throw changed(grown.path);
                    }
                }
            }
        } finally {
            watched.clear();
            growing.clear();
            mayBeLogs.clear();
            samples.clear();
            mustGrow.clear();
        }
    }

    /** Ends the watch on the files so far, for a reading that will not open them again. It throws if one has changed. */
    public void check() {
        Optional<Grown> grown = growth();
        if (grown.isPresent()) {
            throw grown.get();
        }
    }

    /** Lists some paths, and watches their files. */
    public FileListing list(List<String> paths) {
        FileListing listing = FileListing.of(paths, hadoop, notes);
        listing.versions().forEach(watched::putIfAbsent);
        listing.files().stream()
                .filter(file -> !FileListing.isManifest(file))
                .forEach(file -> mayBeLogs.add(new Path(file.uri())));
        if (!growing.isEmpty()) {
            listing.replaceFiles(this::steady);
        }
        return listing;
    }

    /** Takes a file's {@link InputFile#sample}, by which one that has grown is told from one that was written anew. */
    public void noteSample(InputFile file, String sample) {
        samples.putIfAbsent(new Path(file.uri()), new Sampled(file, sample));
    }

    /** Watches the files under the paths of a Spark source, before it lists them itself. */
    public void addPaths(List<String> paths) {
        versionsUnder(paths).forEach(watched::putIfAbsent);
    }

    /** The versions of the files under a Spark source's paths. These need not be files at all, so errors in listing them are left to the source. */
    private Map<Path, FileVersion> versionsUnder(List<String> paths) {
        try {
            return FileListing.of(paths, hadoop, note -> {}).versions();
        } catch (InputException leftToTheSource) {
            return Map.of();
        }
    }

    /** Watches files that Spark has listed, by their URIs. A source may reach them with keys of its own, which binrank lacks. */
    public void addFiles(String... uris) {
        try {
            watched.putAll(PresentVersions.of(
                    Stream.of(uris)
                            .map(InputWatch::pathOf)
                            .filter(path -> !watched.containsKey(path))
                            .toList(),
                    hadoop));
        } catch (InputException e) {
            notes.accept(Message.notice("input-changes-unchecked", "%s", e.unworded()));
        }
    }

    private static Path pathOf(String uri) {
        try {
            return new Path(new URI(uri));
        } catch (URISyntaxException notEscaped) {
            return new Path(uri);
        }
    }

    /** Compares and then forgets the versions. It fails on any change but growth, and returns a file that is newly seen to grow. */
    private Optional<Grown> growth() {
        Map<Path, FileVersion> listed = new LinkedHashMap<>(watched);
        watched.clear();
        Map<Path, FileVersion> present = PresentVersions.of(listed.keySet(), hadoop);
        Grown grown = null;
        for (Map.Entry<Path, FileVersion> file : listed.entrySet()) {
            Path path = file.getKey();
            FileVersion now = present.get(path);
            if (now != null && now.mayExtend(file.getValue()) && mayBeLogs.contains(path)) {
                grown = growing.putIfAbsent(path, file.getValue().length()) == null ? new Grown(path) : grown;
            } else if (!file.getValue().isSameAs(now) || mustGrow.contains(path)) {
                throw changed(path);
            }
        }
        mustGrow.clear();
        return Optional.ofNullable(grown);
    }

    /** The file itself or, if it is growing, its prefix of whole lines. */
    private InputFile steady(InputFile file) {
        Path path = new Path(file.uri());
        Long before = growing.get(path);
        if (before == null) {
            return file;
        }
        try {
            Sampled first = samples.get(path);
            if (file.length() <= before
                    || (first != null && !first.file.sample(hadoop).equals(first.sample))) {
                throw changed(path);
            }
            LogPrefix lines = LogPrefix.of(file, hadoop).orElseThrow(() -> changed(path));
            // A file that was written anew may simply lack its last line end. A log shows itself by ending lines
            // before, or by growing on.
            if (lines.length() < file.length() && !endsLine(file, before)) {
                mustGrow.add(path);
            }
            notes.accept(Message.notice(
                    "input-file-grew",
                    "%s grew while it was being read, so it is read again, up to its last whole line. If it is no log, run again once it is finished.",
                    file.name()));
            return file.upTo(lines);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private boolean endsLine(InputFile file, long length) throws IOException {
        try (InputStream stream = file.open(hadoop, Math.max(0, length - 1))) {
            return stream.read() == '\n';
        }
    }

    private static InputException changed(Path path) {
        return InputFile.changed(Locations.displayName(path));
    }

    /** Ends a reading that must start again. */
    private static final class Grown extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Path path;

        Grown(Path path) {
            super(null, null, false, false);
            this.path = path;
        }
    }
}
