package io.binrank.internal.spark;

import static org.apache.spark.sql.functions.col;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.CellParser;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.RowAggregator;
import io.binrank.internal.aggregate.RowFault;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Lets Spark SQL apply a condition to files that binrank reads itself. Rows are aggregated apart for each combination of the
 * cells that the condition mentions, and each such aggregate becomes a row with those cells as columns.
 *
 * @param numeric for each of those columns, whether it is a number rather than text
 */
@Internal
public record TextFilter(String where, List<String> columns, List<Boolean> numeric) implements Serializable {
    /** True for rows that could not be read, which no condition may remove. No condition could mean a name like this. */
    private static final String EXEMPT = "binrank_exempt";

    /** More aggregates than this would outlive the young generation, which costs more than sending them on at once. */
    private static final int MOST_COMBINATIONS = 4_096;

    /** A column is a number if every cell of the sample that has a value is one, and none is a code such as 007. */
    public static TextFilter of(String where, SourceTable first, Selection selection) {
        Header header = first.header();
        List<String> columns = header.mentionedIn(where);
        CellParser parser = new CellParser(selection.with(new Binning.Distinct()), first.style());
        List<Boolean> numeric = new ArrayList<>();
        for (String column : columns) {
            int at = header.indexOf(column);
            List<String> cells = at >= first.names().size()
                    ? List.of(first.file().partitions().getOrDefault(column, ""))
                    : first.sample().stream()
                            .filter(row -> row.length > at
                                    && Arrays.stream(row)
                                                    .filter(cell -> !cell.isBlank())
                                                    .count()
                                            > 1)
                            .map(row -> Labels.of(row[at]))
                            .toList();
            numeric.add(cells.stream()
                    .noneMatch(cell -> parser.number(cell) instanceof CellParser.Unreadable || cell.matches("0\\d+")));
        }
        return new TextFilter(where, columns, numeric);
    }

    /** Filters the rows of {@link #buffer}s, and merges the aggregates that pass. */
    <S extends MergeableState<S>> JavaRDD<PartialAggregate<S>> apply(
            SparkRunner runner, JavaRDD<Row> rows, Aggregation<S, ?> aggregation) {
        StructType schema =
                new StructType().add("binrank_state", DataTypes.BinaryType).add(EXEMPT, DataTypes.BooleanType);
        for (int c = 0; c < columns.size(); c++) {
            schema = schema.add(columns.get(c), numeric.get(c) ? DataTypes.DoubleType : DataTypes.StringType);
        }
        Dataset<Row> all = runner.spark().createDataFrame(rows, schema);
        Dataset<Row> kept = all.where(col(EXEMPT).or(WhereCondition.checked(all, where)));
        if (!kept.queryExecution().analyzed().deterministic()) {
            throw InputException.of(
                    "{where} %s is random, and would keep or drop the equal rows of a text file together. Sample the file first, or use a condition on its columns.",
                    Labels.quote(where));
        }
        return kept.select("binrank_state")
                .javaRDD()
                .mapPartitions(passed -> Batches.aggregating(
                        passed, aggregation, (row, partial) -> ShardReader.mergeInto(partial, (byte[]) row.get(0))));
    }

    /** A buffer of rows that have the filter's cells after the aggregation's. */
    <S extends MergeableState<S>> SplitScan.Buffer<Row> buffer(Aggregation<S, ?> aggregation, NumberStyle style) {
        Sink<S> sink = new Sink<>(aggregation, style);
        return new SplitScan.Buffer<>(
                sink, () -> sink.entries + sink.aggregator.target().size(), sink::drain);
    }

    /** Between rows, its aggregator's target is the exempt aggregate. */
    private final class Sink<S extends MergeableState<S>> implements RowSink {
        private final Map<List<@Nullable Object>, PartialAggregate<S>> partials = new HashMap<>();
        private final List<Row> encoded = new ArrayList<>();
        private final Aggregation<S, ?> aggregation;
        private final RowAggregator<S> aggregator;
        private final CellParser parser;
        private final int first;
        private long entries;

        Sink(Aggregation<S, ?> aggregation, NumberStyle style) {
            this.aggregation = aggregation;
            aggregator = new RowAggregator<>(aggregation, style, new PartialAggregate<>(aggregation.newState()));
            parser = new CellParser(aggregation.selection().with(new Binning.Distinct()), style);
            first = aggregation.layout().names().size();
        }

        @Override
        public void row(@Nullable Object[] cells, long rows, long location) {
            List<@Nullable Object> compared = new ArrayList<>();
            for (int c = 0; c < columns.size(); c++) {
                String text = Labels.of(cells[first + c]);
                if (!numeric.get(c)) {
                    compared.add(parser.isMissingLabel(text) ? null : text);
                    continue;
                }
                CellParser.Parsed number = parser.number(cells[first + c]);
                if (number instanceof CellParser.Unreadable) {
                    aggregator.reject(RowFault.NOT_COMPARABLE, columns.get(c), text, rows, location);
                    return;
                }
                compared.add(number instanceof CellParser.Point at ? at.number() : null);
            }
            if (partials.size() > MOST_COMBINATIONS) {
                encodePartials();
            }
            PartialAggregate<S> partial =
                    partials.computeIfAbsent(compared, unused -> new PartialAggregate<>(aggregation.newState()));
            PartialAggregate<S> exempt = aggregator.target();
            entries -= partial.size();
            aggregator.redirect(partial);
            aggregator.row(cells, rows, location);
            aggregator.redirect(exempt);
            entries += partial.size();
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
                rows.add(sqlRow(aggregator.target(), /* exempt= */ true, Collections.nCopies(columns.size(), null)));
                aggregator.redirect(new PartialAggregate<>(aggregation.newState()));
            }
            encoded.clear();
            entries = 0;
            return rows;
        }

        private void encodePartials() {
            partials.forEach((compared, partial) -> encoded.add(sqlRow(partial, /* exempt= */ false, compared)));
            partials.clear();
        }
    }

    private static Row sqlRow(PartialAggregate<?> partial, boolean exempt, List<@Nullable Object> compared) {
        List<@Nullable Object> cells = new ArrayList<>(List.of(ShardWriter.encode(partial), exempt));
        cells.addAll(compared);
        return RowFactory.create(cells.toArray());
    }
}
