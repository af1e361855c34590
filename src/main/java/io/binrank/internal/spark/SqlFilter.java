package io.binrank.internal.spark;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.ColumnKind;
import io.binrank.internal.source.filter.FilterCells;
import io.binrank.internal.source.filter.Incomparable;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Lets Spark SQL apply a condition that only it understands to files that binrank reads itself. Rows are aggregated apart for each
 * combination of the cells that the condition mentions, and each such aggregate becomes a row with those cells as columns.
 *
 * @param types the type that each of those columns has for Spark
 * @param random whether equal rows may fare differently, so that each must be a row of its own
 */
@Internal
public record SqlFilter(
        String where, List<String> columns, Map<String, ColumnKind> kinds, List<DataType> types, boolean random)
        implements Serializable {
    /** The column that is true for rows that could not be read, which no condition may remove. Its name cannot clash with a user's. */
    private static final String EXEMPT = "binrank_exempt";

    /** More aggregates than this would outlive the young generation, which costs more than sending them on at once. */
    private static final int MOST_COMBINATIONS = 4_096;

    private static final int MOST_COPIES = 10_000;

    /** The filter on columns of these kinds. */
    public static SqlFilter of(SparkRunner runner, String where, Map<String, ColumnKind> kinds) {
        List<String> columns = kinds.keySet().stream().sorted().toList();
        Map<String, DataType> chosen = WhereCondition.typesOf(runner.spark(), where, kinds);
        List<DataType> types = columns.stream()
                .map(column -> requireNonNull(chosen.get(column)))
                .toList();
        Dataset<Row> none = WhereCondition.emptyFrame(runner.spark(), chosen);
        return new SqlFilter(
                where,
                columns,
                kinds,
                types,
                !none.where(WhereCondition.checked(none, where))
                        .queryExecution()
                        .analyzed()
                        .deterministic());
    }

    /** A request for some cells, and after them those of this filter. */
    public ScanRequest after(ScanRequest request) {
        List<NumberRule> rules = request.rules().stream()
                .map(rule -> random && (rule instanceof NumberRule.Listed || rule instanceof NumberRule.Weights)
                        ? new NumberRule.Kept()
                        : rule)
                .toList();
        return new ScanRequest(request.columns(), rules, request.missing(), request.zone(), request.pruner(), false)
                .plus(columns, Collections.nCopies(columns.size(), new NumberRule.Kept()), ScanRequest.Pruner.NONE);
    }

    /** Filters the rows of {@link #buffer}s, and merges the aggregates that pass. */
    <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> apply(
            SparkRunner runner, JavaRDD<Row> rows, Aggregation<S, ?> aggregation) {
        StructType schema = StructType.fromDDL("binrank_state BINARY, binrank_copies INT, " + EXEMPT + " BOOLEAN");
        for (int c = 0; c < columns.size(); c++) {
            schema = schema.add(columns.get(c), types.get(c));
        }
        Dataset<Row> all = runner.spark().createDataFrame(rows, schema);
        return (random ? all.withColumn("binrank_copy", expr("explode(sequence(1, binrank_copies))")) : all)
                .where(col(EXEMPT).or(expr(where)))
                .select("binrank_state")
                .javaRDD()
                .mapPartitions(passed -> Batches.aggregating(
                        passed, aggregation, (row, partial) -> ShardReader.mergeInto(partial, (byte[]) row.get(0))));
    }

    /** A buffer of rows that have the filter's cells after the aggregation's. */
    <S extends MergeableState<S>> SplitScan.Buffer<Row> buffer(Aggregation<S, ?> aggregation, NumberStyle style) {
        Sink<S> sink = new Sink<>(aggregation, style);
        return new SplitScan.Buffer<>(
                sink, () -> sink.bytes + sink.aggregator.target().bytes(), sink::drain);
    }

    private @Nullable Object typed(int column, @Nullable Object cell, FilterCells rules) throws Incomparable {
        String name = columns.get(column);
        DataType type = types.get(column);
        if (rules.labelled(name, cell) instanceof LabelledCode
                && !type.equals(DataTypes.StringType)
                && where.matches("(?s).*['\"].*")) {
            throw InputException.of(
                    "This {where} needs Spark SQL, which sees the codes of column %s and not its labels. Write it without quoted text, or with plain comparisons alone.",
                    Labels.quote(name));
        }
        if (type.equals(DataTypes.StringType)) {
            return rules.text(name, requireNonNull(kinds.get(name)), cell);
        }
        if (type.equals(DataTypes.BooleanType)) {
            return rules.truth(name, cell);
        }
        Number number = rules.number(name, cell);
        if (number instanceof BigDecimal && type.equals(DataTypes.DoubleType)) {
            throw InputException.of(
                    "{where} would round %s in column %s. Compare string(%s) with quoted values.",
                    Labels.quote(Labels.of(cell)), Labels.quote(name), name);
        }
        if (number == null || type.equals(DataTypes.DoubleType)) {
            return number == null ? null : (Object) number.doubleValue();
        }
        if (number.doubleValue() % 1 != 0 || Math.abs(number.doubleValue()) >= 0x1p63) {
            throw InputException.of(
                    "{where} takes column %s for whole numbers, as its first rows are, but it also holds %s. Compare it with numbers that have no quotes.",
                    Labels.quote(name), Labels.quote(Labels.of(cell)));
        }
        return number.longValue();
    }

    /** Aggregates rows by the cells that the condition mentions. Between rows, the aggregator's target is the exempt aggregate. */
    private final class Sink<S extends MergeableState<S>> implements RowSink {
        private final Map<List<@Nullable Object>, PartialAggregate<S>> partials = new HashMap<>();
        private final List<Row> encoded = new ArrayList<>();
        private final Aggregation<S, ?> aggregation;
        private final RowAggregator<S> aggregator;
        private final FilterCells rules;
        private final int first;
        private long bytes;

        Sink(Aggregation<S, ?> aggregation, NumberStyle style) {
            this.aggregation = aggregation;
            aggregator = new RowAggregator<>(aggregation, style, empty());
            rules = aggregation.selection().rules().filterCells(style);
            first = aggregation.layout().names().size();
        }

        @Override
        public void row(@Nullable Object[] cells, long rows, long location) {
            aggregator.enrol(cells, rows);
            List<@Nullable Object> compared = new ArrayList<>();
            try {
                for (int c = 0; c < columns.size(); c++) {
                    compared.add(typed(c, cells[first + c], rules));
                }
            } catch (Incomparable cell) {
                aggregator.reject(cell, rows, location);
                return;
            }
            if (partials.size() > MOST_COMBINATIONS) {
                encodePartials();
            }
            PartialAggregate<S> partial = random ? empty() : partials.computeIfAbsent(compared, unused -> empty());
            PartialAggregate<S> exempt = aggregator.target();
            bytes -= partial.bytes();
            aggregator.redirect(partial);
            aggregator.addTentatively(cells, random ? 1 : rows, location);
            aggregator.redirect(exempt);
            bytes += partial.bytes();
            for (long left = rows; random && left > 0; left -= MOST_COPIES) {
                encoded.add(sqlRow(partial, (int) Math.min(left, MOST_COPIES), /* exempt= */ false, compared));
            }
        }

        @Override
        public void unmatched(@Nullable Object[] cells, String reason) {
            aggregator.unmatched(cells, reason);
        }

        @Override
        public void malformed(String description, long location) {
            aggregator.malformed(description, location);
        }

        @Override
        public void fatal(String description, long location) {
            aggregator.fatal(description, location);
        }

        @Override
        public boolean hasFailed() {
            return aggregator.hasFailed();
        }

        List<Row> drain() {
            encodePartials();
            List<Row> rows = new ArrayList<>(encoded);
            if (aggregator.target().size() > 0) {
                rows.add(sqlRow(aggregator.target(), 1, /* exempt= */ true, Collections.nCopies(columns.size(), null)));
                aggregator.redirect(empty());
            }
            encoded.clear();
            bytes = 0;
            return rows;
        }

        private PartialAggregate<S> empty() {
            return new PartialAggregate<>(aggregation.newState());
        }

        private void encodePartials() {
            partials.forEach((compared, partial) -> encoded.add(sqlRow(partial, 1, /* exempt= */ false, compared)));
            partials.clear();
        }
    }

    private static Row sqlRow(
            PartialAggregate<?> partial, int copies, boolean exempt, List<@Nullable Object> compared) {
        List<@Nullable Object> cells = new ArrayList<>(List.of(ShardWriter.encode(partial), copies, exempt));
        cells.addAll(compared);
        return RowFactory.create(cells.toArray());
    }
}
