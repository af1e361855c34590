package io.binrank.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.LocalSpark;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.DriverAggregation;
import io.binrank.internal.aggregate.row.CellParser;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.cell.Labels;
import io.binrank.table.Cuts;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A new kind of state needs nothing but its own {@link Aggregation}. Expected totals come from a plain loop over the rows. */
class NewAggregationTest extends InFolder {
    private record Cell(String cluster, List<String> group, double level) {}

    private record Result(Map<Cell, BigDecimal> weights, RowAccount rows) {}

    /** Exact sums of weights by cluster, group and level. */
    private record ClusterTotals(Selection selection) implements DriverAggregation<Tally<Cell, BigDecimal>, Result> {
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
                if (!(row.value(value) instanceof CellParser.Point level)) {
                    throw row.excludedAsMissing(value);
                }
                totals.add(
                        new Cell(Labels.of(row.cell(design[0])), row.labels().group(), level.number()),
                        new BigDecimal(Labels.of(row.cell(design[1])))
                                .multiply(BigDecimal.valueOf((long) row.recordCount())));
            };
        }

        @Override
        public Result result(Tally<Cell, BigDecimal> state, RowAccount rows) {
            return new Result(state.totals(), rows);
        }
    }

    private static Result totals(Path file, boolean onSpark) {
        ClusterTotals aggregation = new ClusterTotals(Selection.of("g", "v", "n", new Binning.AtCuts(Cuts.at(5))));
        try (ExecutionContext execution = onSpark
                ? ExecutionContext.ofSession(LocalSpark.session(), JavaVocabulary.INSTANCE)
                : new ExecutionContext(null, Map.of(), Progress.SILENT, JavaVocabulary.INSTANCE, note -> {})) {
            return CountReader.aggregate(
                    new Source(new Source.Paths(List.of(file.toString())), null, ReadOptions.DETECT),
                    aggregation,
                    execution);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void weightedTotalsByClusterAreTheSameOnTheDriverAndOnSpark(boolean onSpark) throws IOException {
        Random random = new Random(17);
        StringBuilder rows = new StringBuilder("g,v,n,cluster,weight|");
        Map<Cell, BigDecimal> weights = new HashMap<>();
        for (int i = 0; i < 3_000; i++) {
            String group = "g" + random.nextInt(3);
            String cluster = "c" + random.nextInt(40);
            int value = random.nextInt(10);
            BigDecimal weight = BigDecimal.valueOf(1 + random.nextInt(20), 1);
            rows.append("%s,%s,1,%s,%s|".formatted(group, i % 10 == 0 ? "" : value, cluster, weight));
            if (i % 10 != 0) {
                weights.merge(new Cell(cluster, List.of(group), value < 5 ? 0 : 1), weight, BigDecimal::add);
            }
        }
        assertThat(totals(file("survey.csv", rows.toString()), onSpark))
                .isEqualTo(new Result(weights, new RowAccount(2_700, new TreeMap<>(Map.of("missing value", 300L)))));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBadRowFailsItAsItFailsEveryOther(boolean onSpark) throws IOException {
        Path file = file("bad.csv", "g,v,n,cluster,weight|a,1,1,c,1|b,2,oops,c,1|");
        assertThatThrownBy(() -> totals(file, onSpark))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("line 3");
    }

    @Test
    void aKeyThatCannotTravelIsRefusedBeforeAnyShuffle() {
        record Key(int level) {}
        assertThatThrownBy(() -> Tally.ofCounts(Key.class)).hasMessageContaining("the type int");
    }
}
