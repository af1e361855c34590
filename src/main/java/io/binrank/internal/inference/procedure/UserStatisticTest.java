package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.TableStatistic;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;

/** The test of a caller's own statistic. Its large-sample distribution is unknown, so only permutation p-values apply. */
@Internal
public record UserStatisticTest(String key, TableStatistic statistic) implements Procedure {

    @Override
    public String citation() {
        return "a permutation test of the statistic " + key;
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.ANY_DIFFERENCE;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        data.requireOneStratum(key);
        FlatTables tables = data.flatTables()
                .orElseThrow(() -> InputException.of(
                        "The statistic %s needs the table on the driver, and it is too large. Use {cuts}.", key));
        CellStatistic adapted = new Adapter(tables.strata().get(0), statistic);
        double value = adapted.of(tables.cells());
        return Evaluation.permuting(
                ObservedStatistic.of(value, new ObservedStatistic.Unknown(), new StatisticDetails.None()),
                unused -> adapted);
    }

    private record Adapter(Margins margins, TableStatistic statistic) implements CellStatistic {
        @Override
        public double of(double[] cells) {
            long[][] counts = new long[margins.groupTotals().length][margins.levelTotals().length];
            for (int k = 0; k < counts.length; k++) {
                for (int j = 0; j < counts[k].length; j++) {
                    counts[k][j] = (long) cells[margins.cellIndex(k, j)];
                }
            }
            return statistic.of(counts);
        }

        @Override
        public double typicalValue() {
            return 0;
        }

        @Override
        public double stepsPerCell() {
            return 10;
        }
    }
}
