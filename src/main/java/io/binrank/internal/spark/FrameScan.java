package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.row.RowFault;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.Incomparable;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.table.Cuts;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates a DataFrame. Spark SQL bins the numbers and counts equal rows in its own generated code, reading only the
 * wanted columns. The input rules then see each different row once. No expression here depends on ANSI mode.
 */
@Internal
public final class FrameScan {
    /** The level code of an infinite number. Missing-value codes get the level codes below it. */
    private static final int INFINITE = -1;

    private static final int MOST_PIVOT_LEVELS = 16;

    private FrameScan() {}

    /** The partial aggregates of some records. */
    public static <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> of(
            Records records, Aggregation<S, ?> aggregation) {
        boolean[] binned = new boolean[aggregation.layout().names().size()];
        double[] codes = aggregation.selection().rules().missing().numbersAnywhere();
        NumberStyle style = records.style();
        return distinctRows(records, aggregation, binned).javaRDD().mapPartitions(rows -> {
            RowAggregator<S> aggregator =
                    new RowAggregator<>(aggregation, style, new PartialAggregate<>(aggregation.newState()));
            return Batches.aggregating(rows, aggregation, (row, partial) -> {
                aggregator.redirect(partial);
                long equal = row.getLong(binned.length + 1);
                long location = row.size() > binned.length + 2 ? row.getLong(binned.length + 2) : RowLocations.UNKNOWN;
                if (row.isNullAt(binned.length)) {
                    aggregator.row(cells(row, binned, codes), equal, location);
                } else {
                    aggregator.enrol(cells(row, binned, codes), equal);
                    RowStatus.account(row.getString(binned.length), equal, location, aggregator);
                }
            });
        });
    }

    /** The aggregate of rows that were left out before Spark saw them. */
    public static <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> ofMalformed(
            SparkRunner runner, long rows, Aggregation<S, ?> aggregation) {
        return runner.context().parallelize(List.of(rows), 1).map(count -> {
            PartialAggregate<S> partial = new PartialAggregate<>(aggregation.newState());
            partial.diagnostics().addRows(RowFault.MALFORMED.reason(), count);
            return partial;
        });
    }

    /**
     * Groups the records by the layout's cells and their status. After those come each group's row count, and its first location if rows have
     * one. It sets {@code binned} for the columns that it bins.
     */
    static Dataset<Row> distinctRows(Records records, Aggregation<?, ?> aggregation, boolean[] binned) {
        Dataset<Row> frame = records.rows();
        Selection selection = aggregation.selection();
        Header header = records.header();
        ScanRequest request = aggregation.request(ZoneOffset.UTC);
        List<String> names = request.columns();
        Column[] keys = new Column[names.size() + 1];
        keys[names.size()] = expr(RowStatus.sql(frame)).as("binrank_status");
        for (int c = 0; c < names.size(); c++) {
            if (request.rules().get(c) instanceof NumberRule.Unused) {
                int found = header.firstSpelt(names.get(c));
                boolean text =
                        found >= 0 && textColumns(frame).contains(header.names().get(found));
                keys[c] = (text ? RawCells.column(frame, header.names().get(found)) : lit("")).as("binrank_" + c);
                continue;
            }
            StructField field = records.cells(names.get(c));
            String sql = cell(field);
            if (request.rules().get(c) instanceof NumberRule.Binned rule && isNumber(field)) {
                sql = level(field.name(), field.dataType() instanceof FloatType, rule.cuts(), request.missing());
                binned[c] = true;
            }
            keys[c] = expr(sql).as("binrank_" + c);
        }
        if (selection.design().replicates().isDeclared()) {
            // Hardly any two rows have the same replicate weights, so grouping them would only shuffle them.
            return frame.select(Stream.concat(
                            Arrays.stream(keys),
                            records.locations() == null
                                    ? Stream.of(lit(1L))
                                    : Stream.of(lit(1L), functions.col(RawCells.LOCATION)))
                    .toArray(Column[]::new));
        }
        int levels = selection.binning().levels().size();
        int codes = request.missing().length;
        boolean manyCells = (!selection.by().isEmpty() || !selection.strata().isEmpty())
                && !selection.design().isDeclared();
        int[] values = aggregation.layout().positions(RowLayout.Role.VALUE);
        return manyCells && values.length > 0 && binned[values[0]] && levels + codes <= MOST_PIVOT_LEVELS
                ? countedAsPivot(frame.select(keys), values[0], INFINITE - codes, levels)
                : records.locations() == null
                        ? frame.groupBy(keys).agg(count(lit(1)))
                        : frame.groupBy(keys).agg(count(lit(1)), functions.min(RawCells.LOCATION));
    }

    /**
     * Counts equal rows with the levels of one binned column pivoted into columns. Spark's hash table then has several times fewer entries,
     * and cache misses in it are most of the cost of a scan with many cells.
     */
    private static Dataset<Row> countedAsPivot(Dataset<Row> cells, int binned, int lowest, int levels) {
        String[] names = cells.columns();
        List<String> codes = Stream.concat(
                        IntStream.range(lowest, levels).mapToObj(Integer::toString), Stream.of("INT(NULL)"))
                .toList();
        String tallies = codes.stream()
                .map(code -> "STRUCT(%s AS %s, SUM(INT(%2$s <=> %1$s)) AS records)".formatted(code, names[binned]))
                .collect(Collectors.joining(", ", "ARRAY(", ") AS tallies"));
        Column[] others = Arrays.stream(cells.drop(names[binned]).columns())
                .map(functions::col)
                .toArray(Column[]::new);
        return cells.groupBy(others)
                .agg(expr(tallies))
                .selectExpr("*", "INLINE(tallies)")
                .where("records > 0")
                .selectExpr(Stream.concat(Arrays.stream(names), Stream.of("records"))
                        .toArray(String[]::new));
    }

