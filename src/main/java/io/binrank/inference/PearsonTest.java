package io.binrank.inference;

import io.binrank.math.Discrete;
import io.binrank.math.Vectors;
import io.binrank.permutation.Margins;
import io.binrank.permutation.Statistic;
import io.binrank.permutation.Tables;
import io.binrank.table.OrderedCounts;
import java.util.Arrays;
import java.util.List;

/** Pearson's chi-square test of independence, without a continuity correction. It ignores the order of the levels. */
record PearsonTest() implements Procedure {
    @Override
    public String name() {
        return "pearson";
    }

    @Override
    public Fit fit(Sample sample, Alternative alternative) {
        OrderedCounts counts = sample.unstratified(name());
        double[] sizes = Vectors.doubles(counts.groupTotals());
        double total = Arrays.stream(sizes).sum();
        double[] sums = counts.sum(2, (level, sum) -> {
            double size = (double) level.count();
            for (int k = 0; k < sizes.length; k++) {
                double residual = Discrete.crossDifference((double) level.count(k), total, sizes[k], size);
                sum.add(0, residual * residual / (total * sizes[k] * size));
                sum.add(1, sizes[k] * size < 5 * total ? 1 : 0);
            }
        });
        double df = (sizes.length - 1.0) * (counts.filledLevels() - 1.0);
        if (df > Integer.MAX_VALUE) {
            throw new UndefinedTestException("There are too many levels for Pearson's test. Use --cuts.");
        }
        Observed observed = Observed.chiSquare(sums[0], (int) df, Details.NONE);
        if (sums[1] > 0.2 * sizes.length * (double) counts.filledLevels()) {
            observed = observed.withWarnings(List.of(
                    "Over a fifth of the cells expect fewer than 5 records, so Pearson's chi-square limit is poor."));
        }
        return new Fit(observed, PearsonTest::statistic);
    }

    private static Statistic statistic(Tables tables) {
        Margins margins = tables.strata().get(0);
        double total = margins.total();
        double[] expected = new double[margins.cells()];
        for (int j = 0; j < margins.levels().length; j++) {
            for (int k = 0; k < margins.groups().length; k++) {
                expected[margins.cell(k, j)] = margins.groups()[k] * margins.levels()[j] / total;
            }
        }
        double[] weights = Arrays.stream(expected).map(mean -> 1 / mean).toArray();
        return cells -> {
            double sum = 0;
            for (int i = 0; i < cells.length; i++) {
                sum += (cells[i] - expected[i]) * (cells[i] - expected[i]) * weights[i];
            }
            return sum;
        };
    }
}
