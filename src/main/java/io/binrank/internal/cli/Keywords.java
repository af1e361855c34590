package io.binrank.internal.cli;

import com.google.gson.JsonPrimitive;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.cli.flags.FlagValues;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words options as the keyword arguments of the Python and R packages. */
enum Keywords implements Vocabulary {
    PYTHON("%s=%s", "True", "[%s]"),
    R("%s = %s", "TRUE", "c(%s)");

    /** The options that take no value. */
    static final Set<String> SWITCHES = Set.of("wide", "overwrite", "continuity", "interactions", "svg");

    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--([a-z][a-z-]*)");
    private static final Pattern SHELL_QUOTED = Pattern.compile("(?s)([\"'])(.*)\\1");
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d*[1-9])?");

    private final String setting;
    private final String yes;
    private final String list;

    Keywords(String setting, String yes, String list) {
        this.setting = setting;
        this.yes = yes;
        this.list = list;
    }

    /** The keyword of a flag. */
    static String of(String flag) {
        return flag.substring(2).replace('-', '_');
    }

    /** A help text, with keywords for its flags. */
    static String inHelp(String text) {
        return FLAG.matcher(text).replaceAll(flag -> "`" + of(flag.group()) + "`");
    }

    @Override
    public @Nullable String word(String option, String value) {
        if (option.equals("json")) {
            return null;
        }
        String flag = FlagVocabulary.INSTANCE.word(option, value);
        String[] parts = flag.substring(flag.indexOf("--")).split(" ", 2);
        String keyword = of(parts[0]);
        String words = parts.length > 1
                ? String.format(setting, keyword, literal(option, parts[1]))
                : SWITCHES.contains(option) ? String.format(setting, keyword, yes) : "`" + keyword + "`";
        return flag.startsWith("--") ? words : words + " of " + flag.substring(0, flag.indexOf(' '));
    }

    /** A value as the command line has it, written in the language. */
    private String literal(String option, String value) {
        String text = SHELL_QUOTED.matcher(value).replaceFirst("$2");
        boolean isList =
                Set.of("cuts", "levels", "missing", "shifts", "subsets").contains(option);
        List<String> items = (isList ? FlagValues.split(List.of(text)) : List.of(text))
                .stream()
                        .map(item -> PLAIN_NUMBER.matcher(item).matches() ? item : new JsonPrimitive(item).toString())
                        .toList();
        return items.size() == 1 ? items.get(0) : String.format(list, String.join(", ", items));
    }
}
