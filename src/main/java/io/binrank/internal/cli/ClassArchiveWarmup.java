package io.binrank.internal.cli;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.report.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * Goes through the usual kinds of run, so that the launcher can archive the classes they load (AppCDS). That about halves
 * the time that Spark takes to start.
 */
@Internal
public final class ClassArchiveWarmup {
    /** The second argument for the archive of a client. That one has fewer runs, since a user waits for it. */
    static final String FOR_CLIENTS = "clients";

    private ClassArchiveWarmup() {}

    /** Runs in the empty folder that is the first argument. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        String wide = write(folder, "wide.csv", "g,<5,5-9,10+\na,900,50,5\nb,500,400,99\nc,50,60,70\n");
        String text = write(folder, "records.csv", "g,v\na,1.5\na,2\nb,3\nb,4\n");
        String responses = write(folder, "responses.csv", "g,v,w\na,1,2\na,3,5\na,6,4\nb,2,1\nb,4,6\nb,5,3\n");
        String job = write(folder, "job.conf", "command = compare\ninput = wide.csv\nwide = true\n");
        String parquet = folder.resolve("records").toString();
        run("run", job);
        run("compare", wide, "--wide", "--json");
        run("compare", text, "--group=g", "--value=v", "--where=v > 0 AND g IN ('a', 'b')");
        String lines = write(folder, "records.json", "{\"g\": 1, \"v\": 1.2345678901234567}\n{\"g\": 2, \"v\": 2}\n");
        run("compare", lines, "--group=g", "--value=v");
        if (List.of(arguments).contains(FOR_CLIENTS)) {
            for (String command : List.of("compare", "describe", "regress")) {
                call(command, responses, Map.of("group", "g", "value", "v", "threshold", 3), folder.resolve(command));
            }
            call(
                    "compare",
                    wide,
                    Map.of("wide", true, "cuts", List.of(5, 10), "pairs", "all"),
                    folder.resolve("pairs"));
            call("compare", text, Map.of("group", "g", "value", "w", "derive", "w=sqrt(v)"), folder.resolve("derive"));
            return;
        }
        Iterable<String> distinct = IntStream.rangeClosed(0, Limits.LEVELS + 1)
                .mapToObj(i -> i == 0 ? "g,v" : i % 2 + "," + i)
                .toList();
        run("compare", Files.write(folder.resolve("raw.csv"), distinct).toString(), "--group=g", "--value=v", "--json");
        String times = Files.write(
                        folder.resolve("times.csv"),
                        IntStream.rangeClosed(0, 10_000)
                                .mapToObj(i -> i == 0
                                        ? "g,x,t,e"
                                        : i % 2 + "," + i % 7 + "," + (1 + i % 97) + "," + Math.min(1, i % 3))
                                .toList())
                .toString();
        run("regress", times, "--factor=g", "--design=x", "--value=t");
        run("regress", times, "--factor=g", "--design=x", "--value=t", "--event=e");
        run("compare", times, "--group=g", "--value=t", "--event=e");
        run("hazards", responses, "--group=g", "--value=v,w");
        run("paired", responses, "--value=v,w", "--test=signed-rank,friedman");
        run("compare", text, "--group=g", "--value=v", "--cuts=3", "--master=local[2]", "--where=sqrt(v) > 0");
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 2L)
                .getOrCreate();
        spark.range(100)
                .selectExpr("string(id % 3) AS g", "id / 7 AS v")
                .write()
                .parquet(parquet);
        run("compare", parquet, "--group=g", "--value=v", "--cuts=3,5", "--where=g <> '1'");
        run("compare", parquet, "--group=g", "--value=v", "--cuts=3,5", "--where=sqrt(v) > 0");
        spark.stop();
    }

    private static String write(Path folder, String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static void call(String command, String input, Map<String, Object> options, Path answer)
            throws IOException {
        StringWriter request = new StringWriter();
        new Json()
                .put("language", "PYTHON")
                .put("version", RunRecord.VERSION)
                .put("action", "CALL")
                .put("command", command)
                .put("input", List.of(input))
                .put("options", options)
                .write(request);
        ClientProcess.answer(request.toString(), answer);
    }

    private static void run(String... arguments) {
        if (new CommandRunner(OutputStream.nullOutputStream(), System.err, false).run(List.of(arguments)) != 0) {
            throw new IllegalStateException("The warm-up failed: " + List.of(arguments));
        }
    }
}
