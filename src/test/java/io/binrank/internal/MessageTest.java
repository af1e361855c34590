package io.binrank.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.binrank.Run;
import io.binrank.internal.cli.FlagVocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static final Vocabulary NO_PARAMETERS = (parameter, value) -> null;
    private static final Pattern STRING_OR_COMMENT =
            Pattern.compile("(?s)/\\*.*?\\*/|//[^\n]*|'\\\\?.'|\"(?:[^\"\\\\\n]|\\\\.)*+\"");

    /** The string literals of some files of the main code. */
    private static List<String> literals(Predicate<Path> chosen) throws IOException {
        List<String> literals = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(chosen.and(Files::isRegularFile)).toList()) {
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
        assertThat(literals(file -> !file.toString().contains("/cli/")))
                .noneMatch(Pattern.compile("[\" (]--[a-z]").asPredicate());
    }

    /** Each {option} and {option=value} of a template, with the option as group 1 and any value as group 2. */
    private static List<MatchResult> mentions(Predicate<Path> files) throws IOException {
        Pattern mention = Pattern.compile("(?<![p$])\\{([a-z-]+)(?:=([^}\"]*)|})");
        return literals(files).stream()
                .flatMap(text -> mention.matcher(text).results())
                .toList();
    }

    @Test
    void everyOptionOfATemplateIsAFlagOfSomeCommand() throws IOException {
        String help = Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]")
                .matcher(Run.of("--help").out())
                .results()
                .map(command -> Run.of(command.group(1), "--help").out())
                .collect(Collectors.joining());
        Set<String> flags = Pattern.compile("(?m)^ {2,6}(--[a-z-]+)")
                .matcher(help)
                .results()
                .map(flag -> flag.group(1))
                .collect(Collectors.toSet());
        assertThat(mentions(file -> true).stream()
                        .map(found ->
                                FlagVocabulary.INSTANCE.word(found.group(1), "").replaceAll("compare | all", "")))
                .hasSizeGreaterThan(100)
                .isSubsetOf(flags);
    }

    @Test
    void everyWithMethodThatAMessageNamesIsInTheApi() throws IOException {
        Set<String> methods = new ClassFileImporter()
                .importPackages("io.binrank.api", "io.binrank.inference").stream()
                        .flatMap(type -> type.getMethods().stream())
                        .map(JavaMethod::getName)
                        .collect(Collectors.toSet());
        // The messages of the flags and the clients never reach a caller of the Java API.
        assertThat(mentions(file -> !file.toString().contains("/cli/")).stream()
                        .map(found ->
                                JavaVocabulary.INSTANCE.word(found.group(1), Objects.toString(found.group(2), "")))
                        .filter(word -> word != null && word.startsWith("with"))
                        .map(word -> word.substring(0, word.indexOf('('))))
                .isNotEmpty()
                .isSubsetOf(methods);
    }

    @Test
    void everyListedNameIsOfAnOptionThatSomeTemplateHas() throws IOException {
        assertThat(ResourceBundle.getBundle("io.binrank.api.option-names").keySet().stream()
                        .map(key -> key.replace(".value", "")))
                .isSubsetOf(mentions(file -> true).stream()
                        .flatMap(found -> Stream.of(found.group(1), found.group(1) + "." + found.group(2)))
                        .toList());
    }

    @Test
    void anOptionOfANewCommandIsWordedByConvention() {
        Message message = Message.of("It failed. Use {foo-bar}, or {foo-bar=3}.");
        assertThat(message.in(FlagVocabulary.INSTANCE)).isEqualTo("It failed. Use --foo-bar, or --foo-bar 3.");
        assertThat(message).hasToString("It failed. Use withFooBar(...), or withFooBar(3).");
    }

    @Test
    void aListedNameOutranksTheConvention() {
        assertThat(Message.of("{design}, {weights}, {weights=inverse-scale}, {pair-test=brunner-munzel}"))
                .hasToString(
                        "withCovariates(...), withWeights(...), withInverseScaleWeights(), withPairTest(PairTest.BRUNNER_MUNZEL)");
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
