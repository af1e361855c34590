package io.binrank.internal.cli;

import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.job.Submission;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The options of a run as the keys of a job file, with defaults filled in, paths made absolute and secrets taken out. */
final class ResolvedOptions {
    /** Flags that do not affect the result, and so stay out of the record. */
    private static final Set<String> LEFT_OUT = Set.of("help", "output", "overwrite", "json");

    private static final Set<String> MAY_HOLD_SECRETS = Set.of("sql", "where", "prefer", "master", "table");

    private final Map<String, Object> keys = new LinkedHashMap<>();
    private final Set<String> withheld = new LinkedHashSet<>();
    private final Secrets secrets;
    private final Configuration hadoop;

    ResolvedOptions(String command, CommandLine parser, Secrets secrets, Configuration hadoop) {
        this.secrets = secrets;
        this.hadoop = hadoop;
        keys.put("command", command);
        for (PositionalParamSpec inputs : parser.getCommandSpec().positionalParameters()) {
            List<String> paths = inputs.getValue();
            keys.put("input", paths.stream().map(path -> place("input", path)).toList());
        }
        for (CommandLine.Model.OptionSpec option : parser.getCommandSpec().options()) {
            String key = option.longestName().substring(2);
            Object value = LEFT_OUT.contains(key) ? null : option.getValue();
            if (value instanceof List<?> items && !items.isEmpty()) {
                List<String> texts = items.stream().map(Object::toString).toList();
                keys.put(
                        key,
                        JobFile.NAMED_KEYS.contains(key)
                                ? texts.stream().map(pair -> named(key, pair)).toList()
                                : FlagValues.split(texts));
            } else if (value instanceof Map<?, ?> pairs && !pairs.isEmpty()) {
                List<String> settings = new ArrayList<>();
                pairs.forEach((name, given) -> settings.add(setting(key, name.toString(), given.toString())));
                keys.put(key, settings);
            } else if (value instanceof String text) {
                keys.put(key, scalar(key, text));
            } else if (value instanceof Boolean flag) {
                keys.put(key, flag);
            }
        }
    }

    /** The record of a run that starts now with these options. */
    RunRecord newRecord() {
        return new RunRecord(keys, List.copyOf(withheld), secrets::redactOption);
    }

    private String named(String key, String pair) {
        String name = FlagValues.nameOf(pair);
        String text = FlagValues.textOf(pair);
        return name + "=" + (key.equals("view") ? place(key + " " + name, text) : redacted(key + " " + name, text));
    }

    private Object scalar(String key, String text) {
        if (key.equals("seed")) {
            return FlagValues.wholeNumber("--seed", text);
        }
        return JobFile.namesFile(key, text)
                ? place(key, text)
                : MAY_HOLD_SECRETS.contains(key) ? redacted(key, text) : text;
    }

    /** A client's data frame, or a file that was shipped to YARN, is gone after the run, so a repeat has to name it again. */
    private String place(String key, String path) {
        if (Locations.isFrame(path)) {
            withheld.add(key);
            return Locations.withoutPassword(path);
        }
        if (Submission.isScratch(Locations.path(absolute(path)))) {
            withheld.add(key);
        }
        return redacted(key, absolute(path));
    }

    private String setting(String flag, String key, String value) {
        if (HarmlessSettings.includes(key, value)) {
            return key + "=" + redacted(flag + " " + key, value);
        }
        withheld.add(flag + " " + key);
        return key + "=" + Secrets.STARS;
    }

    private String redacted(String key, String text) {
        String clean = secrets.redactOption(text);
        if (!clean.equals(text)) {
            withheld.add(key);
        }
        return clean;
    }

    private String absolute(String path) {
        try {
            return InputFile.fileSystem(Locations.path(path), hadoop)
                    .makeQualified(Locations.path(path))
                    .toString();
        } catch (IOException e) {
            // The inputs of a Spark source need not be paths at all.
            return path;
        }
    }
}
