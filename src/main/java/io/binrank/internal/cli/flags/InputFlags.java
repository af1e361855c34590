package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.OnePer;
import io.binrank.internal.job.Preparation;
import io.binrank.internal.job.Source;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say where rows come from and how they are written. */
@Internal
public final class InputFlags {
    @Parameters(paramLabel = "INPUT", description = "Files, folders or globs, on any Hadoop path.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = "--join",
            paramLabel = "COL,...",
            description = "Join the inputs on this key. Many rows may match one.")
    List<String> keys = new ArrayList<>();

    @Option(names = "--table", paramLabel = "NAME", description = "Read a table of Spark's catalog.")
    @Nullable
    String table;

    @Option(names = "--sql", paramLabel = "QUERY", description = "Read the result of a Spark SQL query.")
    @Nullable
    String sql;

    @Option(
            names = "--view",
            paramLabel = "NAME=PATH",
            description = "A file, folder or glob, as a view for --sql. May be repeated.")
    List<String> views = new ArrayList<>();

    @Option(
            names = "--derive",
            paramLabel = "NAME=SQL",
            description = "A new column. May be repeated, and may use earlier ones.")
    List<String> derived = new ArrayList<>();

    @Option(names = "--where", paramLabel = "SQL", description = "Read only the rows that meet this condition.")
    @Nullable
    String where;

    @Option(
            names = "--one-per",
            paramLabel = "COL,...",
            description = "Use one record for each key, such as a child. Needs --keep.")
    List<String> onePer = new ArrayList<>();

    @Option(
            names = "--keep",
            paramLabel = "RULE",
            completionCandidates = KeepRules.class,
            description = "Which one: highest or lowest value, or first:COL or last:COL in a column's order.")
    @Nullable
    String keep;

    @Option(
            names = "--prefer",
            paramLabel = "SQL",
            description = "Keep a record that meets this condition, if the key has any.")
    @Nullable
    String prefer;

    @Option(
            names = "--input-format",
            paramLabel = "NAME",
            completionCandidates = FormatNames.class,
            description = "${COMPLETION-CANDIDATES}, jdbc or any Spark source. Default: detected.")
    @Nullable
    String format;

    @Option(names = "--option", paramLabel = "K=V", description = "An option of the Spark source.")
    Map<String, String> options = new LinkedHashMap<>();

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of text. Default: detected.")
    @Nullable
    String encoding;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "The separator of fields, or tab. Default: detected.")
    @Nullable
    String delimiter;

    @Option(names = "--decimal", paramLabel = ".|,", description = "The decimal mark. Default: detected.")
    @Nullable
    String decimal;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook, by name or number.")
    @Nullable
    String sheet;

    @Option(
            names = "--date-format",
            paramLabel = "COL=PATTERN",
            description = "A column of dates, as in collected=MM/dd/yyyy. May be repeated.")
    List<String> dateFormats = new ArrayList<>();

    @Option(
            names = "--optional",
            paramLabel = "COL,...",
            description = "Columns that some files lack, and are missing there.")
    List<String> optional = new ArrayList<>();

    @Option(
            names = "--codebook",
            paramLabel = "FILE",
            description = "A table of labels for codes, with the columns column, code and label.")
    @Nullable
    String codebook;

    /** The input of a library call, which no flag can name. */
    public @Nullable Dataset<Row> records;

    /** The source that these flags name. */
    public Source source() {
        ReadOptions reading = new ReadOptions(
                format,
                options,
                encoding,
                delimiter(),
                decimal(),
                sheet,
                FlagValues.named("--date-format", "collected=MM/dd/yyyy", dateFormats),
                FlagValues.split(optional));
        List<Preparation.Derived> columns =
                FlagValues.named("--derive", "\"year=year(collected)\"", derived).entrySet().stream()
                        .map(one -> new Preparation.Derived(one.getKey(), one.getValue()))
                        .toList();
        return Source.of(paths, records, table, query(), where, reading)
                .joinedOn(FlagValues.split(keys))
                .labelledBy(codebook)
                .preparedBy(new Preparation(columns, rule()));
    }

    private Source.@Nullable Query query() {
        if (sql == null && !views.isEmpty()) {
            throw InputException.of(
                    "{view} names an input of a query. Add {sql}, or give the path alone as the input.");
        }
        return sql == null ? null : new Source.Query(sql, FlagValues.named("--view", "tests=tests.csv", views));
    }

    private @Nullable OnePer rule() {
        if (onePer.isEmpty()) {
            if (keep != null || prefer != null) {
                throw InputException.of(
                        "%s chooses among the records of one key. Name the key with {one-per}, as in: {one-per=child} {keep=highest}",
                        FlagValues.option(keep != null ? "--keep" : "--prefer"));
            }
            return null;
        }
        if (keep == null) {
            throw InputException.of(
                    "{one-per} needs {keep}, which says which record to keep: highest, lowest, first:COL or last:COL.");
        }
        if (!keep.matches("(?is)highest|lowest|(first|last):.*\\S.*")) {
            throw InputException.of(
                    "{keep} is %s. Give highest or lowest, which go by the value, or first:COL or last:COL, as in first:collected.",
                    Labels.quote(keep));
        }
        String[] parts = keep.split(":", 2);
        return new OnePer(
                FlagValues.split(onePer),
                FlagValues.choice("--keep", parts[0], OnePer.Keep.class),
                parts.length > 1 ? parts[1].strip() : null,
                prefer);
    }

    private @Nullable Character delimiter() {
        if (delimiter == null) {
            return null;
        }
        String character = switch (delimiter.toLowerCase(Locale.ROOT)) {
            case "tab", "\\t" -> "\t";
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "space" -> " ";
            default -> delimiter;
        };
        if (!character.matches("[\\x01-\\x7e&&[^\"\r\n]]")) {
            throw InputException.of("{delimiter} must be one ASCII character other than a quote, or the word tab.");
        }
        return character.charAt(0);
    }

    private @Nullable NumberStyle decimal() {
        if (decimal == null) {
            return null;
        }
        return switch (decimal.toLowerCase(Locale.ROOT)) {
            case ".", "point", "dot" -> NumberStyle.POINT;
            case ",", "comma" -> NumberStyle.COMMA;
            default -> throw InputException.of("{decimal} must be . or , (or the word point or comma).");
        };
    }

    /** The formats that the help and the shell's completion offer. */
    static final class FormatNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return FileFormat.primaryNames().iterator();
        }
    }

    /** The rules that the shell's completion offers. */
    static final class KeepRules implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("highest", "lowest", "first:", "last:").iterator();
        }
    }
}
