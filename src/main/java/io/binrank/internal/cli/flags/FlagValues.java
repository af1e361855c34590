package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The values of flags: lists that commas separate, numbers, and words from a fixed set. */
@Internal
public final class FlagValues {
    /** An item is in double quotes, or is an interval in brackets, or runs to the next comma. */
    private static final Pattern ITEM = Pattern.compile(
            "\\G\\s*(?:\"((?:[^\"]++|\"\")*+)\"\\s*|([\\[(][^,\\])]*,[^,\\])]*[\\])][^,]*|[^,]*))(,|\\z)");

    private FlagValues() {}

    /** The items of a flag that may be given more than once. */
    public static List<String> split(List<String> flags) {
        List<String> items = new ArrayList<>();
        for (String flag : flags) {
            Matcher match = ITEM.matcher(flag);
            for (boolean more = true;
                    more && match.find();
                    more = !match.group(3).isEmpty()) {
                items.add(
                        match.group(1) != null
                                ? match.group(1).replace("\"\"", "\"")
                                : match.group(2).strip());
            }
        }
        return List.copyOf(items);
    }

    /** An item as {@link #split} reads it back. */
    public static String quoted(String item) {
        return '"' + item.replace("\"", "\"\"") + '"';
    }

    /** The name in a value that is written as NAME=TEXT. */
    public static String nameOf(String pair) {
        return pair.split("=", 2)[0].strip();
    }

    /** The text in a value that is written as NAME=TEXT; empty if it has none. */
    public static String textOf(String pair) {
        return pair.contains("=") ? pair.substring(pair.indexOf('=') + 1).strip() : "";
    }

    /** The texts of a flag that is repeated as NAME=TEXT, by name and in order. A text may hold commas and equals signs. */
    static Map<String, String> named(String flag, String example, List<String> pairs) {
        if (pairs.stream()
                .anyMatch(pair -> nameOf(pair).isEmpty() || textOf(pair).isEmpty())) {
            throw InputException.of(
                    "Each %s needs a name, an equals sign and a value, as in: %s",
                    option(flag), option(flag + " " + example));
        }
        Header.requireDistinct(
                option(flag), pairs.stream().map(FlagValues::nameOf).toList());
        Map<String, String> texts = new LinkedHashMap<>();
        pairs.forEach(pair -> texts.put(nameOf(pair), textOf(pair)));
        return texts;
    }

    static String[] items(List<String> flags) {
        return split(flags).toArray(String[]::new);
    }

    static double[] numbers(String flag, List<String> flags) {
        return split(flags).stream()
                .mapToDouble(item -> number(flag, item).doubleValue())
                .toArray();
    }

    static long[] wholeNumbers(String flag, List<String> flags) {
        return split(flags).stream().mapToLong(item -> wholeNumber(flag, item)).toArray();
    }

    /** A whole number, which may be written as 1e6 or 1,000,000. */
    public static long wholeNumber(String flag, String text) {
        try {
            return number(flag, text.replace("_", "")).longValueExact();
        } catch (ArithmeticException e) {
            throw InputException.of("%s is %s. Give a whole number.", option(flag), Labels.quote(text));
        }
    }

    static BigDecimal number(String flag, String text) {
        BigDecimal number = NumberStyle.POINT.parse(text.strip());
        if (number == null) {
            throw InputException.of(
                    "%s has %s, which is not a number. Write it like 2.5 or 1e6.", option(flag), Labels.quote(text));
        }
        return number;
    }

    /** The constant whose name, in lower case and with hyphens, is the text. */
    static <E extends Enum<E>> E choice(String flag, String text, Class<E> type) {
        return choice(flag, text, EnumSet.allOf(type));
    }

    /** The allowed constant whose name, in lower case and with hyphens, is the text. */
    static <E extends Enum<E>> E choice(String flag, String text, Set<E> allowed) {
        return allowed.stream()
                .filter(constant -> Phrases.key(constant).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "%s is %s. Give one of %s.",
                        option(flag),
                        Labels.quote(text),
                        allowed.stream().map(Phrases::key).collect(Collectors.joining(", "))));
    }

    /** A flag, and any value after a space, for a message that each caller words in its own way. */
    public static Message option(String flag) {
        return Message.of("{" + flag.substring(2).replaceFirst(" ", "=") + "}");
    }
}