    /** The columns whose cells are strings, and whose names are unique, ignoring case. */
    public static List<String> textColumns(Dataset<Row> frame) {
        List<String> names = RawCells.visible(frame).stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return RawCells.visible(frame).stream()
                .filter(name -> RawCells.field(frame, name).dataType() instanceof StringType)
                .filter(name -> Collections.frequency(names, name.toLowerCase(Locale.ROOT)) == 1)
                .toList();
    }

    /** Gives a sink all cells of the first rows of a DataFrame, on the driver. Returns whether that was all of them. */
    public static boolean readSmall(Dataset<Row> frame, int mostRows, RowSink sink) {
        List<String> names = RawCells.visible(frame);
        List<Row> rows = frame.selectExpr(Stream.concat(
                                names.stream().map(name -> cell(RawCells.field(frame, name))),
                                Stream.of(RowStatus.sql(frame)))
                        .toArray(String[]::new))
                .takeAsList(mostRows + 1);
        for (Row row : rows.subList(0, Math.min(mostRows, rows.size()))) {
            if (!row.isNullAt(names.size())) {
                Incomparable cell = RowStatus.fault(row.getString(names.size()));
                throw InputException.of("%s.", RowFault.of(cell).describe(cell.column(), cell.text()));
            }
            sink.row(cells(row, new boolean[names.size()], new double[0]), 1, RowLocations.UNKNOWN);
        }
        return rows.size() <= mostRows;
    }

    /** Some cells of the first rows that are to be counted. There are none if Spark fails on them, as it may on a column that no scan needed. */
    public static List<List<@Nullable Object>> sample(Records records, List<String> columns, int rows) {
        try {
            return records
                    .rows()
                    .where(RowStatus.sql(records.rows()) + " IS NULL")
                    .selectExpr(columns.stream()
                            .map(name -> cell(records.cells(name)))
                            .toArray(String[]::new))
                    .takeAsList(rows)
                    .stream()
                    .map(row -> Arrays.asList(cells(row, new boolean[columns.size()], new double[0])))
                    .toList();
        } catch (Exception e) {
            // Spark throws checked exceptions that it does not declare.
            return List.of();
        }
    }

    private static @Nullable Object[] cells(Row row, boolean[] binned, double[] codes) {
        Object[] cells = new Object[binned.length];
        for (int c = 0; c < cells.length; c++) {
            Object cell = row.get(c);
            if (binned[c] && cell instanceof Integer level) {
                cells[c] = level > INFINITE
                        ? new RowSink.Bin(level)
                        : (Object) (level == INFINITE ? Double.POSITIVE_INFINITY : codes[INFINITE - 1 - level]);
            } else {
                cells[c] = RawCells.decoded(cell);
            }
        }
        return cells;
    }

    static String cell(StructField field) {
        DataType type = field.dataType();
        if (type instanceof ArrayType || type instanceof MapType || type instanceof StructType) {
            throw InputException.of(
                    "Column %s has the type %s, not a number or a label. Select a part of it with {sql}.",
                    Labels.quote(field.name()), type.simpleString());
        }
        return isNumber(field)
                ? Tokens.identifier(field.name())
                : "CAST(" + Tokens.identifier(field.name()) + " AS STRING)";
    }

    /** The SQL expression for the level of a number, which is NULL for NULL and NaN. A single one is a float. */
    public static String level(String column, boolean single, Cuts cuts, double[] missing) {
        String value = "CAST(" + Tokens.identifier(column) + " AS DOUBLE)";
        String codes = IntStream.range(0, missing.length)
                .mapToObj(i -> "WHEN " + value + " = " + literal(single ? (float) missing[i] : missing[i]) + " THEN "
                        + (INFINITE - 1 - i) + " ")
                .collect(Collectors.joining());
        // Every level starts at the least stored number that belongs to it. To Spark, NaN is above infinity.
        double[] starts = Arrays.stream(cuts.points())
                .map(cut -> start(cut, cuts.closed(), single))
                .toArray();
        return "CASE " + codes
                + "WHEN ABS(" + value + ") <= " + literal(Double.MAX_VALUE) + " THEN "
                + search(value, starts, 0, starts.length)
                + " WHEN ABS(" + value + ") = " + literal(Double.POSITIVE_INFINITY) + " THEN " + INFINITE + " END";
    }

    private static double start(double cut, Cuts.Closed closed, boolean single) {
        double least = closed == Cuts.Closed.LEFT ? cut : Math.nextUp(cut);
        if (!single) {
            return least;
        }
        float candidate = Math.nextDown((float) least);
        while (NumberStyle.asWritten(candidate) < least) {
            candidate = Math.nextUp(candidate);
        }
        return candidate;
    }

    /**
     * The SQL for a search among the cuts. Up to eight comparisons are summed without a branch, which would be mispredicted; more are first
     * halved.
     */
    private static String search(String value, double[] starts, int from, int to) {
        if (to - from <= 8) {
            return Arrays.stream(starts, from, to)
                    .mapToObj(start -> " + CAST(" + value + " >= " + literal(start) + " AS INT)")
                    .collect(Collectors.joining("", "(" + from, ")"));
        }
        int middle = (from + to) / 2;
        return "IF(" + value + " >= " + literal(starts[middle]) + ", " + search(value, starts, middle + 1, to) + ", "
                + search(value, starts, from, middle) + ")";
    }

    private static String literal(double number) {
        return "CAST('" + number + "' AS DOUBLE)";
    }

    private static boolean isNumber(StructField field) {
        return field.dataType() instanceof NumericType;
    }
}
