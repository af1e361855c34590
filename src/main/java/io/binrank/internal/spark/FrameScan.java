package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.RowAggregator;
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

    /** The partial aggregates of a DataFrame's rows. The source names it in messages. */
    public static <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> of(
            Dataset<Row> frame, String source, Aggregation<S, ?> aggregation, NumberStyle style) {
        boolean[] binned = new boolean[aggregation.layout().names().size()];
        double[] codes = aggregation.selection().rules().missing().numbersAnywhere();
        boolean marked = isMarked(frame);
        return distinctRows(frame, source, aggregation, binned).javaRDD().mapPartitions(rows -> {
            RowAggregator<S> aggregator =
                    new RowAggregator<>(aggregation, style, new PartialAggregate<>(aggregation.newState()));
            return Batches.aggregating(rows, aggregation, (row, partial) -> {
                aggregator.redirect(partial);
                long equal = row.getLong(row.size() - 1);
                if (!marked || Boolean.TRUE.equals(row.get(binned.length))) {
                    aggregator.row(cells(row, binned, codes), equal, RowLocations.UNKNOWN);
                } else {
                    aggregator.enrol(cells(row, binned, codes), equal);
                }
            });
        });
    }

    private static boolean isMarked(Dataset<Row> frame) {
        return Arrays.asList(frame.columns()).contains(WhereCondition.PASSES);
    }

    /**
     * Groups the DataFrame by the layout's cells and any filter mark, with each group's row count last. It sets {@code binned} for the columns
     * that it bins.
     */
    static Dataset<Row> distinctRows(
            Dataset<Row> frame, String source, Aggregation<?, ?> aggregation, boolean[] binned) {
        Selection selection = aggregation.selection();
        Header header = new Header(source, List.of(frame.columns()));
        ScanRequest request = aggregation.request(ZoneOffset.UTC);
        List<String> names = request.columns();
        Column[] keys = new Column[names.size() + (isMarked(frame) ? 1 : 0)];
        Arrays.fill(keys, functions.col(WhereCondition.PASSES));
        for (int c = 0; c < names.size(); c++) {
            if (request.rules().get(c) instanceof NumberRule.Unused) {
                int found = header.firstSpelt(names.get(c));
                boolean text =
                        found >= 0 && textColumns(frame).contains(header.names().get(found));
                keys[c] = expr(text ? quoted(header.names().get(found)) : "''").as("binrank_" + c);
                continue;
            }
            StructField field = frame.schema().fields()[header.indexOf(names.get(c))];
            String sql = cell(field);
            if (request.rules().get(c) instanceof NumberRule.Binned rule && isNumber(field)) {
                sql = level(field, rule.cuts(), request.missing());
                binned[c] = true;
            }
            keys[c] = expr(sql).as("binrank_" + c);
        }
        int levels = selection.binning().levels().size();
        int codes = request.missing().length;
        boolean manyCells = (!selection.by().isEmpty() || !selection.strata().isEmpty())
                && !selection.design().isDeclared();
        int[] values = aggregation.layout().positions(RowLayout.Role.VALUE);
        return manyCells && values.length > 0 && binned[values[0]] && levels + codes <= MOST_PIVOT_LEVELS
                ? countedAsPivot(frame.select(keys), values[0], INFINITE - codes, levels)
                : frame.groupBy(keys).agg(count(lit(1)));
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

    /** The string columns whose names are unique, ignoring case. */
    public static List<String> textColumns(Dataset<Row> frame) {
        List<String> names = Arrays.stream(frame.columns())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return Arrays.stream(frame.schema().fields())
                .filter(field -> field.dataType() instanceof StringType)
                .map(StructField::name)
                .filter(name -> Collections.frequency(names, name.toLowerCase(Locale.ROOT)) == 1)
                .toList();
    }

    /** Gives a sink all cells of the first rows of a DataFrame, on the driver. Returns whether that was all of them. */
    public static boolean readSmall(Dataset<Row> frame, int mostRows, RowSink sink) {
        Column[] cells = Arrays.stream(frame.schema().fields())
                .map(field -> expr(cell(field)))
                .toArray(Column[]::new);
        List<Row> rows = frame.select(cells).takeAsList(mostRows + 1);
        rows.stream()
                .limit(mostRows)
                .forEach(
                        row -> sink.row(cells(row, new boolean[cells.length], new double[0]), 1, RowLocations.UNKNOWN));
        return rows.size() <= mostRows;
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
                cells[c] = cell instanceof Float number ? (Object) NumberStyle.asWritten(number) : cell;
            }
        }
        return cells;
    }

    private static String cell(StructField field) {
        DataType type = field.dataType();
        if (type instanceof ArrayType || type instanceof MapType || type instanceof StructType) {
            throw InputException.of(
                    "Column %s has the type %s, not a number or a label. Select a part of it with {sql}.",
                    Labels.quote(field.name()), type.simpleString());
        }
        return isNumber(field) ? quoted(field.name()) : "CAST(" + quoted(field.name()) + " AS STRING)";
    }

    /** The SQL expression for the level of a number, which is NULL for NULL and NaN. */
    private static String level(StructField field, Cuts cuts, double[] missing) {
        boolean single = field.dataType() instanceof FloatType;
        String value = "CAST(" + quoted(field.name()) + " AS DOUBLE)";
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

    static String quoted(String name) {
        return "`" + name.replace("`", "``") + "`";
    }
}
