package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.SqlFunctions;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.commons.lang3.function.Failable;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of the README and the docs, and the shipped jobs. */
class ManualTest extends InFolder {
    /** binrank's own arguments, wherever a line starts it. */
    private static final Pattern CALL = Pattern.compile(
            "(?m)binrank(?:\\.jar)? ((?:run|compare|describe|regress|count|spread|paired|hazards|power) .*?)(?: +(?:#|>/|&&).*)?$");

    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    static List<String> pages() throws IOException {
        return Manual.pages();
    }

    /** What an example has on a cluster is here in the project, and what it writes goes to this test's folder. */
    private Run call(String line) {
        return Run.of(WORD.matcher(line)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group())
                .map(word -> word.replaceFirst("^(\\w+:/+|/)study/", "").replace("{{ds}}", "day"))
                .map(word -> word.startsWith("out/") ? folder.resolve(word).toString() : word)
                .toList());
    }

    @Test
    void theReadmeRuns() throws Exception {
        commandsSucceedAndPrintWhatIsShown("README.md");
        javaAndSqlRun("README.md");
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pages")
    void commandsSucceedAndPrintWhatIsShown(String page) throws IOException {
        for (String language : List.of("sh", "crontab", "python", "console")) {
            for (Manual.Block block : Manual.blocks(page, language)) {
                for (MatchResult call : CALL.matcher(block.text()).results().toList()) {
                    assertThat(call(call.group(1)).succeeded().out())
                            .contains(language.equals("console") ? block.text().split("\n", 2)[1] : "\n");
                }
            }
        }
        for (Manual.Block block : Manual.blocks(page, "hocon")) {
            assertThat(Run.of(
                                    "run",
                                    file(
                                            "job.conf",
                                            block.text()
                                                    .replace(
                                                            "data/",
                                                            Path.of("jobs/data").toAbsolutePath() + "/")))
                            .succeeded()
                            .out())
                    .contains("wilcoxon");
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pages")
    void javaAndSqlRun(String page) throws Exception {
        for (Manual.Block block : Manual.blocks(page, "java")) {
            Path source = Files.writeString(
                    folder.resolve("Example.java"),
                    block.asClass(List.of(
                            "static org.apache.spark.sql.SparkSession spark = io.binrank.LocalSpark.session();")));
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                    .as("%s", block)
                    .isZero();
            PrintStream console = System.out;
            PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                Method main = loader.loadClass("Example").getMethod("main", String[].class);
                // Spark's show() prints through Scala's console, which has a stream of its own.
                scala.Console.withOut(nowhere, () -> {
                    System.setOut(nowhere);
                    return Failable.get(() -> main.invoke(null, (Object) new String[0]));
                });
            } finally {
                System.setOut(console);
            }
        }
        for (Manual.Block block : Manual.blocks(page, "sql")) {
            SparkSession spark = LocalSpark.session().newSession();
            SqlFunctions.register(spark);
            block.text()
                    .lines()
                    .forEach(
                            query -> assertThat(spark.sql(query).collectAsList().isEmpty())
                                    .isEqualTo(query.startsWith("CREATE")));
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(String page) throws IOException {
        for (MatchResult link : Pattern.compile("]\\((?!https:)([^)#]+)#?([^)]*)\\)")
                .matcher(Files.readString(Path.of(page)))
                .results()
                .toList()) {
            Path target = Path.of(page).resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(Files.readString(target))
                        .containsIgnoringCase("# " + link.group(2).replace('-', ' ') + "\n");
            }
        }
    }

    @Test
    void theIncrementalJobsAddANewDay() throws IOException {
        org.apache.commons.io.FileUtils.copyDirectory(Path.of("jobs").toFile(), folder.toFile());
        Run.of("run", folder.resolve("incremental-count.conf")).succeeded();
        assertThat(Run.of("run", folder.resolve("incremental.conf"), "--json").text("tests"))
                .isEqualTo(Run.of("compare jobs/data/days --group water --value lead --cuts 2,3.5,10 --json")
                        .text("tests"));
    }
}
