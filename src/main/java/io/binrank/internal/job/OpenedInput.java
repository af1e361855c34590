package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.permutation.Progress;
import io.binrank.internal.permutation.ThreadWorkers;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.spark.FrameSources;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The opened input: files that binrank reads itself, and DataFrames, by the names that messages call them. */
record OpenedInput(List<SourceTable> tables, Map<String, Dataset<Row>> frames) {
    /** Opening files is mostly waiting, on object stores above all. */
    private static final ThreadWorkers OPENERS = new ThreadWorkers(8, Progress.SILENT);

    /** Up to this many files of one format are each opened with their own columns, and so matched by name. */
    private static final int MOST_OPENED_APART = 16;

    private record Opened(InputFile file, FileFormat format, Optional<SourceTable> table) {}

    /** Files that Spark opens as one DataFrame: those of one format under one root, or if that is null, under any. */
    private record FileGroup(FileFormat format, @Nullable URI root) {}

    static OpenedInput open(Source source, List<InputFile> files, HeaderDetector detector, ExecutionContext context) {
        if (source.origin() instanceof Source.Frame frame) {
            return new OpenedInput(List.of(), Map.of("the DataFrame", frame.records()));
        }
        if (!files.isEmpty()) {
            return ofFiles(files, source, detector, context);
        }
        SparkSession spark = context.spark().spark();
        Map<String, String> options = source.options().sourceOptions();
        if (source.origin() instanceof Source.Table table) {
            return ofFrame(
                    "the table " + table.name(),
                    () -> spark.read().options(options).table(table.name()),
                    context);
        }
        if (source.origin() instanceof Source.Query query) {
            return ofFrame("the query", () -> spark.sql(query.sql()), context);
        }
        String format = String.valueOf(source.sparkFormat());
        String[] paths = source.paths().toArray(String[]::new);
        return ofFrame(
                "the " + format + " source",
                () -> FrameSources.reader(spark, format, options).load(paths),
                context);
    }

    private static OpenedInput ofFrame(String name, Supplier<Dataset<Row>> open, ExecutionContext context) {
        return new OpenedInput(List.of(), Map.of(name, FrameSources.opened(context.spark(), name, open)));
    }

    private static OpenedInput ofFiles(
            List<InputFile> files, Source source, HeaderDetector detector, ExecutionContext context) {

        Configuration hadoop = context.hadoop();
        List<Opened> opened = OPENERS.map(new WorkEstimate("Opening files", 0), files, file -> {
            FileFormat format = source.options().format() != null
                    ? FileFormat.named(source.options().format()).orElseThrow()
                    : FileFormat.of(file, hadoop);
            Optional<SourceTable> table = format.isReadBySpark()
                    ? Optional.empty()
                    : SourceTables.open(file, format, hadoop, source.options(), detector);
            return new Opened(
                    file,
                    format,
                    source.where() != null && file.equals(files.get(0))
                            ? table
                            : table.map(SourceTable::withoutSample));
        });
        List<SourceTable> tables =
                opened.stream().flatMap(one -> one.table.stream()).toList();
        Map<FileGroup, List<InputFile>> forSpark = new LinkedHashMap<>();
        boolean apart = opened.stream()
                        .filter(one ->
                                one.format.isReadBySpark() && one.file.uri().equals(one.file.root()))
                        .count()
                <= MOST_OPENED_APART;
        for (Opened one : opened) {
            if (one.format.isReadBySpark() && (one.file.length() > 0 || one.format != FileFormat.JSON)) {
                URI root = apart || !one.file.partitions().isEmpty() ? one.file.root() : null;
                forSpark.computeIfAbsent(new FileGroup(one.format, root), key -> new ArrayList<>())
                        .add(one.file);
            } else if (one.table.isEmpty()) {
                context.notes().accept(Message.of("%s is empty.", one.file.name()));
            }
        }
        if (tables.isEmpty() && forSpark.isEmpty()) {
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
                    FrameSources.opened(
                            context.spark(),
                            name,
                            () -> FrameSources.ofFiles(
                                    context.spark().spark(),
                                    key.format,
                                    group,
                                    source.options().sourceOptions(),
                                    detector.layout() == HeaderDetector.Layout.RECORDS
                                            ? detector.requested()
                                            : List.of(),
                                    source.where())));
        });
        return new OpenedInput(tables, frames);
    }
}
