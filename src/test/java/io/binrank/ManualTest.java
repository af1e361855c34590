package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.api.SqlFunctions;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of the README and the docs, and the shipped jobs. */
class ManualTest extends InFolder {
    /** binrank's own arguments, wherever a line starts it. */
    private static final Pattern CALL = Pattern.compile(
            "(?m)binrank(?:\\.jar)? ((?:run|compare|count|spread|paired|hazards|power) .*?)(?: +(?:#|>/|&&).*)?$");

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
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                loader.loadClass("Example").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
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

    /**
     * The p-values of the page's R calls on these records, row by row. The sampled one is from 4 million draws. Where the page says
     * that scores differ, they are from coin::independence_test on scores computed in R as docs/method.md defines them.
     */
    @Test
    void theCallsOfOtherToolsGiveTheirPValues() throws IOException {
        double[] fromR = {
            0.001866919040,
            0.00110225,
            0.048769217202,
            0.048827933814,
            0.000934756002,
            0.002420147456,
            0.000201755187,
            0.000222943887,
            0.002218577201,
            0.434782387166,
            0.408175391157,
            0.348888879449,
            0.274298827396
        };
        Path records = file(
                "records.csv",
                IntStream.range(0, 45)
                        .mapToObj(i -> "abc".charAt(i % 3) + "," + (i * i % 7 + i % 3) + "," + i % 2 + "," + i * i % 11
                                + "," + i * 5 % 8)
                        .collect(Collectors.joining("|", "g,v,s,x,y|", "")));
        List<String> flags = Pattern.compile("(?m)`(--.*)` \\|$")
                .matcher(Files.readString(Path.of("docs/from-other-tools.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(flags).hasSameSizeAs(fromR);
        for (int row = 0; row < fromR.length; row++) {
            double p = Run.of(
                            row < 9 ? "compare --group g --value v" : "paired --value x,y",
                            records,
                            flags.get(row),
                            "--json")
                    .number("tests.0.p_value");
            // Three standard errors of the sampled one.
            double leeway = flags.get(row).equals("--resamples 99999") ? 3 * Math.sqrt(fromR[row] / 99_999) : 1e-11;
            assertThat(p).as(flags.get(row)).isCloseTo(fromR[row], within(leeway));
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
