package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.permutation.Progress;
import io.binrank.internal.permutation.Threads;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.spark.Frames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The opened input: files that binrank reads itself, and DataFrames, by the names that messages call them. */
record OpenedInput(List<SourceTable> sheets, Map<String, Dataset<Row>> frames) {
    /** Opening files is mostly waiting, on object stores above all. */
    private static final Threads OPENERS = new Threads(8, Progress.SILENT);

    /** Up to this many files of one format are each opened with their own columns, and so matched by name. */
    private static final int MOST_OPENED_APART = 16;

    private record Opened(InputFile file, FileFormat format, Optional<SourceTable> sheet) {}

    static OpenedInput open(Source source, List<InputFile> files, HeaderDetector sought, ExecutionContext engine) {
        if (source.records() != null) {
            return new OpenedInput(List.of(), Map.of("the DataFrame", source.records()));
        }
        String format = source.sparkFormat();
        if (files.isEmpty()) {
            SparkSession spark = engine.cluster().spark();
            String name = source.table() != null
                    ? "the table " + source.table()
                    : source.sql() != null ? "the query" : "the " + format + " source";
            return new OpenedInput(
                    List.of(), Map.of(name, Frames.opened(engine.cluster(), name, () -> frame(spark, source))));
        }

        return ofFiles(files, source, sought, engine);
    }

    private static Dataset<Row> frame(SparkSession spark, Source source) {
        if (source.table() != null) {
            return spark.read().options(source.options().sourceOptions()).table(source.table());
        }
        if (source.sql() != null) {
            return spark.sql(source.sql());
        }
        return Frames.reader(
                        spark,
                        String.valueOf(source.sparkFormat()),
                        source.options().sourceOptions())
                .load(source.paths().toArray(String[]::new));
    }

    private static OpenedInput ofFiles(
            List<InputFile> files, Source source, HeaderDetector sought, ExecutionContext engine) {

        Configuration hadoop = engine.hadoop();
        List<Opened> opened = OPENERS.map(new WorkEstimate("Opening files", 0), files, file -> {
            FileFormat format = source.options().format() != null
                    ? FileFormat.named(source.options().format()).orElseThrow()
                    : FileFormat.of(file, hadoop);
            Optional<SourceTable> sheet = format.isReadBySpark()
                    ? Optional.empty()
                    : SourceTables.open(file, format, hadoop, source.options(), sought);
            return new Opened(
                    file,
                    format,
                    source.where() != null && file.equals(files.get(0))
                            ? sheet
                            : sheet.map(SourceTable::withoutSample));
        });
        List<SourceTable> sheets =
                opened.stream().flatMap(one -> one.sheet.stream()).toList();
        Map<List<Object>, List<InputFile>> forSpark = new LinkedHashMap<>();
        boolean apart = opened.stream()
                        .filter(one ->
                                one.format.isReadBySpark() && one.file.uri().equals(one.file.root()))
                        .count()
                <= MOST_OPENED_APART;
        for (Opened one : opened) {
            if (one.format.isReadBySpark() && (one.file.length() > 0 || one.format != FileFormat.JSON)) {
                Object together = apart || !one.file.partitions().isEmpty() ? one.file.root() : "";
                forSpark.computeIfAbsent(List.of(one.format, together), key -> new ArrayList<>())
                        .add(one.file);
            } else if (one.sheet.isEmpty()) {
                engine.notes().accept(Message.of("%s is empty.", one.file.name()));
            }
        }
        if (sheets.isEmpty() && forSpark.isEmpty()) {
            throw InputException.of(
                    "%s is empty. Give a file with a header and rows.",
                    files.get(0).name());
        }
        if (forSpark.isEmpty() && !source.options().sourceOptions().isEmpty()) {
            throw InputException.of("{option} is for Spark's own sources. For text files and workbooks use {encoding}, "
                    + "{delimiter}, {decimal}, {sheet} and {missing}.");
        }
        Map<String, Dataset<Row>> frames = new LinkedHashMap<>();
        forSpark.forEach((key, group) -> {
            String name = group.get(0).name() + (group.size() > 1 ? " and " + (group.size() - 1) + " more" : "");
            frames.put(
                    name,
                    Frames.opened(
                            engine.cluster(),
                            name,
                            () -> Frames.ofFiles(
                                    engine.cluster().spark(),
                                    (FileFormat) key.get(0),
                                    group,
                                    source.options().sourceOptions(),
                                    source.wide() ? List.of() : sought.requested(),
                                    source.where())));
        });
        return new OpenedInput(sheets, frames);
    }
}
