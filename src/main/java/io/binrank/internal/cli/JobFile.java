package io.binrank.internal.cli;

import static io.binrank.internal.job.ExecutionContext.TIME_ZONE;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import io.binrank.InputException;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.job.Submission;
import io.binrank.internal.job.command.Standard;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.spark.TableVersions;
import java.io.File;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A HOCON job file, turned into the arguments that it stands for. So a key means exactly what its flag means. */
final class JobFile {

    /** The keys whose flags are repeated as NAME=TEXT. A flag replaces only the entry of its own name. */
    static final Set<String> NAMED_KEYS = Set.of("view", "derive", "date-format");

    private final String name;
    private final Path folder;
    private final Config config;
    private final Consumer<Message> warnings;
    private final Config recordedInputs;

    /** The time zone of a recorded run; empty if it is not known. */
    private final String zone;

    /** The keys withheld from a run record. An entry of a map is its flag and its key, as in "option password". */
    private final List<String> withheld;

    /** Reads a local file, one that {@code spark-submit --files} names, or one on a Hadoop path. */
    JobFile(String given, Supplier<Configuration> hadoop, Consumer<Message> warnings) {
        // YARN and Kubernetes put a shipped file in the driver's folder. Other masters leave it where it is.
        String found = new File(given).isFile()
                ? given
                : Submission.shippedFile(given).map(Path::toString).orElse(given);
        this.warnings = warnings;
        name = Locations.withoutPassword(found);
        File local = new File(found);
        Path path = local.exists() ? new Path(local.getAbsoluteFile().toURI()) : Locations.path(found);
        folder = path.getParent();
        Config whole = new JobParser(hadoop, warnings).parse(path);
        boolean isRecord = whole.hasPath("tool") && whole.root().get("job") instanceof ConfigObject;
        recordedInputs = isRecord && whole.root().get("inputs") instanceof ConfigObject inputs
                ? inputs.toConfig()
                : ConfigFactory.empty();
        zone = isRecord && whole.hasPath("time_zone") ? scalar("time_zone", whole.getValue("time_zone")) : "";
        config = isRecord ? whole.getConfig("job") : whole;
        withheld = !isRecord
                ? List.of()
                : whole.hasPath("withheld") ? items("withheld", whole.getValue("withheld")) : withheldByFirstRelease();
    }

    /**
     * The keys withheld from a record of the first release, which has no list of them. Stars in a filter change the analysis, while as a
     * password they can only fail.
     */
    private List<String> withheldByFirstRelease() {
        List<String> lacking = new ArrayList<>();
        new TreeMap<>(config.root()).forEach((key, value) -> {
            boolean starred = value.render().contains(Secrets.STARS);
            if (starred && key.matches("option|conf")) {
                String text = "%s has stars for a secret in %s. If the run needs it, give it with --%s.";
                warnings.accept(Message.notice("input-secret-missing", text, name, key, key));
            } else if (starred && key.matches("where|sql|table")) {
                lacking.add(key);
            }
        });
        return lacking;
    }

    /** The inputs that a run record lists; none for a plain job file. Arguments that choose a table's version outrank the recorded one. */
    RecordedInputs recordedInputs(List<String> overrides) {
        boolean versionChosen = overrides.stream()
                .map(argument -> argument.replaceFirst("^--option=", "").replaceFirst("=.*", ""))
                .anyMatch(TableVersions::isTimeTravel);
        return new RecordedInputs(name, recordedInputs, !versionChosen);
    }

    /** Refuses to repeat a run unless the command line supplies all that its record withheld. */
    private void requireWithheld(ParseResult given) {
        List<String> lacking = withheld.stream()
                .filter(entry -> {
                    String[] parts = entry.split(" ", 2);
                    return parts[0].equals("input")
                            ? given.matchedPositionals().isEmpty()
                            : parts.length == 1
                                    ? !given.hasMatchedOption("--" + entry)
                                    : pairsOf(given, parts[0]).stream()
                                            .noneMatch(pair ->
                                                    FlagValues.nameOf(pair).equals(parts[1]));
                })
                .map(entry ->
                        entry.equals("input") ? "its input" : "--" + entry + (entry.contains(" ") ? "=..." : " ..."))
                .toList();
        if (!lacking.isEmpty()) {
            throw InputException.of(
                    "%s cannot repeat its run alone, since it holds nothing that may be secret, and no shipped file or data frame. Add %s",
                    name, String.join(" and ", lacking));
        }
    }

