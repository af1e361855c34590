package io.binrank.internal.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.Internal;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Report;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.listing.TableVersion;
import java.io.OutputStreamWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What {@code run.json} says of a run. Its {@code job} is a job file, so {@code binrank run run.json} repeats the run. */
@Internal
public final class RunRecord {
    /** The version of binrank. */
    public static final String VERSION =
            Objects.toString(RunRecord.class.getPackage().getImplementationVersion(), "(unpackaged)");

    private static final int MAX_FILES = 1_000;

    private final Instant started = Instant.now();
    private final Map<String, Object> job;
    private final List<String> withheld;
    private final UnaryOperator<String> scrub;

    /**
     * The record of a run that starts now.
     *
     * @param job its command, inputs and options, without secrets
     * @param withheld the options that it lacks for that, without which it must not be run
     * @param scrub takes the secrets out of a text
     */
    public RunRecord(Map<String, Object> job, List<String> withheld, UnaryOperator<String> scrub) {
        this.withheld = withheld;
        this.job = job;
        this.scrub = scrub;
    }

    /** Whether a text starts as a record does. */
    public static boolean isRunRecord(String text) {
        return Pattern.compile("\\{\\s*\"tool\":\\s*\"binrank\"").matcher(text).lookingAt();
    }

    /** The files of a report, with this record last. */
    public Map<String, Report.Content> filesOf(Report report, ExecutionContext context) {
        Map<String, Report.Content> files = new LinkedHashMap<>(report.files(VERSION));
        files.put(report.runFile(), out -> json(report, context).write(new OutputStreamWriter(out, UTF_8)));
        return files;
    }

    private Json json(Report report, ExecutionContext context) {
        Instant finished = Instant.now();

        return new Json()
                .put("tool", "binrank")
                .put("format_version", Caller.FORMAT_VERSION)
                .put("started", started)
                .put("finished", finished)
                .put("seconds", Duration.between(started, finished).toMillis() / 1000.0)
                .put(
                        "versions",
                        new Json()
                                .put("binrank", VERSION)
                                .put("java", Runtime.version())
                                .put("spark", org.apache.spark.package$.MODULE$.SPARK_VERSION())
                                .put("hadoop", org.apache.hadoop.util.VersionInfo.getVersion()))
                .putIfPresent("seed", job.get("seed"))
                .put("time_zone", context.timeZone().getId())
                .put("job", job)
                .put("withheld", withheld)
                .put(
                        "inputs",
                        inputs(context.filesRead(), report.isSuppressed())
                                .put("tables", context.tables().read().stream().map(this::table)))
                .put("rows", report.rows().map(Json::of).orElse(null))
                .put(
                        "notices",
                        report.notices().map(notice -> Caller.json(notice).put("text", scrub.apply(notice.text()))));
    }

    /** The files that were read. Their sizes give away the number of rows, so they are withheld with it. */
    private Json inputs(List<InputFile> files, boolean suppressed) {
        Stream<Json> listed = files.stream()
                .limit(MAX_FILES)
                .map(file -> new Json()
                        .put(
                                "path",
                                scrub.apply(Locations.withoutPassword(file.uri().toString())))
                        .put("bytes", suppressed ? null : file.length()));
        long bytes = files.stream().mapToLong(InputFile::length).sum();
        return new Json()
                .put("file_count", files.size())
                .put("bytes", suppressed ? null : bytes)
                .put("files", listed);
    }

    /** The version is text, since Iceberg's are too long for a JSON number. */
    private Json table(TableVersion table) {
        return new Json()
                .put("name", scrub.apply(table.name()))
                .put("format", table.format())
                .put("id", table.id())
                .put("version", table.version())
                .put("schema", table.schema())
                .put("pinned", table.pinned());
    }
}
