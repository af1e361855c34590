package io.binrank.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.internal.source.file.Requests;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** s3a against S3Proxy, with made-up keys. The expected results are those from the local disk. */
@Tag("cluster")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class S3IT extends InFolder {
    private static final String JOB = "run jobs/blood-lead.conf --p asymptotic --json --output";
    private static final Properties SETTINGS = new Properties();
    private static final List<String> FLAGS = new ArrayList<>();

    private static Servers servers;
    private static String jars;
    private static URLClassLoader s3a;
    private static FileSystem store;

    @BeforeAll
    static void start() throws Exception {
        servers = new Servers("s3");
        jars = Servers.jars("s3a");
        try (Reader settings = Files.newBufferedReader(Path.of(servers.address("s3-settings")))) {
            SETTINGS.load(settings);
        }
        s3a = new URLClassLoader(Servers.urls("s3a"));
        Configuration hadoop = new Configuration();
        hadoop.setClassLoader(s3a);
        SETTINGS.forEach((key, value) -> {
            hadoop.set(key.toString().substring("spark.hadoop.".length()), value.toString());
            FLAGS.add("--conf=" + key + "=" + value);
        });
        store = FileSystem.get(URI.create(servers.address("s3")), hadoop);
    }

    @BeforeEach
    void findS3a() {
        Thread.currentThread().setContextClassLoader(s3a);
    }

    @AfterEach
    void forgetS3a() {
        Thread.currentThread().setContextClassLoader(S3IT.class.getClassLoader());
    }

    @AfterAll
    static void stop() throws IOException {
        store.close();
        s3a.close();
        servers.close();
    }

    @Test
    void executorsReadSplitTextParquetAndManyFilesAndNoOutputHasAKey() throws Exception {
        Random random = new Random(1);
        file(
                "records/big.csv",
                "g,v,note|"
                        + IntStream.range(0, 60_000)
                                .mapToObj(i -> i % 3 + "," + random.nextInt(100) + ",\"two|lines\"|")
                                .collect(Collectors.joining()));
        for (int day = 0; day < 210; day++) {
            file("records/day=" + day + "/a.csv", "g,v|0," + day + "|1,30|");
        }
        LocalSpark.session()
                .range(60_000)
                .selectExpr("id % 3 AS g", "pmod(xxhash64(id), 100) AS v")
                .coalesce(1)
                .write()
                .option("parquet.block.size", 1 << 12)
                .parquet(folder.resolve("records/columns").toString());
        store.copyFromLocalFile(
                new org.apache.hadoop.fs.Path(folder.resolve("records").toUri()), place("records"));
        String job = "compare --group g --value v --cuts 20,50 --p asymptotic --json";

        Run submitted = Submit.run(
                "4",
                "--master local[2] --conf spark.sql.files.maxPartitionBytes=20k --jars",
                jars + "/*",
                "--properties-file",
                servers.address("s3-settings"),
                Submit.JAR,
                job,
                place("records"),
                "--output",
                place("read"));

        assertThat(submitted.succeeded().out())
                .contains("\"read\": 120420")
                .isEqualTo(Run.of(job, folder.resolve("records")).succeeded().out())
                .isEqualTo(read("read/result.json"));
        assertThat(submitted.err() + everythingIn("read")).doesNotContain(keys());
    }

    @Test
    void savedCountsAddUp() throws IOException {
        String columns = "--group water --value lead --cuts 2,3.5,10";
        for (String day : List.of("2026-03-01", "2026-03-02", "2026-03-03")) {
            Run.of("count jobs/data/days/" + day + ".csv", columns, FLAGS, "--output", place("saved/" + day))
                    .succeeded();
        }
        assertThat(Run.of("compare --json", place("saved"), FLAGS).text("tests"))
                .isEqualTo(Run.of("compare jobs/data/days --json", columns).text("tests"));
        assertThat(everythingIn("saved/2026-03-01")).doesNotContain(keys());
    }

    @Test
    void aRunKilledWhileOverwritingLeavesNothingThatLooksWholeAndTheNextRecovers() throws Exception {
        String old = Run.of(JOB, place("kill/out"), FLAGS).succeeded().out();
        // Its many charts keep it publishing for long enough.
        Process run = Submit.launcher(
                        jars + "/*",
                        "run jobs/surveillance.conf --p asymptotic --svg --overwrite --output",
                        place("kill/out"),
                        FLAGS)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            while (run.isAlive() && !store.exists(place("kill/out/chart-01.svg"))) {
                Thread.sleep(1);
            }
        } finally {
            run.destroyForcibly().waitFor();
        }
        assertThat(store.exists(place("kill/out/chart-01.svg"))).isTrue();
        assertThat(store.exists(place("kill/out/_SUCCESS"))).isFalse();

        Run.of(JOB, place("kill/out"), FLAGS).refused("already holds a result");
        assertThat(read("kill/out/result.json")).isEqualTo(old);
        assertThat(store.exists(place("kill/out/_SUCCESS"))).isTrue();
        assertThat(store.exists(place("kill/out/chart-01.svg"))).isFalse();
    }

    @Test
    void racingRunsLeaveOneWholeResult() throws Exception {
        for (int round = 0; round < 5; round++) {
            String out = "race/" + round;
            List<Run> runs = Requests.map(
                    List.of("wilcoxon", "savage", "normal"), test -> Run.of(JOB, place(out), FLAGS, "--test", test));
            assertThat(runs).extracting(Run::status).containsExactlyInAnyOrder(0, 2, 2);
            assertThat(runs).extracting(Run::out).contains(read(out + "/result.json"));
        }
        assertThat(store.listStatus(place("race"))).hasSize(5);
    }

    @Test
    void aWrongKeyIsNamedAsTheFaultAndNotShown() {
        Run run = Run.of(
                JOB,
                place("denied"),
                FLAGS,
                "--conf spark.hadoop.fs.s3a.secret.key=anotherMadeUpKey --conf spark.hadoop.fs.s3a.impl.disable.cache=true");
        run.refused("cannot be written", "403", "and the keys");
        assertThat(run.err()).doesNotContain(keys()).doesNotContain("anotherMadeUpKey");
    }

    private static String[] keys() {
        return Stream.of("access", "secret")
                .map(key -> SETTINGS.getProperty("spark.hadoop.fs.s3a." + key + ".key"))
                .toArray(String[]::new);
    }

    private static String everythingIn(String output) throws IOException {
        StringBuilder all = new StringBuilder();
        for (FileStatus file : store.listStatus(place(output))) {
            all.append(read(output + "/" + file.getPath().getName()));
        }
        return all.toString();
    }

    private static String read(String name) throws IOException {
        try (InputStream stream = store.open(place(name))) {
            return new String(stream.readAllBytes(), UTF_8);
        }
    }

    private static org.apache.hadoop.fs.Path place(String name) {
        return new org.apache.hadoop.fs.Path(servers.address("s3") + "/" + name);
    }
}
