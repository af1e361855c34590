package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.filter.ColumnKind;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.spark.FrameScan;
import io.binrank.internal.spark.FrameSources;
import io.binrank.internal.spark.TableSources;
import io.binrank.internal.spark.TableVersions;
import io.binrank.internal.spark.WhereCondition;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An input that is ready to be scanned, with its filter.
 *
 * @param tables the files that binrank reads itself
 * @param filter the filter of those files, if binrank evaluates it
 * @param sqlFilter the kinds of the filter's columns in those files, if Spark evaluates it
 * @param frames what Spark reads, already filtered, by the names that messages call them
 */
record OpenedInput(
        List<SourceTable> tables,
        @Nullable RowFilter filter,
        @Nullable Map<String, ColumnKind> sqlFilter,
        Map<String, Dataset<Row>> frames) {
    static OpenedInput open(
            Source source, FileListing listing, Aggregation<?, ?> aggregation, ExecutionContext context) {
        if (source.origin() instanceof Source.Join join) {
            return new FileOpener(source, aggregation, context)
                    .openJoined(
                            join.paths().stream()
                                    .map(path -> plainFiles(path, context))
                                    .toList(),
                            join.keys());
        }
        Map<String, String> options = source.options().sourceOptions();
        TableVersions versions = context.tables();
        Map<String, Supplier<Dataset<Row>>> sources = new LinkedHashMap<>();
        if (source.origin() instanceof Source.Frame frame) {
            sources.put("the DataFrame", () -> versions.unpinned(frame.records()));
        } else if (source.origin() instanceof Source.Table table) {
            sources.put(
                    "the table " + table.name(),
                    () -> versions.named(context.spark().spark(), table.name(), options));
        } else if (source.origin() instanceof Source.Query query) {
            sources.put(
                    "the query", () -> versions.unpinned(context.spark().spark().sql(query.sql())));
        } else if (source.sparkFormat() != null) {
            String format = source.sparkFormat();
            context.watch().addPaths(source.paths());
            sources.put(
                    "the " + format + " source",
                    () -> versions.pinned(
                            given -> FrameSources.reader(context.spark().spark(), format, given)
                                    .load(source.paths().toArray(String[]::new)),
                            options));
        }
        for (FileListing.Table table : listing.tables()) {
            TableSources.requireOnClassPath(table);
            sources.put(
                    Locations.displayName(table.path()),
                    () -> versions.pinned(
                            given -> TableSources.open(context.spark().spark(), table, given), options));
        }
        OpenedInput files = listing.files().isEmpty()
                ? new OpenedInput(List.of(), null, null, Map.of())
                : new FileOpener(source, aggregation, context).open(listing.files());
        Map<String, Dataset<Row>> frames = new LinkedHashMap<>(files.frames);
        sources.forEach((name, open) -> {
            Dataset<Row> all = FrameSources.opened(context.spark(), name, open);
            Dataset<Row> rows = source.where() == null
                    ? all
                    : WhereCondition.ofTable(all, source.where(), failingRows(aggregation));
            // The files of a table with versions never change.
            if (versions.read().isEmpty()) {
                context.watch().addFiles(FrameSources.opened(context.spark(), name, rows::inputFiles));
            }
            frames.put(name, rows);
        });
        if (!sources.isEmpty()) {
            noteSkipping(context);
        }
        if (source.where() != null && !frames.isEmpty()) {
            refuseLabels(source.where(), aggregation.selection().rules().labels());
        }
        return new OpenedInput(files.tables, files.filter, files.sqlFilter, frames);
    }

    /** Notes each setting that lets Spark skip files. binrank does not change the settings of a caller's session. */
    private static void noteSkipping(ExecutionContext context) {
        FrameSources.SKIPPING_SETTINGS.stream()
                .filter(key -> context.setting(key)
                        .map(String::strip)
                        .filter(Boolean::parseBoolean)
                        .isPresent())
                .forEach(key -> context.notes()
                        .accept(Message.notice(
                                "input-spark-may-skip-files",
                                "%s is on in this session, so Spark may leave out whole files, whose rows are then counted nowhere. Turn it off.",
                                Message.name(key))));
    }

    private static void refuseLabels(String where, UserLabels labels) {
        new Header("", List.copyOf(labels.codes().keySet()))
                .mentionedIn(where)
                .forEach(column -> labels.of(column).entries().stream()
                        .filter(entry -> !entry.label().equals(Labels.of(entry.code()))
                                && (where.contains("'" + entry.label() + "'")
                                        || where.contains('"' + entry.label() + '"')))
                        .findFirst()
                        .ifPresent(entry -> {
                            throw InputException.of(
                                    "Spark SQL filters this input, and sees the codes of column %s, not its labels. In {where}, write %s for %s.",
                                    Labels.quote(column), Labels.of(entry.code()), Labels.quote(entry.label()));
                        }));
    }

    private static List<InputFile> plainFiles(String path, ExecutionContext context) {
        FileListing listing = context.listFiles(List.of(path));
        if (!listing.tables().isEmpty() || listing.files().stream().anyMatch(FileListing::isManifest)) {
            throw InputException.of(
                    "{join} reads plain files of records, and %s is not that. Join tables with {sql}.",
                    Labels.quote(path));
        }
        return listing.files();
    }

    /** What a filter is to do with the rows of a DataFrame that fail it. */
    static WhereCondition.Failing failingRows(Aggregation<?, ?> aggregation) {
        return aggregation.needsEveryRow() ? WhereCondition.Failing.MARKED : WhereCondition.Failing.DROPPED;
    }

    /** The names of all columns, in any part of the input. */
    List<String> columns() {
        return Stream.concat(
                        tables.stream().map(SourceTable::names).distinct(),
                        frames.values().stream().map(frame -> List.of(frame.columns())))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The columns that the filter of the files reads. */
    List<String> filterColumns() {
        return filter != null ? filter.columns() : sqlFilter != null ? List.copyOf(sqlFilter.keySet()) : List.of();
    }

    /** The text columns of any part of the input, other than those in use. */
    List<String> textColumnsBut(List<String> used) {
        Set<String> taken = used.stream().map(Header::looseForm).collect(Collectors.toSet());
        return Stream.concat(
                        tables.stream().map(SourceTable::textColumns),
                        frames.values().stream().map(FrameScan::textColumns))
                .flatMap(List::stream)
                .distinct()
                .filter(name -> !taken.contains(Header.looseForm(name)))
                .toList();
    }

    /** The size of the files that binrank reads itself. */
    long bytes() {
        return tables.stream().mapToLong(table -> table.file().length()).sum();
    }

    /** The scan request for an aggregation's columns, followed by the filter's columns if binrank evaluates the filter. */
    ScanRequest request(Aggregation<?, ?> aggregation, ZoneId zone) {
        ScanRequest request = filter == null ? aggregation.request(zone) : filter.after(aggregation.request(zone));
        return aggregation.needsEveryRow() ? request.unpruned() : request;
    }
}
