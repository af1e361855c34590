package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.AdditiveStatistic;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.table.OrderedCounts;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Pearson's chi-square test of independence, or within strata that of {@link GeneralAssociation}. It ignores the order of the levels. This is the simplest
 * {@link Procedure}, and the one to copy for a new test.
 */
@Internal
public record PearsonTest() implements Procedure {
    @Override
    public String key() {
        return "pearson";
    }

    @Override
    public String citation() {
        return "Pearson's chi-square test (within any strata, that of general association; Landis, Heyman and Koch 1978)";
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.ANY_DIFFERENCE;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        if (data.table().strata().size() > 1) {
            return GeneralAssociation.of(data);
        }
        OrderedCounts counts = data.strata().get(0);
        double[] sizes = Vectors.toDoubles(counts.groupTotals());
        double total = Vectors.sum(sizes);
        // One pass over the levels: slot 0 adds up the statistic, and slot 1 finds the rarest level.
        double[] sums = counts.sum(2, (level, slots) -> {
            double size = (double) level.count();
            for (int k = 0; k < sizes.length; k++) {
                // n (observed - expected), without cancellation.
                double residual =
                        DiscreteDistributions.differenceOfProducts((double) level.count(k), total, sizes[k], size);
                slots.add(0, residual * residual / (total * sizes[k] * size));
            }
            slots.max(1, -size);
        });
        double statistic = sums[0];
        double df = (sizes.length - 1.0) * (counts.nonEmptyLevelCount() - 1.0);
        if (df > Integer.MAX_VALUE) {
            throw UndefinedTestException.of("There are too many levels for Pearson's test. Use {cuts}.");
        }
        double smallestGroup = Arrays.stream(sizes).min().orElseThrow();
        boolean sparse = NormalApproximationCheck.ofCell(smallestGroup / total, -sums[1] / total, total)
                .isChiSquareDoubtful(statistic, df);
        ObservedStatistic observed = ObservedStatistic.chiSquare(statistic, (int) df);
        return Evaluation.permuting(observed.withAsymptoticsDoubtful(sparse), PearsonTest::permuted);
    }

    /**
     * The correction for continuity in 2 x 2 tables: half a record (Yates 1934; Mantel and Haenszel 1959). As in R, a stratified test
     * gets none if its count is nearer than that to its mean.
     */
    @Override
    public OptionalDouble halfStep(InformativeStrata data) {
        if (data.groupCount() != 2 || data.table().pooled().nonEmptyLevelCount() != 2) {
            return OptionalDouble.empty();
        }
        FlatTables tables = data.flatTables().orElseThrow();
        boolean stratified = data.table().strata().size() > 1;
        double variance = 0;
        double excess = 0;
        for (Margins margins : tables.strata()) {
            double total = margins.total();
            excess += tables.cells()[margins.offset()] - margins.expectedCells()[0];
            variance += GeneralAssociation.scaledCovariance(margins, total, 0, 0) / (stratified ? total - 1 : total);
        }
        boolean within = stratified && Math.abs(excess) < 0.5 - 1e-9;
        return OptionalDouble.of(within ? 0 : 0.5 / Math.sqrt(variance));
    }

    /** The statistic of any table with these margins. What depends on the margins alone is computed here, once. */
    private static CellStatistic permuted(FlatTables tables) {
        double[] expected = tables.strata().get(0).expectedCells();
        return new Permuted(expected, Vectors.map(expected, mean -> 1 / mean));
    }

    /** The statistic of a permuted table. A lambda would do: being additive only makes far-tail p-values faster. */
    private record Permuted(double[] expected, double[] weights) implements AdditiveStatistic {
        @Override
        public double sum(double[] cells) {
            double sum = 0;
            for (int i = 0; i < cells.length; i++) {
                sum += (cells[i] - expected[i]) * (cells[i] - expected[i]) * weights[i];
            }
            return sum;
        }

        @Override
        public double ofSum(double sum) {
            return sum;
        }

        @Override
        public double sumChange(double[] cells, int a, int b, int from, int to, double amount) {
            return cellChange(cells, from + a, -amount)
                    + cellChange(cells, to + a, amount)
                    + cellChange(cells, to + b, -amount)
                    + cellChange(cells, from + b, amount);
        }

        private double cellChange(double[] cells, int cell, double change) {
            return change * (2 * (cells[cell] - expected[cell]) + change) * weights[cell];
        }

        @Override
        public double stepsPerChange() {
            return 10;
        }
    }
}
