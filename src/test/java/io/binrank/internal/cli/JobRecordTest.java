package io.binrank.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobRecordTest extends InFolder {
    private static final String JOB = "command = compare|input = t.csv|group = g|value = v|json = true|p = asymptotic|";
    private static final String ROWS = "g,v,design,token|a,1,pilot,x|a,2,main,x|b,3,pilot,x|b,4,main,x";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void includesAreFoundBesideTheJobHoweverItIsNamedAndEncoded(String charset) throws IOException {
        file("t.csv", ROWS);
        file("parts/common.conf", "include \"inner\"");
        file("parts/inner.conf", "where = \"design = 'pilot'\"");
        Path job = file(
                "j.conf",
                (JOB + "include \"parts/common.conf\"|# é").replace('|', '\n').getBytes(charset));
        assertThat(Run.of("run", job).number("n")).isEqualTo(2);
        assertThat(Run.of("run", job.toUri()).number("n")).isEqualTo(2);
    }

    @Test
    void aMissingIncludeIsWarnedOfOrRefused() throws IOException {
        file("t.csv", ROWS);
        assertThat(Run.of("run", file("a.conf", JOB + "include \"comon\""))
                        .succeeded()
                        .err())
                .contains("warning", "'comon'");
        Run.of("run", file("b.conf", JOB + "include required(\"comon\")")).refused("'comon'");
        Run.of("run", file("c.conf", JOB + "include \"c.conf\"")).refused("includes itself");
    }

    @Test
    void aSyntaxErrorGivesItsLineAndNotItsText() throws IOException {
        Run run = Run.of("run", file("j.conf", JOB + "option.password = hunter@tail22"));
        run.refused("j.conf, line 7", "double quotes");
        assertThat(run.err()).doesNotContain("hunter", "tail22");
    }

    private Path record(String... flags) throws IOException {
        compare(file("t.csv", ROWS), List.of(flags), "--output", folder.resolve("out"))
                .succeeded();
        return folder.resolve("out/run.json");
    }

    @Test
    void aRecordRepeatsItsFilter() throws IOException {
        Path record = record("--where", "v > 0 AND design = 'pilot'", "--conf", "spark.sql.session.timeZone=UTC");
        assertThat(Run.of("run", record, "--json").number("n")).isEqualTo(2);
    }

    @Test
    void aRecordThatLacksPartOfItsFilterRefuses() throws IOException {
        Path record = record("--where", "token <> 'abc' OR token = 'hunter22'");
        assertThat(Files.readString(record)).doesNotContain("hunter22");
        Run.of("run", record).refused("--where");
        assertThat(Run.of("run", record, "--json --where v>1").number("n")).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spark.x.privateKey=hunter22",
                "spark.x.passphrase=hunter22",
                "spark.hadoop.fs.azure.accountKey=hunter22",
                "spark.executorEnv.DB_PASS=hunter22",
                "spark.driver.extraJavaOptions=-Xss4m -Dtrust.pw=hunter22",
                "spark.x.anything=hunter22",
                "url=jdbc:postgresql://h/db?password=a&hunter22",
                "url=jdbc:mysql://u:a@hunter22@h/db",
                "url=jdbc:mysql://u:12/hunter22@h/db",
                "spark.sql.catalog.c.uri=https://u:a@hunter22@h/"
            })
    void onlyHarmlessSettingsAreRecorded(String setting) throws IOException {
        Path record = record("--conf", setting);
        assertThat(Files.readString(record)).doesNotContain("hunter22");
        Run.of("run", record).refused("--conf " + setting.substring(0, setting.indexOf('=')) + "=");
        assertThat(Run.of("run", record, "--json", List.of("--conf", setting)).number("n"))
                .isEqualTo(4);
    }

    @Test
    void aRecordOfTheFirstReleaseIsRefusedOnlyIfItsAnalysisWasRewritten() throws IOException {
        file("t.csv", ROWS);
        String record = "tool = binrank|job {|" + JOB + "%s|}";
        Run.of("run", file("a.json", record.formatted("where = \"design = '***'\"")))
                .refused("--where");
        assertThat(Run.of("run", file("b.json", record.formatted("conf = [\"spark.x.secret=***\"]")))
                        .number("n"))
                .isEqualTo(4);
    }

    @Test
    void aRecordWarnsIfItsInputHasChanged() throws IOException {
        Path record = record();
        assertThat(Run.of("run", record).succeeded().err()).doesNotContain("not the same run");
        file("t.csv", ROWS + "|b,5,main,x");
        assertThat(Run.of("run", record).succeeded().err()).contains("not the same run");
    }

    @Test
    void aMalformedSettingIsNotRepeated() throws IOException {
        Run run = Run.of("run", file("j.conf", JOB + "conf = [\"a.password hunter22\"]"));
        run.refused("KEY=VALUE");
        assertThat(run.err()).doesNotContain("hunter22");
    }
}
