package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.cell.ValueLabels;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.spark.FrameSources;
import io.binrank.internal.spark.Records;
import io.binrank.internal.spark.SilentCasts;
import io.binrank.internal.spark.TableSources;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/** The views of a query: files that binrank reads, or tables with versions. They exist in the session only while the query is analysed. */
final class Views {
    /** The keys of metadata that follow a column through the query: its name in its view, and the number of that view. */
    private static final String COLUMN = "binrank.column";

    private static final String VIEW = "binrank.view";

    private final Source.Query query;
    private final Source source;
    private final ExecutionContext context;
    private final Map<String, Dataset<Row>> frames = new LinkedHashMap<>();
    private final List<List<SourceTable>> tables = new ArrayList<>();
    private final Map<String, List<LabelledCode>> labels = new HashMap<>();
    private final List<Message> warnings = new ArrayList<>();

    Views(Source.Query query, Source source, FileOpener opener, ExecutionContext context) {
        this.query = query;
        this.source = source;
        this.context = context;
        query.views().forEach((name, path) -> {
            FileListing listing = context.listFiles(List.of(path));
            if (listing.files().stream().anyMatch(FileListing::isManifest)) {
                throw InputException.of(
                        "{view} %s names saved counts, which hold no records. Name their counts.csv, and give {count}.",
                        name);
            }
            int number = tables.size();
            FileOpener.Opened files = listing.files().isEmpty()
                    ? FileOpener.Opened.NONE
                    : opener.openView(
                            listing.files(),
                            (own, column) -> new MetadataBuilder()
                                    .putString(COLUMN, column)
                                    .putLong(VIEW, number));
            tables.add(files.all());
            List<Dataset<Row>> parts =
                    new ArrayList<>(files.records().stream().map(Records::rows).toList());
            for (FileListing.Table table : listing.tables()) {
                TableSources.requireOnClassPath(table);
                parts.add(FrameSources.opened(
                        context.spark(),
                        name,
                        () -> context.tables()
                                .pinned(
                                        given -> TableSources.open(
                                                context.spark().spark(), table, given),
                                        Map.of())));
            }
            frames.put(
                    name,
                    FrameSources.opened(
                            context.spark(),
                            "the view " + name,
                            () -> parts.stream().reduce(Dataset::unionByName).orElseThrow()));
        });
    }

    /** The tables of all files of all views. */
    List<SourceTable> tables() {
        return tables.stream().flatMap(List::stream).toList();
    }

    /** The value labels that the result's columns have brought from their views, by column. */
    Map<String, List<LabelledCode>> labels() {
        return labels;
    }

    /** The result of the query. Its columns that come straight from a view have their labels and their style of numbers again. */
    Records result(String name, ColumnsInUse use, RowRules rules) {
        UserLabels given = rules.labels();
        Dataset<Row> result = FrameSources.opened(context.spark(), name, this::analysed);
        if (frames.isEmpty()) {
            return Records.of(
                    name, context.tables().unpinned(result), source.options().decimalOrPoint());
        }
        SilentCasts.refuseInQuery(result);
        Header header = new Header(name, List.of(result.columns()));
        Records records = Records.of(name, result, style(result, header, use));
        for (String column : header.among(use.all())) {
            Metadata metadata = result.schema().fields()[header.indexOf(column)].metadata();
            List<LabelledCode> entries =
                    !metadata.contains(COLUMN) ? List.of() : labelsOf(origins(metadata), metadata.getString(COLUMN));
            // No codebook can mend a label that has two codes.
            boolean swapped =
                    entries.stream().map(LabelledCode::label).distinct().count() < entries.size();
            Map<Object, String> byCode = new HashMap<>();
            for (LabelledCode entry : entries) {
                if (byCode.put(entry.code(), entry.label()) != null
                        && (swapped || given.of(column).isEmpty())) {
                    throw InputException.of(
                            "The views label the code %s of column %s in two ways, and the query sees only codes. Give the files as inputs, which go by their labels, or recode the column with CASE in every part of the query. If only the wording differs, give a {codebook}.",
                            Labels.of(entry.code()), Labels.quote(column));
                }
            }
            if (!byCode.isEmpty()) {
                ValueLabels own = new ValueLabels(byCode);
                records = records.labelled(column, own, given);
                labels.put(column, own.entries());
            }
        }
        warn(result, header, use, rules);
        context.tables().unpinned(result);
        return records;
    }

