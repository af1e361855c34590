package io.binrank.internal;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An error, warning or note that is not yet worded for its reader.
 *
 * <p>The template is a {@link String#format} pattern in which {@code {cuts}} or {@code {p=exact}} stands for the option
 * whose flag has that name, and each {@link Vocabulary} words it for its own callers.
 * Users' text and figures from the data belong in the arguments, which are never searched for either kind of mark.
 *
 * @param arguments serializable values, and other messages
 * @param code the stable code of a warning or note, as docs/notices.md lists them; empty for any other message
 */
@Internal
public record Message(String template, List<Object> arguments, String code) implements Serializable {
    private static final Pattern OPTION = Pattern.compile("\\{([a-z-]+)(?:=([^}]*))?}");
    private static final Pattern SPECIFIER = Pattern.compile("%(?:%|[,.\\d]*[a-z])");
    private static final int SHOWN_CHARACTERS = 60;
    private static final Pattern SENTENCE_END = Pattern.compile("(?<=\\.)(?= )");

    /** Text that gives away nothing of the counts. */
    private record Name(String text) implements Serializable {
        @Override
        public String toString() {
            return text;
        }
    }

    /** A message whose numbers are formatted the same in every locale. It takes the code of the first notice among its arguments. */
    public static Message of(String template, @Nullable Object... arguments) {
        return notice(
                Arrays.stream(arguments)
                        .map(argument -> argument instanceof Message inner ? inner.code : "")
                        .filter(code -> !code.isEmpty())
                        .findFirst()
                        .orElse(""),
                template,
                arguments);
    }

    /** A warning or note. Schedulers match its code, so a released code never changes. */
    public static Message notice(String code, String template, @Nullable Object... arguments) {
        return new Message(template, Arrays.stream(arguments).map(Message::kept).toList(), code);
    }

    private static Object kept(@Nullable Object argument) {
        return argument instanceof Number || argument instanceof Message || argument instanceof Name
                ? argument
                : String.valueOf(argument);
    }

    /** Its own code and those of the notices within it, as when one note lists several findings. */
    public Stream<String> codes() {
        return Stream.concat(
                        Stream.of(code),
                        arguments.stream()
                                .flatMap(one -> one instanceof Message inner ? inner.codes() : Stream.empty()))
                .filter(one -> !one.isEmpty())
                .distinct();
    }

    /** Several messages as one, with a fixed separator between them. */
    public static Message joined(String separator, Collection<Message> parts) {
        return of(String.join(separator, Collections.nCopies(parts.size(), "%s")), parts.toArray());
    }

    /** Marks an argument as the name of a test, column or group, or as a fixed phrase, which {@link #masked} keeps. */
    public static Object name(String text) {
        return new Name(text);
    }

    /** A copy with # for every argument but the {@link #name}s, since any other may reveal a count. */
    public Message masked() {
        return new Message(
                SPECIFIER.matcher(template).replaceAll(found -> found.group().equals("%%") ? "%%" : "%s"),
                arguments.stream()
                        .map(argument -> argument instanceof Message inner
                                ? inner.masked()
                                : argument instanceof Name ? argument : "#")
                        .toList(),
                code);
    }

    /** The text for one kind of caller. A later sentence whose advice that caller cannot follow is left out. */
    public String in(Vocabulary vocabulary) {
        if (template.indexOf('{') < 0 && template.indexOf('%') < 0) {
            return template;
        }
        List<Object> worded = arguments.stream()
                .map(one -> one instanceof Message inner ? inner.in(vocabulary) : one)
                .toList();
        StringBuilder pattern = new StringBuilder();
        int used = 0;
        for (String sentence : SENTENCE_END.split(template, -1)) {
            List<Object> own = worded.subList(used, worded.size());
            boolean applies = pattern.isEmpty()
                    || OPTION.matcher(sentence)
                            .results()
                            .allMatch(found -> word(sentence, found, own, vocabulary) != null);
            pattern.append(
                    applies
                            ? OPTION.matcher(sentence)
                                    .replaceAll(found -> Matcher.quoteReplacement(Objects.requireNonNullElse(
                                                            word(sentence, found, own, vocabulary), found.group(1))
                                                    .replace("%", "%%")
                                            + "%.0s".repeat(specifiers(found.group()))))
                            : "%.0s".repeat(specifiers(sentence)));
            used += specifiers(sentence);
        }
        return String.format(Locale.ROOT, pattern.toString(), worded.toArray());
    }

    /** The text for a Java caller. */
    @Override
    public String toString() {
        return in(JavaVocabulary.INSTANCE);
    }

    /** The caller's words for an option in a sentence. Its value is filled in first, from the sentence's arguments. */
    private static @Nullable String word(
            String sentence, MatchResult found, List<Object> arguments, Vocabulary vocabulary) {
        Object[] own = arguments
                .subList(specifiers(sentence.substring(0, found.start())), arguments.size())
                .toArray();
        return vocabulary.word(
                found.group(1), String.format(Locale.ROOT, Objects.requireNonNullElse(found.group(2), ""), own));
    }

    /** The number of arguments that a part of a template uses up. The pattern {@code %.0s} uses one, and prints nothing. */
    private static int specifiers(String part) {
        return (int) SPECIFIER
                .matcher(part)
                .results()
                .filter(found -> !found.group().equals("%%"))
                .count();
    }

    /** Users' text for a message: in quotes, on one line, and cut short if it is long. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return "'" + shown.replace("\n", "\\n").replace("\t", "\\t").replaceAll("\\p{Cc}", "?") + "'";
    }

    /** A quoted label or column name as an argument of a message, which suppression leaves unmasked. */
    public static Object quoteName(String text) {
        return name(quote(text));
    }
}
