package io.binrank.internal.job;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.filter.ColumnKind;
import io.binrank.internal.source.filter.ColumnSample;
import io.binrank.internal.source.filter.Condition;
import io.binrank.internal.source.filter.FilterCells;
import io.binrank.internal.source.filter.RowFilter;
import io.binrank.internal.source.join.JoinSplit;
import io.binrank.internal.source.layout.HeaderDetector;
import io.binrank.internal.source.text.JsonFile;
import io.binrank.internal.spark.FrameSources;
import io.binrank.internal.spark.WhereCondition;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Opens the listed files of a source, and decides whether binrank or Spark reads and filters them. binrank does both, unless an option or the
 * condition needs Spark.
 */
final class FileOpener {
    /** The key by which files are grouped into one DataFrame. The root is set only for files in partition folders. */
    private record FileGroup(
            FileFormat format,
            Map<String, String> options,
            List<String> spellings,
            List<String> partitions,
            @Nullable URI root) {}

    private final @Nullable String where;
    private final ReadOptions options;
    private final ExecutionContext context;
    private final Configuration hadoop;
    private final FilterCells rules;
    private final HeaderDetector detector;
    private final @Nullable Condition parsed;
    private final WhereCondition.Failing failing;

    FileOpener(Source source, Aggregation<?, ?> aggregation, ExecutionContext context) {
        this.context = context;
        where = source.where();
        failing = OpenedInput.failingRows(aggregation);
        options = source.options();
        hadoop = context.hadoop();
        rules = aggregation.selection().rules().filterCells(options.decimalOrPoint());
        parsed = where == null
                ? null
                : Condition.parse(where, context.timeZone()).orElse(null);
        detector = aggregation.headerDetector(parsed == null ? List.of() : parsed.columns());
    }

    OpenedInput open(List<InputFile> files) {
        return filtered(openUnpruned(files), files);
    }

    /** Opens the files of each input of a join, as one table. */
    OpenedInput openJoined(List<List<InputFile>> inputs, List<String> keys) {
        if (detector.layout() != HeaderDetector.Layout.RECORDS) {
            throw InputException.of("{join} matches records, so {wide} does not apply. Drop one of them.");
        }
        HeaderDetector byKeys = new HeaderDetector(
                detector.layout(), keys, detector.valueColumns(), detector.countColumns(), detector.wanted());
        List<List<SourceTable>> tables = inputs.stream()
                .map(files -> {
                    List<SourceTable> own = nonEmpty(openAll(files, byKeys));
                    if (own.isEmpty()) {
                        throw isEmpty(files);
                    }
                    return own;
                })
                .toList();
        SourceTable joined = JoinSplit.table(tables, keys, detector.valueColumns());
        return filtered(List.of(new OpenedFile(joined.file(), null, joined, null)), List.of(joined.file()));
    }

    private static InputException isEmpty(List<InputFile> files) {
        return InputException.of(
                "%s is empty. Give a file with a header and rows.", files.get(0).name());
    }

    private OpenedInput filtered(List<OpenedFile> opened, List<InputFile> files) {
        List<SourceTable> tables =
                opened.stream().flatMap(one -> Stream.ofNullable(one.table())).toList();
        Condition condition = parsed;
        ColumnSample sample = null;
        if (condition != null) {
            sample = new ColumnSample(RowFilter.needingKinds(condition), rules, files)
                    .read(tables, hadoop, context.timeZone());
            condition = isBeyondCells(condition, sample, tables) ? null : condition;
        }
        boolean sql = where != null && condition == null;
        Map<Boolean, List<OpenedFile>> bySpark =
                opened.stream().collect(Collectors.partitioningBy(one -> needsSpark(one, sql)));
        List<OpenedFile> forSpark = requireNonNull(bySpark.get(true));
        List<SourceTable> own = nonEmpty(requireNonNull(bySpark.get(false)));
        if (own.isEmpty() && forSpark.isEmpty()) {
            throw isEmpty(files);
        }
        if (forSpark.isEmpty() && !options.sourceOptions().isEmpty()) {
            throw InputException.of(
                    "{option} is for Spark's own sources. For text files and workbooks use {encoding}, {delimiter}, {decimal}, {sheet} and {missing}.");
        }
        Map<String, ColumnKind> sqlFilter = sql && !own.isEmpty()
                ? new ColumnSample(mentioned(own.get(0)), rules, files)
                        .read(own, hadoop, context.timeZone())
                        .kinds()
                : null;
        return new OpenedInput(
                own,
                condition == null || sample == null ? null : new RowFilter(condition, rules, sample.kinds()),
                sqlFilter,
                frames(forSpark, files));
    }