    private static List<String> pairsOf(ParseResult given, String key) {
        return given.hasMatchedOption("--" + key)
                ? given.matchedOption("--" + key).originalStringValues()
                : List.of();
    }

    String command() {
        if (!config.hasPath("command")) {
            throw InputException.of("%s has no command. Add a line such as: command = compare", name);
        }
        return scalar("command", config.getValue("command"));
    }

    /** The command and its arguments. What is on the command line replaces the key of the same name. */
    List<String> arguments(List<String> overrides) {
        String command = command();
        CommandLine parser = Commands.parser(command);
        ParseResult given = parser.parseArgs(overrides.toArray(String[]::new));
        requireWithheld(given);
        List<String> arguments = new ArrayList<>(List.of(command));
        List<String> rest = new ArrayList<>(overrides);
        for (Map.Entry<String, ConfigValue> entry : new TreeMap<>(config.root()).entrySet()) {
            String key = entry.getKey();
            OptionSpec option = parser.getCommandSpec().optionsMap().get("--" + key);
            if (key.equals("input")) {
                if (given.matchedPositionals().isEmpty()) {
                    items(key, entry.getValue()).forEach(path -> arguments.add(located(path)));
                }
            } else if (option == null && !key.equals("command")) {
                throw unknown(key, parser);
            } else if (NAMED_KEYS.contains(key)) {
                for (String pair : pairs(key, entry.getValue())) {
                    String own = FlagValues.nameOf(pair);
                    arguments.add("--" + key + "="
                            + pairsOf(given, key).stream()
                                    .filter(other -> FlagValues.nameOf(other).equalsIgnoreCase(own))
                                    .findFirst()
                                    .map(other -> takenFrom(rest, "--" + key, other))
                                    .orElseGet(() -> key.equals("view") ? withPath(pair, this::located) : pair));
                }
            } else if (option != null
                    && entry.getValue().valueType() != ConfigValueType.NULL
                    && (!given.hasMatchedOption(option) || option.type() == Map.class)) {
                values(key, entry.getValue(), option).stream()
                        .filter(value -> !withheld.contains(key + " " + value.split("=", 2)[0]))
                        .forEach(value -> arguments.add("--" + key + "=" + value));
            }
        }
        if (!zone.isEmpty()
                && !zone.equals(
                        System.getProperty(TIME_ZONE, ZoneId.systemDefault().getId()))
                && parser.getCommandSpec().optionsMap().containsKey("--conf")
                && Lists.concat(arguments, rest).stream().noneMatch(argument -> argument.contains(TIME_ZONE + "="))) {
            arguments.add("--conf=" + TIME_ZONE + "=" + zone);
        }
        arguments.addAll(rest);
        return arguments;
    }

    /** Removes a flag with this value from the arguments, since it takes the place of the job's entry. Returns the value. */
    private static String takenFrom(List<String> arguments, String flag, String value) {
        int at = Collections.indexOfSubList(arguments, List.of(flag, value));
        if (at >= 0) {
            arguments.subList(at, at + 2).clear();
        } else {
            arguments.remove(flag + "=" + value);
        }
        return value;
    }

    /** A view's NAME=PATH with another path. One without a path is left for its flag to refuse. */
    static String withPath(String view, UnaryOperator<String> change) {
        String path = FlagValues.textOf(view);
        return path.isEmpty() ? view : FlagValues.nameOf(view) + "=" + change.apply(path);
    }

