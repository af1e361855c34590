package io.binrank.internal.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The passwords and keys among the arguments. Drivers echo them in their errors, so every message is scrubbed. */
final class Secrets {
    private static final String NAME =
            "(?i)[\\w.-]*(?:password|passwd|pwd|secret|token|credential|[._-]key|accesskey|apikey|sig)[\\w.-]*";
    private static final Pattern WHOLE_VALUE = Pattern.compile("(?s)(?:--(?:option|conf)=)?" + NAME + "=(.+)");
    private static final List<Pattern> INSIDE = List.of(
            Pattern.compile("[;?&,(:\\s]" + NAME + "\\s*=?\\s*['{]([^'}]+)['}]"),
            Pattern.compile("[;?&,(:]" + NAME + "=([^;&]+)"),
            Pattern.compile("://[^/:@]*:([^@]+)@"),
            Pattern.compile("jdbc:oracle:\\w+:[^/@]+/([^@]+)@"));

    /** Longest first, so that one secret inside another leaves nothing of it behind. */
    private final Set<String> values =
            new TreeSet<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    void collect(List<String> arguments) {
        for (String argument : arguments) {
            Matcher whole = WHOLE_VALUE.matcher(argument);
            if (whole.matches() && !argument.matches("(?s)--(?!option=|conf=).*")) {
                values.add(whole.group(1));
            }
            INSIDE.forEach(pattern -> pattern.matcher(argument).results().forEach(match -> values.add(match.group(1))));
        }
    }

    String redact(String text) {
        String clean = text;
        for (String value : values) {
            // A very short secret also occurs inside ordinary words, which it must not give itself away by garbling.
            clean = value.length() < 6
                    ? clean.replaceAll("(?<!\\p{Alnum})" + Pattern.quote(value) + "(?!\\p{Alnum})", "***")
                    : clean.replace(value, "***");
        }
        return clean;
    }
}
