package io.binrank.inference;

import io.binrank.permutation.Margins;
import io.binrank.permutation.Statistic;
import io.binrank.permutation.Tables;
import java.util.List;

/** A caller's statistic. It has no known limit, so only permutation p-values apply. */
record OwnTest(String name, TableStatistic statistic) implements Procedure {
    @Override
    public Fit fit(Sample sample, Alternative alternative) {
        sample.unstratified(name);
        Tables tables = sample.tables().orElseThrow();
        Statistic adapted = new Adapter(tables.strata().get(0), statistic);
        return new Fit(
                new Observed(adapted.of(tables.cells()), null, null, null, null, Details.NONE, List.of(), null, false),
                same -> adapted);
    }

    private record Adapter(Margins margins, TableStatistic statistic) implements Statistic {
        @Override
        public double of(double[] cells) {
            long[][] counts = new long[margins.groups().length][margins.levels().length];
            for (int k = 0; k < counts.length; k++) {
                for (int j = 0; j < counts[k].length; j++) {
                    counts[k][j] = (long) cells[margins.cell(k, j)];
                }
            }
            return statistic.of(counts);
        }

        @Override
        public double scale() {
            return 0;
        }

        @Override
        public double stepsPerCell() {
            return 10;
        }
    }
}
