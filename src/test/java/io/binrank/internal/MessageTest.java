package io.binrank.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.Run;
import io.binrank.internal.cli.FlagVocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static final Vocabulary NO_PARAMETERS = (parameter, value) -> null;
    private static final Pattern STRING_OR_COMMENT =
            Pattern.compile("(?s)/\\*.*?\\*/|//[^\n]*|'\\\\?.'|\"(?:[^\"\\\\\n]|\\\\.)*+\"");

    /** The string literals of the main code, outside the command line's own package. */
    private static List<String> literals() throws IOException {
        List<String> literals = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(file ->
                            Files.isRegularFile(file) && !file.getParent().endsWith("cli"))
                    .toList()) {
                STRING_OR_COMMENT
                        .matcher(Files.readString(file))
                        .results()
                        .map(MatchResult::group)
                        .filter(text -> text.startsWith("\""))
                        .forEach(literals::add);
            }
        }
        assertThat(literals).hasSizeGreaterThan(1000);
        return literals;
    }

    @Test
    void onlyTheCommandLineNamesFlags() throws IOException {
        assertThat(literals()).noneMatch(Pattern.compile("[\" (]--[a-z]").asPredicate());
    }

    @Test
    void everyParameterOfATemplateExistsAndEveryOneIsUsed() throws IOException {
        Pattern mention = Pattern.compile("(?<![p$])\\{([a-z-]+)[=}]");
        assertThat(literals().stream()
                        .flatMap(text -> mention.matcher(text).results())
                        .map(found -> Parameter.named(found.group(1)))
                        .distinct())
                .containsExactlyInAnyOrder(Parameter.values());
    }

    @Test
    void everyParameterIsAFlagOfSomeCommand() {
        String help = Stream.of("compare", "spread", "paired", "hazards", "power")
                .map(command -> Run.of(command, "--help").out())
                .collect(Collectors.joining());
        for (Parameter parameter : Parameter.values()) {
            assertThat(help)
                    .containsPattern(
                            FlagVocabulary.INSTANCE.word(parameter, "").replaceAll("compare | all", "") + "[= ]");
        }
    }

    @Test
    void eachCallerIsToldItsOwnWay() {
        Message message = Message.of("%,d levels are too many. Use {cuts}, or {p=monte-carlo}.", 12_000);
        assertThat(message.in(FlagVocabulary.INSTANCE))
                .isEqualTo("12,000 levels are too many. Use --cuts, or --p monte-carlo.");
        assertThat(message).hasToString("12,000 levels are too many. Use cuts(...), or PValue.monteCarlo(...).");
    }

    @Test
    void adviceThatACallerCannotFollowIsLeftOutWithItsArguments() {
        assertThat(Message.of("%s is odd. Add {missing=%s} for %,d rows, 5%% of all. See %s.", "a", "b", 7, "c")
                        .in(NO_PARAMETERS))
                .isEqualTo("a is odd. See c.");
    }

    @Test
    void wordsThatLeaveOutTheValueKeepLaterArgumentsInPlace() {
        assertThat(Message.of("Use {test=%s} on %s.", "sign", "x").in((parameter, value) -> "another test"))
                .isEqualTo("Use another test on x.");
    }

    @Test
    void usersTextStaysText() {
        String label = "{cuts} 100%s {nothing}. $1 \\";
        assertThat(Message.of("In %s: %s", label, Message.of("Add {missing=%s}.", label))
                        .in(FlagVocabulary.INSTANCE))
                .isEqualTo("In " + label + ": Add --missing " + label + ".");
    }

    @Test
    void maskingKeepsOnlyNames() {
        Message inner = Message.of("%,d records, median %s, 99%% sure", 1234, "five");
        assertThat(Message.of("%s: %s", Message.name("group 2"), inner).masked())
                .hasToString("group 2: # records, median #, 99% sure");
    }
}
