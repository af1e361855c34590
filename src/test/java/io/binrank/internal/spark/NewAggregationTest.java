package io.binrank.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.LocalSpark;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.CellParser;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.aggregate.RowAggregator;
import io.binrank.internal.aggregate.RowLayout;
import io.binrank.internal.aggregate.RowLayout.Role;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.permutation.Progress;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.table.Cuts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

/** A new kind of state needs nothing but its own {@link Aggregation}. Expected totals come from a plain loop over the rows. */
class NewAggregationTest {
    private record Cell(String cluster, List<String> group, double level) {}

    private record Result(Map<Cell, BigDecimal> weights, RowAccount rows) {}

    /** Exact sums of weights by cluster, group and level. */
    private record ClusterTotals(Selection selection) implements Aggregation<Tally<Cell, BigDecimal>, Result> {
        @Override
        public RowLayout layout() {
            return selection.layout().plus(Role.AUXILIARY, List.of("cluster", "weight"));
        }

        @Override
        public Tally<Cell, BigDecimal> newState() {
            return new Tally<>(Cell.class, BigDecimal.class, BigDecimal::add);
        }

        @Override
        public RowHandler<Tally<Cell, BigDecimal>> newHandler() {
            int value = layout().positions(Role.VALUE)[0];
            int[] design = layout().positions(Role.AUXILIARY);
            return (row, totals) -> {
                if (!(row.parser().value(row.cell(value)) instanceof CellParser.Point level)) {
                    throw row.missing(value);
                }
                totals.add(
                        new Cell(Labels.of(row.cell(design[0])), row.labels().group(), level.number()),
                        new BigDecimal(Labels.of(row.cell(design[1])))
                                .multiply(BigDecimal.valueOf((long) row.records())));
            };
        }

        @Override
        public Result finish(Iterable<PartialAggregate<Tally<Cell, BigDecimal>>> parts, InputContext context) {
            var all = new PartialAggregate<>(newState());
            parts.forEach(all::merge);
            return new Result(all.state().totals(), all.diagnostics().account());
        }
    }

    @Test
    void weightedTotalsByClusterAreTheSameOnTheDriverAndOnSpark() {
        ClusterTotals aggregation = new ClusterTotals(Selection.of("g", "v", null, new Binning.AtCuts(Cuts.at(5))));
        var onDriver = new PartialAggregate<>(aggregation.newState());
        RowSink sink = new RowAggregator<>(aggregation, NumberStyle.PRESUMED_POINT, onDriver);
        Random random = new Random(17);
        List<Row> rows = new ArrayList<>();
        Map<Cell, BigDecimal> weights = new HashMap<>();
        for (int i = 0; i < 3_000; i++) {
            String group = "g" + random.nextInt(3);
            String cluster = "c" + random.nextInt(40);
            int value = random.nextInt(10);
            BigDecimal weight = BigDecimal.valueOf(1 + random.nextInt(20), 1);
            Object[] cells = {group, i % 10 == 0 ? null : value, cluster, weight.toString()};
            sink.row(cells, 1, i);
            rows.add(RowFactory.create(cells));
            if (i % 10 != 0) {
                weights.merge(new Cell(cluster, List.of(group), value < 5 ? 0 : 1), weight, BigDecimal::add);
            }
        }
        Result expected = new Result(weights, new RowAccount(2_700, new TreeMap<>(Map.of("missing value", 300L))));
        InputContext context = new InputContext(location -> "", note -> {});
        assertThat(aggregation.finish(List.of(onDriver), context)).isEqualTo(expected);

        SparkRunner runner = new SparkRunner(LocalSpark.session(), Progress.SILENT);
        Dataset<Row> frame = runner.spark()
                .createDataFrame(rows, StructType.fromDDL("g STRING, v INT, cluster STRING, weight STRING"))
                .repartition(3);
        try (var state = new ShardedState<>(
                runner, FrameScan.of(frame, "", aggregation, NumberStyle.PRESUMED_POINT), aggregation::newState)) {
            assertThat(aggregation.finish(state.collect(), context)).isEqualTo(expected);
        }
    }
}
