package io.binrank.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.cli.flags.Commands;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest extends InFolder {
    private static final String LEAD = "compare jobs/data/blood-lead-1970.csv --wide";

    @Test
    void theMainJobReadsAtAGlance() {
        Run run = Run.of("run jobs/blood-lead.conf").succeeded();
        // R: kruskal.test on the expanded records gives 707.596294.
        assertThat(run.out())
                .contains(
                        "M_n = 707.596, 2 df", "3,424", "high", "low", "far-tail importance sampling", "Rows: 3 read");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void aPValueBelowTheRangeOfADoubleIsNeverZero() throws IOException {
        Path apart = file("t.csv", "g,1,2|a,1000,0|b,0,1000");
        // Closed form: M_n = n - 1 = 1999, and R's pchisq(1999, 1, lower = FALSE, log = TRUE) / log(10) is -435.826.
        assertThat(Run.of("compare", apart, "--wide --p asymptotic").out()).contains("p = 1.5e-436");
        Run json = Run.of("compare", apart, "--wide --p asymptotic --json");
        assertThat(json.at("tests.0.p_value").isJsonNull()).isTrue();
        assertThat(json.number("tests.0.log10_p")).isCloseTo(-435.826, within(1e-3));
    }

    @Test
    void noExceedancesGiveABound() {
        assertThat(Run.of(LEAD, "--p monte-carlo").out()).contains("p < 1e-5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "frobnicate | There is no command",
                "compare jobs/data/arteries.csv | --group and --value",
                "compare nowhere.csv --wide | No file or folder matches",
                LEAD + " --tests normal | --test",
                LEAD + " --test tukey | The tests are wilcoxon",
                LEAD + " --p exact | --p monte-carlo",
                LEAD + " --p exact --resamples 10 | draws nothing",
                LEAD + " --resamples 0 | Ask for 1 to",
                LEAD + " --alpha 5 | between 0 and 1",
                LEAD + " --alternative greater | Pick two groups",
                LEAD + " --groups Black | two groups",
                LEAD + " --groups Black,Green | Green",
                LEAD + " --test custom --level-scores 1,2 | 7 levels",
                LEAD + " --cuts 25,15 | must ascend",
                LEAD + " --value v | --wide"
            })
    void mistakesNameTheirRemedy(String arguments, String remedy) {
        Run.of(arguments).refused(remedy);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--help", "compare --help", "run --help", "help compare"})
    void helpHasExamples(String arguments) {
        assertThat(Run.of(arguments).succeeded().out()).contains("Examples:", "  binrank ");
    }

    @Test
    void aJobFileHasRelativePathsAndYieldsToFlags() throws IOException {
        file("jobs/data/t.csv", "g,v|01,1|01,2|02,3|02,4|03,9");
        Path job = file(
                "jobs/j.conf",
                "command = compare|input = data/t.csv|group = g|value = v|groups = [\"02\", \"01\"]|test = normal|seed = ${?BINRANK_UNSET}");
        assertThat(Run.of("run", job, "--json").text("tests.0.name")).isEqualTo("normal");
        Run overridden = Run.of("run", job, "--json --test savage");
        assertThat(overridden.at("tests").getAsJsonArray()).hasSize(1);
        assertThat(overridden.text("tests.0.name")).isEqualTo("savage");
        assertThat(overridden.text("groups.0.name")).isEqualTo("02");
    }

    @Test
    void aJobFileWithAMistakeIsRefused() throws IOException {
        Run.of("run", file("a.conf", "command = compare|grop = g")).refused("unknown key 'grop'", "group");
        Run.of("run", file("b.conf", "input = x")).refused("no command");
        Run.of("run", file("c.conf", "command = compare|input = ${BINRANK_UNSET}"))
                .refused("BINRANK_UNSET");
    }

    @Test
    void labelsCannotSteerTheTerminal() throws IOException {
        Run run = Run.of("compare", file("t.csv", "g,1,2|a\u001b[2Jb,3,1|c,1,3"), "--wide")
                .succeeded();
        assertThat(run.out() + run.err()).doesNotContain("\u001b");
    }

    @Test
    void progressShowsOnlyOnATerminalAndOnlyForLongWork() {
        for (boolean interactive : new boolean[] {true, false}) {
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            long[] now = {0};
            Terminal terminal = new Terminal(
                    new PrintStream(err, true, StandardCharsets.UTF_8), interactive, new Secrets(), () -> now[0]);
            terminal.report("Drawing", 1, 4);
            assertThat(err.size()).isZero();
            now[0] = 1_000_000_000;
            terminal.report("Drawing", 2, 4);
            assertThat(err.toString(StandardCharsets.UTF_8).contains("50%")).isEqualTo(interactive);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "password=hunter22", "--option=password=hunter22",
                        "url=jdbc:postgresql://h/db?user=u&password=hunter22",
                "url=jdbc:sqlserver://h;pwd={hunter22}", "url=jdbc:mysql://u:hunter22@h/db",
                        "url=jdbc:oracle:thin:u/hunter22@h",
                "spark.hadoop.fs.s3a.secret.key=hunter22"
            })
    void secretsAreFoundWhereverTheyStand(String argument) {
        Secrets secrets = new Secrets();
        secrets.collect(List.of(argument));
        assertThat(secrets.redact("Login with hunter22 failed")).isEqualTo("Login with *** failed");
    }

    @Test
    void theUsageListsEveryCommand() {
        String commands = Run.of("nothing").err().replaceFirst("(?s).*The commands are (.*) and run.*", "$1");
        assertThat(commands.split(", ", -1))
                .hasSizeGreaterThan(5)
                .allMatch(name -> Commands.usage().contains("\n  " + name + " "));
    }
}
