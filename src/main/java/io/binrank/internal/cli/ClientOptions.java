package io.binrank.internal.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.source.cell.Labels;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns the keyword arguments of a client, as JSON, into flags. It also describes the keywords, from which the clients' functions are generated. */
final class ClientOptions {
    private static final Set<String> COMMAND_LINE_ONLY = Set.of("--json", "--help");

    /** The options whose items have names. Any other ignores them, as those that R's quantile() gives. */
    private static final Pattern NAMED = Pattern.compile("--(missing|reference|derive|view|date-format|option|conf)");

    /** The options whose items belong to groups, levels or terms by their position, so that names would mislead. */
    private static final Pattern BY_POSITION = Pattern.compile("--(group-scores|level-scores|weights|power-at)");

    /** The options at whose numbers the values are divided. */
    private static final Pattern DIVIDING = Pattern.compile("--(cuts|threshold|at)");

    /** What an option takes. */
    private enum Shape {
        SWITCH,
        ONE,
        LIST,
        /** Entries that are each written as NAME=TEXT, and are never divided. */
        PAIRS;

        static Shape of(OptionSpec option) {
            return option.type() == boolean.class
                    ? SWITCH
                    : option.type() == Map.class
                                    || JobFile.NAMED_KEYS.contains(
                                            option.longestName().substring(2))
                            ? PAIRS
                            : option.isMultiValue() ? LIST : ONE;
        }
    }

    private ClientOptions() {}

    /** Each command with its keywords. */
    static Json described() {
        return new Json().put("commands", Commands.names().stream().map(name -> {
            CommandSpec command = Commands.parser(name).getCommandSpec();
            return new Json()
                    .put("name", name)
                    .put("description", Keywords.inHelp(command.usageMessage().description()[0]))
                    .put("reads_records", !command.positionalParameters().isEmpty())
                    .put(
                            "options",
                            command.options().stream()
                                    .filter(option ->
                                            !option.hidden() && !COMMAND_LINE_ONLY.contains(option.longestName()))
                                    .map(option -> new Json()
                                            .put("keyword", Keywords.of(option.longestName()))
                                            .put("shape", Phrases.key(Shape.of(option)))
                                            .put("label", option.paramLabel())
                                            .put(
                                                    "description",
                                                    Keywords.inHelp(String.join(" ", option.description())))));
        }));
    }

    static List<String> flags(CommandLine parser, JsonObject keywords) {
        Map<String, OptionSpec> known = parser.getCommandSpec().optionsMap();
        List<String> flags = new ArrayList<>();
        keywords.asMap().forEach((keyword, value) -> {
            String flag = "--" + keyword.replace('_', '-');
            OptionSpec option = known.get(flag);
            if (option == null || COMMAND_LINE_ONLY.contains(flag)) {
                throw InputException.of(
                        "%s has no argument %s. Its help lists those that it has.",
                        parser.getCommandName(), Labels.quote(keyword));
            }
            if (!value.isJsonNull()) {
                values(option, value).forEach(text -> flags.add(flag + "=" + text));
            }
        });
        return flags;
    }

    private static List<String> values(OptionSpec option, JsonElement value) {
        Message name = FlagValues.option(option.longestName());
        List<String> items = items(option.longestName(), value);
        if (items.isEmpty() && option.longestName().matches("--(groups|cuts|levels|value)")) {
            throw InputException.of("%s is an empty list. Fill it, or leave the argument out.", name);
        }
        return switch (Shape.of(option)) {
            case SWITCH -> {
                if (!(value instanceof JsonPrimitive plain && plain.isBoolean())) {
                    throw InputException.of("%s is either true or false. Give it a logical value.", name);
                }
                yield items;
            }
            case ONE -> {
                if (option.longestName().equals("--probabilities")) {
                    yield List.of(String.join("/", items));
                }
                if (items.size() != 1) {
                    throw InputException.of("%s has %d values. Give it one.", name, items.size());
                }
                yield items;
            }
            case LIST -> {
                if (value.isJsonPrimitive()
                        && !option.paramLabel().startsWith("COL,")
                        && FlagValues.split(items).size() > 1) {
                    throw InputException.of(
                            "%s is the one text %s, whose comma may or may not divide it. Give a list, even of one item.",
                            name, Labels.quote(items.get(0)));
                }
                yield items.stream().map(FlagValues::quoted).toList();
            }
            case PAIRS -> {
                if (items.stream().anyMatch(item -> !item.contains("="))) {
                    throw InputException.of("Each entry of %s needs a name and a value.", name);
                }
                yield items;
            }
        };
    }

    /** The items of a value. An entry of a mapping is NAME=ITEM, and an inner list is joined as its flag has it. */
    static List<String> items(String flag, JsonElement value) {
        return items(flag, value, NAMED.matcher(flag).matches());
    }

    private static List<String> items(String flag, JsonElement value, boolean named) {
        if (value instanceof JsonObject entries) {
            if (BY_POSITION.matcher(flag).matches()) {
                throw InputException.of(
                        "%s goes by position, and would ignore the names of its items. Give them without names, in the order of the groups, levels or terms.",
                        FlagValues.option(flag));
            }
            return entries.entrySet().stream()
                    .flatMap(entry -> items(
                                    flag,
                                    entry.getValue(),
                                    named && entry.getKey().isEmpty())
                            .stream()
                            .map(item -> named && !entry.getKey().isEmpty() ? entry.getKey() + "=" + item : item))
                    .toList();
        }
        if (value instanceof JsonArray list) {
            String separator = flag.equals("--subsets") ? "+" : flag.equals("--probabilities") ? "," : null;
            return list.asList().stream()
                    .map(item -> items(flag, item, named))
                    .flatMap(own -> separator == null ? own.stream() : Stream.of(String.join(separator, own)))
                    .toList();
        }
        if (!(value instanceof JsonPrimitive plain)) {
            throw InputException.of("%s has a missing value among its items. Remove that.", FlagValues.option(flag));
        }
        if (!plain.isNumber() || plain.getAsString().matches("-?\\d+")) {
            return List.of(plain.getAsString());
        }
        // A cut of 0.1 * 3 would lie just above the 0.3 of the records.
        BigDecimal meant =
                new BigDecimal(plain.getAsDouble()).round(new MathContext(14)).stripTrailingZeros();
        return List.of(Labels.of(
                DIVIDING.matcher(flag).matches() && meant.precision() <= 8
                        ? meant.doubleValue()
                        : plain.getAsDouble()));
    }
}
