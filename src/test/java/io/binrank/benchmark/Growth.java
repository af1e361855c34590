package io.binrank.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.cluster.Servers;
import io.binrank.internal.source.file.Requests;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FileSystem;

/** Whole jobs on a standalone cluster with HDFS, on one executor of one core and on two. Each is timed once. */
final class Growth {
    private static final int SMALL_FILES = 10_000;
    private static final Pattern TASK_MILLIS = Pattern.compile("\"Executor Run Time\":(\\d+)");

    private Growth() {}

    static void run() throws Exception {
        try (Servers cluster = new Servers("hdfs standalone")) {
            Measure.head(
                    "job", "one executor, s", "two, s", "gain less the start", "time in tasks on one, s", "on two, s");
            double[] start = times(
                    cluster,
                    10_000,
                    Scans.BINNED,
                    cluster.upload(Data.lead("lead-small.csv", 10_000).toAbsolutePath()));
            Measure.row("10,000 rows: the start", start[0], start[1], "-", start[2], start[3]);
            for (String format : List.of("csv", "parquet")) {
                String file = cluster.upload(
                        Data.lead("lead-300." + format, 300_000_000).toAbsolutePath());
                row("300 million rows, " + format, start, times(cluster, 300_000_000, Scans.BINNED, file));
            }
            row(
                    "400 million permutations",
                    start,
                    times(
                            cluster,
                            18_396,
                            "run jobs/blood-lead.conf --json --resamples 4e8 --p monte-carlo",
                            cluster.upload(
                                    Path.of("jobs/data/blood-lead-1970.csv").toAbsolutePath())));
            row(
                    "10,000 csv files of 100 rows, in 1,000 folders",
                    start,
                    times(cluster, 100L * SMALL_FILES, Scans.BINNED, smallFiles(cluster)));
        }
    }

    private static String smallFiles(Servers cluster) throws Exception {
        List<String> lines = Files.readAllLines(Data.lead("lead-small.csv", 10_000));
        FileSystem hdfs = cluster.hdfs();
        Requests.map(
                IntStream.range(0, SMALL_FILES).boxed().toList(),
                index -> Uncheck.get(() -> {
                    int from = 1 + index % 100 * 100;
                    try (OutputStream file = hdfs.create(
                            new org.apache.hadoop.fs.Path(
                                    cluster.onHdfs("small/day=" + index / 10 + "/" + index + ".csv")),
                            (short) 1)) {
                        file.write((lines.get(0) + "\n" + String.join("\n", lines.subList(from, from + 100)) + "\n")
                                .getBytes(UTF_8));
                    }
                    return index;
                }));
        return cluster.onHdfs("small");
    }

    private static void row(String job, double[] start, double[] seconds) {
        Measure.row(
                job,
                seconds[0],
                seconds[1],
                Measure.ratio((seconds[0] - start[0]) / (seconds[1] - start[1])),
                seconds[2],
                seconds[3]);
    }

    /** The whole times on one executor and on two, and then the sums of their tasks' times. */
    private static double[] times(Servers cluster, long records, String job, String input) throws Exception {
        double[] seconds = new double[4];
        for (int executors = 1; executors <= 2; executors++) {
            Path events = Files.createTempDirectory(Measure.FOLDER, "events");
            Measure.Timed timed = Measure.process(
                    Map.of(),
                    "scripts/cluster submit --conf spark.ui.enabled=false --master",
                    cluster.address("master"),
                    "--conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false --conf spark.eventLog.rolling.enabled=false --conf",
                    List.of("spark.eventLog.dir=" + events.toUri()),
                    "--executor-cores 1 --total-executor-cores",
                    executors,
                    "target/binrank.jar",
                    job,
                    input);
            assertThat(timed.run().text("n")).isEqualTo(Long.toString(records));
            seconds[executors - 1] = timed.seconds();
            try (Stream<Path> logs = Files.list(events)) {
                String log = Files.readString(
                        logs.filter(file -> file.getFileName().toString().startsWith("app-"))
                                .findFirst()
                                .orElseThrow());
                seconds[executors + 1] = TASK_MILLIS
                                .matcher(log)
                                .results()
                                .mapToLong(task -> Long.parseLong(task.group(1)))
                                .sum()
                        / 1e3;
            }
            PathUtils.deleteDirectory(events);
        }
        return seconds;
    }
}
