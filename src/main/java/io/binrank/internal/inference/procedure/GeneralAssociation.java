package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.table.OrderedCounts;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The Cochran-Mantel-Haenszel statistic of general association (Landis, Heyman and Koch 1978): the cells summed over strata, less their
 * expectations, in a generalised inverse of their permutation covariance.
 *
 * @param targets for each cell of the flat tables, the pooled cell that it adds to
 * @param expected of each cell of the flat tables
 */
record GeneralAssociation(int[] targets, double[] expected, int size, Whitening whitening) implements CellStatistic {
    /** The limit on groups times levels. The covariance matrix has this order, and inverting it takes cubic time. */
    private static final int MOST_CELLS = 600;

    static Procedure.Evaluation of(InformativeStrata data) {
        int groups = data.groupCount();
        if ((double) groups * (double) data.table().pooled().nonEmptyLevelCount() > MOST_CELLS) {
            throw InputException.of(
                    "Within {strata}, the pearson test takes up to %,d groups times levels. Use {cuts}.", MOST_CELLS);
        }
        FlatTables tables = data.flatTables().orElseThrow();
        Map<String, Integer> levels = new HashMap<>();
        int size = groups * (int) data.table().pooled().nonEmptyLevelCount();
        int[] targets = new int[tables.cells().length];
        double[] expected = new double[targets.length];
        double[][] covariance = new double[size][size];
        for (int s = 0; s < tables.strata().size(); s++) {
            Margins margins = tables.strata().get(s);
            OrderedCounts stratum = data.strata().get(s);
            System.arraycopy(margins.expectedCells(), 0, expected, margins.offset(), margins.cellCount());
            int[] next = {margins.offset()};
            stratum.sum(0, (level, sums) -> {
                int first = groups * levels.computeIfAbsent(stratum.label(level.value()), unused -> levels.size());
                for (int k = 0; k < groups; k++) {
                    targets[next[0]++] = first + k;
                }
            });
            addCovariance(margins, targets, covariance);
        }
        GeneralAssociation form = new GeneralAssociation(targets, expected, size, Whitening.of(covariance));
        double statistic = form.of(tables.cells());
        int df = form.whitening.rank();
        // The cell of least variance is the furthest from normal. It is judged as a Poisson count.
        double least = IntStream.range(0, size)
                .mapToDouble(i -> covariance[i][i])
                .filter(variance -> variance > 0)
                .min()
                .orElseThrow();
        boolean sparse = new NormalApproximationCheck(1 / Math.sqrt(least), 1 / least, 1 / Math.sqrt(least))
                .isChiSquareDoubtful(statistic, df);
        return Procedure.Evaluation.permuting(
                ObservedStatistic.chiSquare(statistic, df).withAsymptoticsDoubtful(sparse), unused -> form);
    }

    private static void addCovariance(Margins margins, int[] targets, double[][] covariance) {
        double total = margins.total();
        for (int a = 0; a < margins.cellCount(); a++) {
            double[] row = covariance[targets[margins.offset() + a]];
            for (int b = 0;
                    b < margins.cellCount() && margins.groupTotals()[a % margins.groupTotals().length] > 0;
                    b++) {
                row[targets[margins.offset() + b]] += scaledCovariance(margins, total, a, b) / (total - 1);
            }
        }
    }

    /** The permutation covariance of two cells of a stratum, times one less than its total. */
    static double scaledCovariance(Margins margins, double total, int a, int b) {
        double[] n = margins.groupTotals();
        double[] c = margins.levelTotals();
        int k = a % n.length;
        int l = b % n.length;
        int i = a / n.length;
        int j = b / n.length;
        return n[k] * (k == l ? total - n[k] : -n[l]) / total * c[i] * (i == j ? total - c[i] : -c[j]) / total;
    }

    @Override
    public double of(double[] cells) {
        double[] deviations = new double[size];
        for (int i = 0; i < cells.length; i++) {
            deviations[targets[i]] += cells[i] - expected[i];
        }
        return whitening.quadraticForm(deviations);
    }

    @Override
    public double stepsPerCell() {
        return 2 + (double) size * whitening.rank() / targets.length;
    }
}
