package io.binrank.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.Run;
import io.binrank.internal.job.output.OutputFolder;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.report.Report;
import io.binrank.permutation.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DestinationTest extends InFolder {
    private static final String JOB = "run jobs/blood-lead.conf --p asymptotic --output";

    private List<String> names(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private String result() throws IOException {
        return Files.readString(folder.resolve("out/result.json"));
    }

    @Test
    void aResultIsWholeAndIsReplacedOnlyOnRequest() throws IOException {
        Path out = Files.createDirectory(folder.resolve("out"));
        assertThat(Run.of(JOB, out, "--json").succeeded().out()).isEqualTo(result());
        assertThat(names(out))
                .containsExactly(
                        "_SUCCESS",
                        "counts.csv",
                        "estimates.csv",
                        "estimates.parquet",
                        "groups.csv",
                        "null-distribution.csv",
                        "pairs.csv",
                        "report.html",
                        "result.json",
                        "results.csv",
                        "results.parquet",
                        "run.json");
        // The input is never opened, or its columns would be the complaint.
        Run.of("compare jobs/data/arteries.csv --group no --value such --output", out)
                .refused("--overwrite");
        Run.of("compare jobs/data/arteries.csv --group no --value such --overwrite --output", out)
                .refused("'no'");
        assertThat(result()).contains("wilcoxon");
        Run.of(JOB, out, "--overwrite --test savage").succeeded();
        assertThat(result()).contains("savage");
        assertThat(names(folder)).containsExactly("out");
    }

    @Test
    void overwriteNeverDeletesWhatIsNotAResult() throws IOException {
        Run.of(JOB, file("mine/result.json", "{}").getParent(), "--overwrite").refused("never deletes");
        Run.of(JOB, file("plain", "text"), "--overwrite").refused("never deletes");
        Run.of(JOB, folder.resolve("plain/below")).refused("cannot be written");
        Path out = folder.resolve("out");
        Run.of(JOB, out).succeeded();
        Path link = Files.createSymbolicLink(folder.resolve("link"), out);
        Run.of(
                        "compare --group group --value level --count count --overwrite --output",
                        out,
                        link.resolve("counts.csv"))
                .refused("holds, the input");
        compare(file("data/a.csv", "g,v|a,1|b,2").getParent(), "--output", folder.resolve("data/out"))
                .refused("inside the input");
        file("out/notes.txt", "mine");
        Run.of(JOB, out, "--overwrite").refused("never deletes");
        assertThat(names(out)).contains("notes.txt", "_SUCCESS");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"report.html", "_ROLLBACK", "publishing-result.json", "publishing-_SUCCESS"})
    void theOldResultSurvivesAFailingDestination(String step) throws IOException {
        String out = "faulty:" + folder.resolve("out");
        assertThat(Run.of(JOB, List.of(out), FaultyFileSystem.FLAGS + step).status())
                .isEqualTo(1);
        assertThat(folder.resolve("out/_SUCCESS")).doesNotExist();
        assertThat(names(folder)).isEmpty();
        Run.of(JOB, List.of(out), FaultyFileSystem.FLAGS + "never").succeeded();
        String old = result();
        Run failed = Run.of(JOB, List.of(out), "--overwrite --test savage", FaultyFileSystem.FLAGS + step);
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.err()).contains("No space left").doesNotContain("\tat ");
        assertThat(result()).isEqualTo(old);
        assertThat(names(folder)).containsExactly("out");
    }

    @Test
    void aRunKilledBetweenItsRenamesIsUndoneAndMeanwhileNoReaderMissesTheFolder() throws IOException {
        for (String day : List.of("01", "02")) {
            Run.of(
                            "count jobs/data/days/2026-03-" + day + ".csv --group water --value lead --cuts 2 --output",
                            folder.resolve("saved/" + day))
                    .succeeded();
        }
        String both = Run.of("compare", folder.resolve("saved")).succeeded().out();
        Files.move(folder.resolve("saved/02"), folder.resolve("saved/.02.binrank-previous"));

        Run.of("compare", folder.resolve("saved")).refused("saved/02 is being written");
        Run.of("compare", folder.resolve("saved/0*")).refused("saved/02 is being written");
        Run.of(JOB, folder.resolve("saved/02")).refused("already holds a result");
        assertThat(Run.of("compare", folder.resolve("saved")).succeeded().out()).isEqualTo(both);
    }

    @Test
    void aMissingFileSystemIsNamed() {
        Run.of(JOB, "s3a://study/out").refused("not on the class path", "hadoop-aws:3.");
        compare("s3://study/records.csv").refused("write s3a://");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ofTwoRacingRunsExactlyOneWins(boolean overwrite) throws Exception {
        Configuration hadoop = new Configuration();
        for (int round = 0; round < 60; round++) {
            Path out = folder.resolve("race" + round);
            if (overwrite) {
                OutputFolder.prepare(out.toString(), false, List.of(), hadoop).publish(files("old", () -> {}));
            }
            CyclicBarrier written = new CyclicBarrier(2);
            List<OutputFolder> claims = Stream.generate(
                            () -> OutputFolder.prepare(out.toString(), overwrite, List.of(), hadoop))
                    .limit(2)
                    .toList();
            List<Boolean> won = Workers.threads(2).map(new WorkEstimate("racing", 0), List.of(0, 1), run -> {
                try {
                    claims.get(run).publish(files("run " + run, () -> await(written)));
                    return true;
                } catch (InputException e) {
                    return false;
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            assertThat(won).containsExactlyInAnyOrder(true, false);
            assertThat(Files.readString(out.resolve("run.json"))).endsWith("run " + won.indexOf(true));
            assertThat(names(out)).containsExactly("_SUCCESS", "run.json");
        }
    }

    private static Map<String, Report.Content> files(String mark, Runnable afterwards) {
        return Map.of("run.json", out -> {
            out.write(("{\"tool\": \"binrank\"} " + mark).getBytes(UTF_8));
            afterwards.run();
        });
    }

    private static void await(CyclicBarrier barrier) {
        try {
            barrier.await(1, TimeUnit.MINUTES);
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void theRecordRepeatsTheRunAndHoldsNoSecret() throws IOException {
        Run first = Run.of(
                "run jobs/surveillance.conf --seed 7 --resamples 1000 --json --conf spark.hadoop.fs.s3a.secret.key=hunter2hunter --output",
                folder.resolve("out"));
        String record = Files.readString(folder.resolve("out/run.json"));
        assertThat(record)
                .contains("\"seed\": 7", "\"adjust-by\": \"bh\"", "surveillance.csv", "\"spark\": \"3.", "\"read\": ")
                .doesNotContain("hunter2");
        Run.of("run", folder.resolve("out/run.json")).refused("--conf spark.hadoop.fs.s3a.secret.key=");
        assertThat(Run.of("run", folder.resolve("out/run.json"), "--json --conf spark.hadoop.fs.s3a.secret.key=other")
                        .out())
                .isEqualTo(first.succeeded().out());
    }
}
