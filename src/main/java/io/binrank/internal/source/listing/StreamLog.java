package io.binrank.internal.source.listing;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.InputException;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * The log of a streaming file sink: a file for each batch, named by its number, with a line of JSON for each data file. Every so often
 * one is {@code N.compact}, and has all earlier lines too.
 */
final class StreamLog {
    private static final Pattern BATCH = Pattern.compile("(\\d{1,18})(\\.compact)?");

    private StreamLog() {}

    /** The files that a streaming sink has committed. They are matched by partition and name, since the folder may have been moved. */
    static List<InputFile> committed(Entry folder, List<InputFile> files, int outerPartitions, Configuration hadoop)
            throws IOException {
        Map<String, InputFile> byTail = new HashMap<>();
        int depth = files.stream()
                .mapToInt(file -> file.partitions().size() - outerPartitions)
                .max()
                .orElse(0);
        files.forEach(file -> byTail.put(tail(file.uri(), depth), file));
        Set<InputFile> live = new HashSet<>();
        for (URI logged : logged(folder.child(TableFormat.STREAM.log, hadoop).orElseThrow(), hadoop)) {
            InputFile file = byTail.get(tail(logged, depth));
            if (file == null) {
                throw InputException.of(
                        "%s is the output of a Spark stream, and lacks the file %s that its log names. Restore it, or copy the files that you want to another folder.",
                        Locations.displayName(folder.path()), tail(logged, depth));
            }
            live.add(file);
        }
        return files.stream().filter(live::contains).toList();
    }

    private static String tail(URI uri, int folders) {
        List<String> parts = List.of(uri.getPath().split("/", -1));
        return String.join("/", parts.subList(Math.max(0, parts.size() - 1 - folders), parts.size()));
    }

    private static Set<URI> logged(Entry log, Configuration hadoop) throws IOException {
        SortedMap<Long, Entry> batches = new TreeMap<>();
        long first = 0;
        for (Entry entry : log.children(hadoop)) {
            Matcher name = BATCH.matcher(entry.name());
            if (name.matches()) {
                batches.put(Long.valueOf(name.group(1)), entry);
                first = name.group(2) == null ? first : Math.max(first, Long.parseLong(name.group(1)));
            }
        }
        if (!batches.isEmpty() && batches.tailMap(first).size() != batches.lastKey() - first + 1) {
            throw new IOException("the log of its stream lacks a batch");
        }
        Set<URI> live = new LinkedHashSet<>();
        for (Entry batch : batches.tailMap(first).values()) {
            InputFile file = new InputFile(
                    batch.path().toUri(),
                    batch.name(),
                    log.path().toUri(),
                    batch.version().length(),
                    Map.of());
            try (BufferedReader lines =
                    new BufferedReader(new InputStreamReader(file.open(hadoop, 0), StandardCharsets.UTF_8))) {
                if (!"v1".equals(lines.readLine())) {
                    throw new IOException("the log of its stream has an unknown version");
                }
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    JsonObject entry = JsonParser.parseString(line).getAsJsonObject();
                    if (!entry.get("action").getAsString().equals("add")) {
                        throw new IOException("the log of its stream has an unknown action");
                    }
                    live.add(URI.create(entry.get("path").getAsString()));
                }
            } catch (RuntimeException e) {
                throw new IOException("the log of its stream is damaged", e);
            }
        }
        return live;
    }
}
