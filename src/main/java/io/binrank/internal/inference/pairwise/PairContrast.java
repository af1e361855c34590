package io.binrank.internal.inference.pairwise;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.procedure.ScoreMoments;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.AdditiveStatistic;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The contrast of two groups' mean scores (Dunn 1964; docs/method.md, "Pairs"). Only strata that hold both count, with the weights
 * {@code h = n_a * n_b / (n_a + n_b)}, so that neither group's difference from a third biases it.
 *
 * @param scale turns the weighted difference into a z that is positive if a is higher; NaN if no stratum holds both
 */
@Internal
public record PairContrast(int a, int b, double scale, double z, NormalApproximationCheck approximation) {
    static PairContrast of(ScoreMoments moments, int a, int b) {
        double difference = 0;
        double variance = 0;
        NormalApproximationCheck.Accumulator cumulants = new NormalApproximationCheck.Accumulator();
        for (int s = 0; s < moments.byStratum().size(); s++) {
            double[] n = moments.covariance().sizes()[s];
            ScoreMoments.StratumMoments stratum = moments.byStratum().get(s);
            if (n[a] > 0 && n[b] > 0) {
                double h = n[a] * n[b] / (n[a] + n[b]);
                difference += h * (stratum.deviations()[a] / n[a] - stratum.deviations()[b] / n[b]);
                // C n / (n - 1), since the factor is C / (n - 1).
                variance += h * (stratum.variance() + moments.covariance().factors()[s]);
                cumulants.add(n[a], h / n[a], stratum);
                cumulants.add(n[b], -h / n[b], stratum);
            }
        }
        double scale = variance > 0 ? moments.scores().sign() / Math.sqrt(variance) : Double.NaN;
        return new PairContrast(a, b, scale, scale * difference, cumulants.finish());
    }

    public boolean isDefined() {
        return !Double.isNaN(scale);
    }

    boolean isDoubtful(Alternative side) {
        return approximation.isDoubtful(z, side);
    }

    Significance normalP(Alternative side) {
        return Significance.asymptotic(side.normalP(z), isDoubtful(side));
    }

    /** The contrast's permutation test. All other groups are merged into one, which leaves its null distribution as it is. */
    PermutationProblem permutationProblem(FlatTables tables, ScoreStatistic scored, Alternative alternative) {
        List<Integer> shared = new ArrayList<>();
        boolean others = false;
        for (int s = 0; s < tables.strata().size(); s++) {
            Margins margins = tables.strata().get(s);
            if (margins.groupTotals()[a] > 0 && margins.groupTotals()[b] > 0) {
                shared.add(s);
                others |= margins.total() > margins.groupTotals()[a] + margins.groupTotals()[b];
            }
        }
        FlatTables merged = withOthersMerged(tables, shared, others ? 3 : 2);
        double[][] scores = shared.stream().map(s -> scored.scores()[s]).toArray(double[][]::new);
        double signed = alternative.sign() * scale;
        double[][] rows = new double[shared.size()][merged.groupCount()];
        for (int s = 0; s < rows.length; s++) {
            double[] n = merged.strata().get(s).groupTotals();
            // Without other groups b's sum is minus a's, and the weights add up to 1 in every stratum.
            rows[s][0] = others ? signed * (n[1] / (n[0] + n[1])) : signed;
            rows[s][1] = others ? -signed * (n[0] / (n[0] + n[1])) : 0;
        }
        boolean squared = alternative == Alternative.TWO_SIDED;
        if (Arrays.stream(rows).allMatch(row -> Arrays.equals(row, rows[0]))) {
            QuadraticForm form = new QuadraticForm.Projected(new double[][] {rows[0]}, squared);
            return new PermutationProblem(merged, new ScoreStatistic(merged.strata(), scores, form));
        }
        double[] coefficients = new double[merged.cells().length];
        for (int s = 0; s < rows.length; s++) {
            for (int j = 0; j < scores[s].length; j++) {
                for (int k = 0; k < rows[s].length; k++) {
                    coefficients[merged.strata().get(s).cellIndex(k, j)] = rows[s][k] * scores[s][j];
                }
            }
        }
        return new PermutationProblem(merged, new Linear(coefficients, squared));
    }

    private FlatTables withOthersMerged(FlatTables tables, List<Integer> shared, int groups) {
        List<Margins> strata = new ArrayList<>();
        double[] cells = new double[tables.cells().length / tables.groupCount() * groups];
        int at = 0;
        for (int s : shared) {
            Margins all = tables.strata().get(s);
            double[] sizes = all.groupTotals();
            double[] n = {sizes[a], sizes[b], all.total() - sizes[a] - sizes[b]};
            strata.add(new Margins(Arrays.copyOf(n, groups), all.levelTotals(), at));
            for (int j = 0; j < all.levelTotals().length; j++, at += groups) {
                cells[at] = tables.cells()[all.cellIndex(a, j)];
                cells[at + 1] = tables.cells()[all.cellIndex(b, j)];
                if (groups > 2) {
                    cells[at + 2] = all.levelTotals()[j] - cells[at] - cells[at + 1];
                }
            }
        }
        return new FlatTables(List.copyOf(strata), Arrays.copyOf(cells, at));
    }

    /** The contrast where its weights differ between strata: a coefficient for each cell. */
    private record Linear(double[] coefficients, boolean squared) implements AdditiveStatistic {
        @Override
        public double sum(double[] cells) {
            return Vectors.dot(coefficients, cells);
        }

        @Override
        public double ofSum(double sum) {
            return squared ? sum * sum : sum;
        }

        @Override
        public double sumChange(double[] cells, int a, int b, int from, int to, double amount) {
            return amount
                    * (coefficients[to + a] - coefficients[from + a] + coefficients[from + b] - coefficients[to + b]);
        }

        @Override
        public double stepsPerChange() {
            return 5;
        }
    }
}
