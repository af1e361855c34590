package io.binrank.internal.cli;

import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.Locations;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine;

/** The options of a run as the keys of a job file, with defaults filled in, paths made absolute and secrets taken out. */
final class ResolvedOptions {
    /** Where a run's result goes is no part of what it computes. */
    private static final Set<String> LEFT_OUT = Set.of("help", "output", "overwrite", "json");

    private ResolvedOptions() {}

    static Map<String, Object> of(String command, CommandLine parser, Secrets secrets, Configuration hadoop) {
        Map<String, Object> keys = new LinkedHashMap<>(Map.of("command", command));
        for (CommandLine.Model.PositionalParamSpec inputs :
                parser.getCommandSpec().positionalParameters()) {
            keys.put(
                    "input",
                    inputs.<List<String>>getValue().stream()
                            .map(path -> secrets.redact(absolute(path, hadoop)))
                            .toList());
        }
        for (CommandLine.Model.OptionSpec option : parser.getCommandSpec().options()) {
            String key = option.longestName().substring(2);
            Object value = LEFT_OUT.contains(key) ? null : option.getValue();
            if (value instanceof List<?> items && !items.isEmpty()) {
                keys.put(
                        key,
                        FlagValues.split(items.stream().map(Object::toString).toList()));
            } else if (value instanceof Map<?, ?> pairs && !pairs.isEmpty()) {
                keys.put(
                        key,
                        pairs.entrySet().stream()
                                .map(pair -> secrets.redact(pair.getKey() + "=" + pair.getValue()))
                                .toList());
            } else if (value instanceof String text) {
                keys.put(
                        key,
                        key.equals("seed")
                                ? (Object) FlagValues.wholeNumber("--seed", text)
                                : JobFile.PATH_KEYS.contains(key)
                                        ? secrets.redact(absolute(text, hadoop))
                                        : Set.of("sql", "where", "master", "table")
                                                        .contains(key)
                                                ? secrets.redact(text)
                                                : text);
            } else if (value instanceof Boolean flag) {
                keys.put(key, flag);
            }
        }
        return keys;
    }

    private static String absolute(String path, Configuration hadoop) {
        try {
            return Locations.withoutPassword(InputFile.fileSystem(Locations.path(path), hadoop)
                    .makeQualified(Locations.path(path))
                    .toString());
        } catch (IOException e) {
            // The inputs of a Spark source need not be paths at all.
            return Locations.withoutPassword(path);
        }
    }
}
