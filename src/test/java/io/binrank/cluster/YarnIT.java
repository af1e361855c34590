package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark 4 on YARN and HDFS. The expected results are those of this JVM's threads, from the local disk. */
@Tag("cluster")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class YarnIT extends InFolder {
    private static Servers cluster;
    private static YarnClient yarn;
    private static String arteries;

    @BeforeAll
    static void start() throws IOException {
        cluster = new Servers("hdfs yarn");
        Configuration settings = new Configuration();
        settings.set("yarn.resourcemanager.address", cluster.address("yarn"));
        yarn = YarnClient.createYarnClient();
        yarn.init(settings);
        yarn.start();
        arteries = cluster.upload(Path.of("jobs/data/arteries.csv").toAbsolutePath());
    }

    @AfterAll
    static void stop() throws IOException {
        yarn.close();
        cluster.close();
    }

    @ParameterizedTest
    @CsvSource({"client, spread", "cluster, compare"})
    void aShippedJobFindsItsIncludeAndItsCodebook(String mode, String command) throws Exception {
        Path job = file("jobs/job.conf", "include \"common\"|codebook = book.csv|");
        Path common = file("elsewhere/base.conf", "command = " + command + "|group = g|value = v|json = true|");
        Path book = file("books/book.csv", "column,code,label|g,1,Well|g,2,Mains|");
        Path records = file(
                "data/" + mode + ".csv",
                "g,v|"
                        + IntStream.range(0, 400)
                                .mapToObj(i -> 1 + i % 2 + "," + i * i % 809 + "|")
                                .collect(Collectors.joining()));
        // Only in cluster mode can every node read a shipped input.
        String input = mode.equals("cluster") ? "cluster.csv" : cluster.upload(records);

        submit(
                        mode,
                        "--files",
                        job + "," + common + "#common.conf," + book + "," + records,
                        Submit.JAR,
                        "run job.conf",
                        input,
                        "--output",
                        cluster.onHdfs(mode))
                .succeeded();

        assertThat(lastApplication().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(cluster.result(mode))
                .contains("Mains")
                .isEqualTo(Run.of("run", common, records, "--codebook", book)
                        .succeeded()
                        .out());
        if (mode.equals("cluster")) {
            Run.of("run", cluster.onHdfs("cluster/run.json")).refused("shipped", "its input and --codebook");
        }
    }

    @Test
    void powerSucceedsThoughItHasNoWorkForSpark() throws Exception {
        submit("cluster", "--files jobs/power.conf", Submit.JAR, "run power.conf")
                .succeeded();
        assertThat(lastApplication().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    }

    @Test
    void countsAreSaved() throws Exception {
        submit(
                        "cluster",
                        Submit.JAR,
                        "count --group diet --value left --cuts 10,20",
                        arteries,
                        "--output",
                        cluster.onHdfs("count"))
                .succeeded();
        assertThat(lastApplication().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(cluster.exists("count/_SUCCESS")).isTrue();
    }

    @Test
    void aRefusalFailsTheApplicationInClusterModeWithItsMessage() throws Exception {
        Path job = file(
                "lost.conf", "command = compare|group = diet|value = left|output = out|input = \"" + arteries + "\"");
        assertThat(submit("cluster", "--files", job, Submit.JAR, "run lost.conf")
                        .status())
                .isNotZero();
        ApplicationReport report = lastApplication();
        assertThat(report.getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.FAILED);
        assertThat(report.getDiagnostics())
                .contains("binrank: --output", "a folder that YARN deletes")
                .doesNotContain("\tat ");
    }

    @Test
    void aRefusalFailsTheApplicationInClientMode() throws Exception {
        submit("client", Submit.JAR, "compare --group diet --value lead", arteries)
                .refused("no column 'lead'");
        assertThat(lastApplication().getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.FAILED);
    }

    private static Run submit(String mode, Object... arguments) throws IOException, InterruptedException {
        return Run.ofProcess(cluster.inFolder(Submit.command(
                "4",
                "--master yarn --properties-file conf/spark-defaults.conf --num-executors 1 --conf spark.yarn.report.interval=200ms --deploy-mode",
                mode,
                Run.words(arguments))));
    }

    /** The newest application, once it has ended. */
    private static ApplicationReport lastApplication() throws Exception {
        while (true) {
            ApplicationReport report = yarn.getApplications().stream()
                    .max(Comparator.comparing(ApplicationReport::getApplicationId))
                    .orElseThrow();
            if (report.getFinalApplicationStatus() != FinalApplicationStatus.UNDEFINED) {
                return report;
            }
            Thread.sleep(200);
        }
    }
}