    /** Warns of what the query's own steps cannot tell apart: codes that differ in meaning, and computed numbers that equal a missing-value code. */
    private void warn(Dataset<Row> result, Header header, ColumnsInUse use, RowRules rules) {
        List<String> words = Tokens.namesIn(query.sql());
        List<List<SourceTable>> pooled = isUnion() ? List.of(tables()) : tables;
        words.stream()
                .filter(column -> words.stream().noneMatch("case"::equalsIgnoreCase)
                        && rules.labels().of(column).isEmpty()
                        && pooled.stream().anyMatch(files -> isLabelledInTwoWays(files, column)))
                .forEach(column -> warnings.add(Message.notice(
                        "view-codes-differ",
                        "The files label one code of column %s in two ways, and the query sees only codes. Give the files as inputs, or recode the column with CASE.",
                        Message.quoteName(column))));
        header.among(use.all()).stream()
                .map(column -> result.schema().apply(column))
                .filter(field -> field.dataType() instanceof NumericType
                        && !field.metadata().contains(VIEW)
                        && rules.missing().everywhere().numbers().length > 0)
                .limit(1)
                .forEach(field -> warnings.add(Message.notice(
                        "missing-code-in-computed-column",
                        "A plain number in {missing} also applies to %s, which the query computes. Name the columns that it is meant for, as in {missing=COL=99}.",
                        Message.quoteName(field.name()))));
    }

    private static List<LabelledCode> labelsOf(List<SourceTable> files, String column) {
        return files.stream()
                .flatMap(table -> table.labelsOf(column).entries().stream())
                .distinct()
                .toList();
    }

    private static boolean isLabelledInTwoWays(List<SourceTable> files, String column) {
        List<LabelledCode> entries = labelsOf(files, column);
        return entries.stream().map(LabelledCode::code).distinct().count() < entries.size();
    }

    /** The warnings on the query, once it has its result. */
    List<Message> warnings() {
        return warnings;
    }

    /** How the result's text writes its numbers. */
    private NumberStyle style(Dataset<Row> result, Header header, ColumnsInUse use) {
        List<SourceTable> written = header.among(use.numbers()).stream()
                .map(column -> result.schema().fields()[header.indexOf(column)])
                .flatMap(field -> (field.metadata().contains(VIEW) ? origins(field.metadata()) : tables()).stream())
                .toList();
        boolean traced = header.among(use.numbers()).stream()
                .map(column -> result.schema().fields()[header.indexOf(column)])
                .allMatch(field -> field.metadata().contains(VIEW) || !(field.dataType() instanceof StringType));
        return source.options().decimal() != null
                ? source.options().decimal()
                : traced && written.stream().map(SourceTable::style).distinct().count() == 1
                        ? written.get(0).style()
                        : tables().stream()
                                        .anyMatch(table -> table.style() == NumberStyle.COMMA
                                                || table.style() == NumberStyle.UNKNOWN)
                                ? NumberStyle.UNKNOWN
                                : NumberStyle.PRESUMED_POINT;
    }

    /** The tables that a column may come from. A union has the metadata of its first part alone. */
    private List<SourceTable> origins(Metadata metadata) {
        return isUnion() ? tables() : tables.get((int) metadata.getLong(VIEW));
    }

    private boolean isUnion() {
        return Tokens.namesIn(query.sql()).stream().anyMatch("union"::equalsIgnoreCase);
    }

    private Dataset<Row> analysed() {
        SparkSession spark = context.spark().spark();
        synchronized (spark) {
            List<String> made = new ArrayList<>();
            try {
                frames.forEach((name, frame) -> {
                    if (spark.sessionState().catalog().getTempView(name).isDefined()) {
                        throw InputException.of(
                                "The session has a view named %s already. Give {view} another name.", name);
                    }
                    frame.createOrReplaceTempView(name);
                    made.add(name);
                });
                return spark.sql(Tokens.forSpark(query.sql()));
            } finally {
                made.forEach(spark.catalog()::dropTempView);
            }
        }
    }
}