    /** The NAME=TEXT entries of a text, an object, or a list of either, in the order in which they are written. */
    private List<String> pairs(String key, ConfigValue value) {
        if (value instanceof ConfigList list) {
            return list.stream().flatMap(item -> pairs(key, item).stream()).toList();
        }
        if (!(value instanceof ConfigObject object)) {
            return value.valueType() == ConfigValueType.NULL ? List.of() : List.of(scalar(key, value));
        }
        Map<String, ConfigValue> entries = new TreeMap<>();
        object.toConfig()
                .entrySet()
                .forEach(one -> entries.put(String.join(".", ConfigUtil.splitPath(one.getKey())), one.getValue()));
        if (key.equals("derive")) {
            requireOrder(entries);
        }
        return entries.entrySet().stream()
                .sorted(Comparator.comparingInt(one -> one.getValue().origin().lineNumber()))
                .map(one -> one.getKey() + "=" + scalar(key, one.getValue()))
                .toList();
    }

    /** An object has no order but that of its lines. So two derived columns of which one names the other must be on two lines of one file. */
    private void requireOrder(Map<String, ConfigValue> derived) {
        derived.forEach((user, sql) -> derived.forEach((used, other) -> {
            ConfigOrigin here = sql.origin();
            boolean ordered = here.lineNumber() != other.origin().lineNumber()
                    && here.description()
                            .equals(other.origin()
                                    .withLineNumber(here.lineNumber())
                                    .description());
            if (!ordered
                    && !user.equals(used)
                    && !new Header("", List.of(used))
                            .among(Tokens.namesIn(scalar("derive", sql)))
                            .isEmpty()) {
                throw InputException.of(
                        "%s: the derived column %s uses %s, but their order is not known. Put each on a line of its own, or write a list: derive = [\"a=...\", \"b=...\"]",
                        name, Labels.quote(user), Labels.quote(used));
            }
        }));
    }

    private List<String> values(String key, ConfigValue value, OptionSpec option) {
        if (option.type() == Map.class && value instanceof ConfigObject object) {
            return object.toConfig().entrySet().stream()
                    .map(pair ->
                            String.join(".", ConfigUtil.splitPath(pair.getKey())) + "=" + scalar(key, pair.getValue()))
                    .sorted()
                    .toList();
        }
        if (value instanceof ConfigList && option.isMultiValue()) {
            return items(key, value).stream()
                    .map(item -> option.type() == Map.class ? item : FlagValues.quoted(item))
                    .toList();
        }
        String text = scalar(key, value);
        if (option.type() == boolean.class) {
            return List.of(text.matches("yes|on") ? "true" : text.matches("no|off") ? "false" : text);
        }
        return List.of(namesFile(key, text) ? located(text) : key.equals("output") ? resolved(text) : text);
    }

    /** Whether a key other than input names a file to read. */
    static boolean namesFile(String key, String text) {
        return key.equals("contrast")
                || key.equals("codebook")
                || (key.equals("standard") && !text.equals(Standard.US_2000));
    }

    private List<String> items(String key, ConfigValue value) {
        return value instanceof ConfigList list
                ? list.stream().map(item -> scalar(key, item)).toList()
                : List.of(scalar(key, value));
    }

    /** The value as it is written, so that a label such as 01 or 1.50 stays what it is. */
    private String scalar(String key, ConfigValue value) {
        if (value instanceof ConfigList || value instanceof ConfigObject || value.valueType() == ConfigValueType.NULL) {
            throw InputException.of(
                    "%s, line %d: %s takes one plain value.",
                    name, value.origin().lineNumber(), key);
        }
        return value.atKey("value").getString("value");
    }

    private String located(String path) {
        return ShippedFiles.locate(path, resolved(path));
    }

    private String resolved(String path) {
        return new Path(folder, Locations.path(path)).toString();
    }

    private InputException unknown(String key, CommandLine parser) {
        List<String> keys = parser.getCommandSpec().options().stream()
                .map(option -> option.longestName().substring(2))
                .filter(known -> !known.equals("help"))
                .toList();
        return InputException.of(
                "%s has the unknown key %s. Its command takes input, %s.",
                name, Labels.quote(key), String.join(", ", keys));
    }
}
