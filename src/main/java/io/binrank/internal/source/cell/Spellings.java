package io.binrank.internal.source.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which laboratories and agencies spell one thing. Each constant is a section of {@code spellings.txt}, which has a line for each spelling. */
@Internal
public enum Spellings {
    NON_DETECT,
    TOO_HIGH,
    LOW_WORD,
    HIGH_WORD,
    NONRESPONSE,
    MISSING_CODE,
    UP_TO,
    FROM,
    BELOW,
    ABOVE,
    OR_MORE,
    OR_LESS,
    FLAG_MEASURED,
    FLAG_BELOW,
    FLAG_UP_TO,
    FLAG_ABOVE,
    FLAG_FROM,
    FLAG_ABOVE_OWN_LIMIT,
    FLAG_UNDETECTED,
    YES,
    NO,
    YES_LETTER,
    NO_LETTER,
    NAME_OF_UNDETECTED,
    NAME_OF_DETECTED,
    NAME_OF_TOO_HIGH,
    NAME_OF_CENSORED,
    NAME_OF_CENSORING,
    NAME_OF_TIME,
    NAME_OF_FLAG,
    NAME_OF_UNIT,
    NAME_WITH_UNIT,
    NAME_OF_LIMIT,
    NAME_OF_RESULT,
    NAME_FILLER,
    NAME_OF_PERSON,
    UNIT;

    private static final Map<String, List<String>> SECTIONS = load();
    private static final Map<Spellings, Pattern> COMPILED = new ConcurrentHashMap<>();

    private record Rewrite(Pattern text, String plainer) {
        static final List<Rewrite> LABELS = section("rewrite", "^(?:%s)$");
        static final List<Rewrite> UNITS = section("unit-rewrite", "%s");

        private static List<Rewrite> section(String name, String pattern) {
            return requireNonNull(SECTIONS.get(name)).stream()
                    .map(line -> line.split(" => ", 2))
                    .map(parts -> new Rewrite(Pattern.compile(pattern.formatted(parts[0])), parts[1]))
                    .toList();
        }
    }

    /** Whether the whole text is one of these spellings. */
    public boolean matches(String text) {
        return matcher(text).matches();
    }

    /** Whether one of these spellings is a part of the text. */
    public boolean isIn(String text) {
        return matcher(text).find();
    }

    /** The matcher of these spellings in a text. */
    public Matcher matcher(String text) {
        return COMPILED.computeIfAbsent(
                        this, unused -> Pattern.compile(regex(), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE))
                .matcher(text);
    }

    /** A regular expression for any of these spellings, in lower case. It captures nothing. */
    String regex() {
        return any(requireNonNull(SECTIONS.get(name().toLowerCase(Locale.ROOT).replace('_', '-'))));
    }

    /** A lower-case label in plainer form: {@code 5 to 9 years} for {@code aged 5 to 9 years}. */
    static String rewritten(String label) {
        for (Rewrite rule : Rewrite.LABELS) {
            Matcher match = rule.text.matcher(label);
            if (match.matches()) {
                return rewritten(match.replaceFirst(rule.plainer));
            }
        }
        return label;
    }

    /** A unit as symbols in lower case: {@code ug/l} for {@code Micrograms per liter}. */
    public static String symbolsOf(String unit) {
        String symbols = unit.toLowerCase(Locale.ROOT);
        for (Rewrite rule : Rewrite.UNITS) {
            symbols = rule.text.matcher(symbols).replaceAll(rule.plainer);
        }
        return symbols;
    }

    /** The name of a column as words in lower case: {@code detect flag} for {@code DetectFlag}. */
    public static String wordsOf(String name) {
        return name.replaceAll(
                        "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})|[^\\p{L}\\d<>=]+",
                        " ")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    private static String any(List<String> spellings) {
        return "(?:" + String.join("|", spellings) + ")";
    }

    private static Map<String, List<String>> load() {
        Map<String, List<String>> sections = new HashMap<>();
        Pattern reference = Pattern.compile("\\{([a-z-]+)}");
        List<String> section = new ArrayList<>();
        try (InputStream file = requireNonNull(Spellings.class.getResourceAsStream("spellings.txt"))) {
            for (String line : new String(file.readAllBytes(), UTF_8).lines().toList()) {
                if (line.endsWith(":") && !line.startsWith("#")) {
                    section = new ArrayList<>();
                    sections.put(line.substring(0, line.length() - 1), section);
                } else if (!line.isEmpty() && !line.startsWith("#")) {
                    section.add(reference
                            .matcher(line)
                            .replaceAll(name ->
                                    Matcher.quoteReplacement(any(requireNonNull(sections.get(name.group(1)))))));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return sections;
    }
}