    /** Opens the files that partition pruning leaves. A column that is stored in a file takes precedence over its folder's value. */
    private List<OpenedFile> openUnpruned(List<InputFile> files) {
        if (parsed == null || failing == WhereCondition.Failing.MARKED) {
            return openAll(files, detector);
        }
        RowFilter filter = new RowFilter(parsed, rules, new ColumnSample(parsed.columns(), rules, files).kinds());
        List<InputFile> kept = files;
        List<String> deciding = new ArrayList<>();
        for (int c = 0; c < parsed.columns().size(); c++) {
            String column = parsed.columns().get(c);
            Predicate<@Nullable Object> mayPass = filter.mayPass(c).orElse(cell -> true);
            int before = kept.size();
            kept = kept.stream()
                    .filter(file -> InputFile.partition(file.partitions(), column)
                            .map(mayPass::test)
                            .orElse(true))
                    .toList();
            deciding.addAll(kept.size() < before ? List.of(column) : List.of());
        }
        List<OpenedFile> opened = openAll(kept.isEmpty() ? files.subList(0, 1) : kept, detector);
        boolean stored = opened.stream()
                .anyMatch(one -> one.table() != null
                        && deciding.stream().anyMatch(new Header("", one.table().names())::has));
        return stored || opened.stream().allMatch(one -> one.table() == null) ? openAll(files, detector) : opened;
    }

    private List<OpenedFile> openAll(List<InputFile> files, HeaderDetector headers) {
        List<OpenedFile> opened = OpenedFile.openAll(files, options, headers, context);
        for (OpenedFile one : opened) {
            if (one.sample() != null) {
                context.watch().noteSample(one.file(), one.sample());
            }
        }
        return opened;
    }

    /** Whether a condition needs Spark because it looks inside a nested column, or does arithmetic on dates. */
    private static boolean isBeyondCells(Condition condition, ColumnSample sample, List<SourceTable> tables) {
        return condition.columns().stream()
                .anyMatch(column -> (condition.addsTo(column) && sample.holdsTimes(column))
                        || tables.stream().anyMatch(table -> table.isNested(column)));
    }

    /** Whether Spark's own reader must read a file. Flat JSON has no column types, so binrank reads it like text even under an SQL filter. */
    private boolean needsSpark(OpenedFile one, boolean sql) {
        FileFormat format = one.format();
        if (format == null || !format.hasSparkSource() || one.file().length() == 0) {
            return false;
        }
        SourceTable table = one.table();
        return !options.sourceOptions().isEmpty()
                || (sql
                        && table != null
                        && (one.format() != FileFormat.JSON
                                || mentioned(table).stream().anyMatch(table::isNested)));
    }

    private List<String> mentioned(SourceTable table) {
        return where == null ? List.of() : table.header().mentionedIn(where);
    }

    private List<SourceTable> nonEmpty(List<OpenedFile> opened) {
        opened.stream()
                .filter(one -> one.table() == null)
                .forEach(one -> context.notes()
                        .accept(Message.notice(
                                "layout-file-empty", "%s is empty.", one.file().name())));
        return opened.stream().flatMap(one -> Stream.ofNullable(one.table())).toList();
    }

    private Map<String, Dataset<Row>> frames(List<OpenedFile> opened, List<InputFile> all) {
        List<String> wanted = detector.layout() == HeaderDetector.Layout.RECORDS ? detector.requested() : List.of();
        opened.stream()
                .map(OpenedFile::file)
                .filter(file -> file.prefix() != null)
                .findFirst()
                .ifPresent(growing -> {
                    throw InputFile.changed(growing.name());
                });
        Map<FileGroup, List<InputFile>> groups = new LinkedHashMap<>();
        opened.forEach(one -> groups.computeIfAbsent(groupOf(one, wanted), key -> new ArrayList<>())
                .add(one.file()));
        Map<String, Dataset<Row>> frames = new LinkedHashMap<>();
        groups.forEach((group, files) -> {
            String name = files.get(0).name() + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
            Dataset<Row> rows = FrameSources.opened(
                    context.spark(),
                    name,
                    () -> FrameSources.ofFiles(
                            context.spark().spark(), group.format, files, group.options, wanted, where));
            frames.put(
                    name,
                    where == null
                            ? rows
                            : WhereCondition.ofFiles(
                                    rows,
                                    where,
                                    rules,
                                    new ColumnSample(group.partitions, rules, all).kinds(),
                                    failing));
        });
        return frames;
    }

    /** Spark takes one file's columns for all, so only files that spell the columns in use alike are read together. */
    private FileGroup groupOf(OpenedFile one, List<String> wanted) {
        Map<String, String> own = new HashMap<>(options.sourceOptions());
        if (one.format() == FileFormat.JSON) {
            own.keySet().removeIf(key -> key.matches("(?i)mode|multiLine"));
            own.putAll(Map.of(
                    "mode", "FAILFAST", "multiLine", Boolean.toString(JsonFile.isOneDocument(one.file(), hadoop))));
        }
        List<String> spellings = new ArrayList<>();
        if (one.table() != null && own.keySet().stream().noneMatch("mergeSchema"::equalsIgnoreCase)) {
            Header header = one.table().header();
            wanted.forEach(name -> spellings.add(header.names().get(header.indexOf(name))));
            spellings.addAll(
                    wanted.isEmpty()
                            ? header.names()
                            : mentioned(one.table()).stream().sorted().toList());
        }
        List<String> partitions = List.copyOf(one.file().partitions().keySet());
        return new FileGroup(
                requireNonNull(one.format()),
                own,
                spellings,
                partitions,
                partitions.isEmpty() ? null : one.file().root());
    }
}
