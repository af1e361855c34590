package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.binrank.Run;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Spark 4 as a standalone master with two workers, reading from and writing to HDFS. */
@Tag("cluster")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class ClusterIT {
    private static final String LONG_WORK = "--resamples 2e7";
    private static final String ONE_EXECUTOR = "--total-executor-cores 1";
    private static final String SCAN = "Got map stage job 0";
    private static final String SAMPLING = "at map at SparkRunner";

    @TempDir
    static Path local;

    private static Servers cluster;

    @BeforeAll
    static void start() throws IOException {
        cluster = new Servers("hdfs standalone");

        Random random = new Random(1);
        try (BufferedWriter records = Files.newBufferedWriter(local.resolve("records.csv"))) {
            records.write("g,v\n");
            for (int i = 0; i < 6_000_000; i++) {
                records.write(i % 3 + "," + (i % 997 == 0 ? "NA" : i % 1009 == 0 ? "?" : random.nextInt(10_000) / 100.0)
                        + "\n");
            }
        }
        try (Stream<String> lines = Files.lines(local.resolve("records.csv"))) {
            Files.write(local.resolve("few.csv"), lines.limit(30_000).toList());
        }
        String job =
                "command = compare\ngroup = g\nvalue = v\ncuts = [20, 40, 60]\non-bad = skip\njson = true\ninput = ";
        Files.writeString(local.resolve("job.conf"), job + "records.csv");
        Files.writeString(local.resolve("shipped.conf"), job + "\"" + cluster.onHdfs("few.csv") + "\"");
        for (String name : List.of("records.csv", "few.csv", "job.conf")) {
            cluster.upload(local.resolve(name));
        }
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
    }

    @Test
    void lostExecutorsChangeNoByte() throws Exception {
        List<String> log = watch(
                "records.csv",
                "survived",
                Map.of(SCAN, driver -> killAnExecutor(), SAMPLING, driver -> killAnExecutor()));
        assertThat(log).filteredOn(line -> line.contains("Lost executor")).hasSizeGreaterThanOrEqualTo(2);
        assertThat(log)
                .as("a task of the scan is run again")
                .anyMatch(line -> line.matches(".*Finished task \\d+\\.[1-9] in stage 0\\.0.*"));
        assertThat(cluster.result("survived")).isEqualTo(expected(LONG_WORK)).contains("\"read\": 6000000");
    }

    @Test
    void aKilledDriverLeavesNoResult() throws Exception {
        assertThat(watch("few.csv", "killed", Map.of(SAMPLING, ProcessHandle::destroyForcibly)))
                .anyMatch(line -> line.contains(SAMPLING));
        assertThat(cluster.exists("killed")).isFalse();
    }

    @Test
    void clusterModeRunsAShippedJobFile() throws Exception {
        Submit.run(
                        "4",
                        inClusterMode(),
                        "--files",
                        local.resolve("shipped.conf"),
                        Submit.JAR,
                        "run shipped.conf --output",
                        cluster.onHdfs("shipped"))
                .succeeded();
        assertThat(lastDriverState()).isEqualTo("FINISHED");
        assertThat(cluster.result("shipped")).isEqualTo(expected(local.resolve("few.csv")));
    }

    @Test
    void aFailedJobIsSeenAsFailedInBothModes() throws Exception {
        List<String> job = Run.words(
                Submit.JAR, "run", cluster.onHdfs("job.conf"), "--on-bad fail --output", cluster.onHdfs("failed"));
        Submit.run("4", "--master", cluster.address("master"), ONE_EXECUTOR, job)
                .refused("records.csv, line 1011", "'?'");
        Submit.run("4", inClusterMode(), job);
        assertThat(lastDriverState()).isEqualTo("FAILED");
        assertThat(cluster.exists("failed")).isFalse();
    }

    /** Runs the job on HDFS in client mode, and returns its log. Each action comes once a task of its Spark job has ended. */
    private static List<String> watch(String input, String output, Map<String, Consumer<ProcessHandle>> actions)
            throws IOException, InterruptedException {
        ProcessBuilder builder = Submit.command(
                "4",
                "--master",
                cluster.address("master"),
                "--conf spark.sql.files.maxPartitionBytes=2m",
                Submit.JAR,
                "run",
                cluster.onHdfs("job.conf"),
                cluster.onHdfs(input),
                LONG_WORK,
                "--output",
                cluster.onHdfs(output));
        builder.environment().put("BINRANK_LOG", "info");
        Process driver = builder.redirectErrorStream(true).start();
        Map<String, Consumer<ProcessHandle>> left = new HashMap<>(actions);
        List<String> log = new ArrayList<>();
        try (BufferedReader lines = driver.inputReader()) {
            String running = "";
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                log.add(line);
                running =
                        left.keySet().stream().filter(line::contains).findAny().orElse(running);
                if (line.contains("Finished task") && left.containsKey(running)) {
                    left.remove(running).accept(driver.toHandle());
                }
            }
            driver.waitFor();
        } finally {
            driver.destroyForcibly();
        }
        assertThat(left).as(String.join("\n", log)).isEmpty();
        return log;
    }

    /** The oldest one, which is sure to be at work. */
    private static void killAnExecutor() {
        cluster.processes()
                .filter(process -> process.info().commandLine().orElse("").contains("CoarseGrainedExecutorBackend"))
                .min(Comparator.comparing(
                        process -> process.info().startInstant().orElseThrow()))
                .orElseThrow()
                .destroyForcibly();
    }

    private static List<String> inClusterMode() {
        return Run.words(
                "--master",
                cluster.address("master"),
                "--deploy-mode cluster --properties-file conf/spark-defaults.conf --driver-memory 1g --executor-memory 1g",
                ONE_EXECUTOR);
    }

    private static String lastDriverState() throws IOException {
        try (InputStream status =
                URI.create(cluster.address("status") + "/json/").toURL().openStream()) {
            return JsonParser.parseString(new String(status.readAllBytes(), StandardCharsets.UTF_8))
                    .getAsJsonObject()
                    .getAsJsonArray("completeddrivers")
                    .asList()
                    .stream()
                    .map(JsonElement::getAsJsonObject)
                    .max(Comparator.comparing(driver -> driver.get("id").getAsString()))
                    .orElseThrow()
                    .get("state")
                    .getAsString();
        }
    }

    /** The result on this JVM's threads, from the local disk. */
    private static String expected(Object arguments) {
        return Run.of("run", local.resolve("job.conf"), arguments).succeeded().out();
    }
}
