package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.AdditiveStatistic;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;

/**
 * The Jonckheere-Terpstra test (Terpstra 1952; Jonckheere 1954), as Kendall's S between group and level with the variance corrected for
 * ties in both. S and its variance are summed over strata. See docs/method.md, "Scores and the statistic".
 */
@Internal
public record JonckheereTest() implements Procedure {
    /** Kendall's S and its permutation variance. */
    record Details(double s, double variance) implements StatisticDetails {}

    @Override
    public String key() {
        return "jonckheere";
    }

    @Override
    public String citation() {
        return "the Jonckheere-Terpstra test, corrected for ties";
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.TREND;
    }

    @Override
    public boolean isDirectional(int groups) {
        return true;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        double s = 0;
        double variance = 0;
        for (OrderedCounts counts : data.strata()) {
            double[] sizes = Vectors.toDoubles(counts.groupTotals());
            double n = Vectors.sum(sizes);
            double[] levels = counts.sum(3, (level, sums) -> {
                double earlier = 0;
                for (int k = 0; k < sizes.length; k++) {
                    double own = (double) level.below(k);
                    sums.add(0, (double) level.count(k) * (2 * earlier + own - (double) level.below()));
                    earlier += own;
                }
                sums.add(1, untiedPairs((double) level.count(), n));
                sums.add(2, untiedTriples((double) level.count(), n));
            });
            s += levels[0];
            // The usual formula, rearranged into positive terms so that nothing cancels under heavy ties.
            double groupPairs = Arrays.stream(sizes).map(m -> untiedPairs(m, n)).sum();
            double groupTriples =
                    Arrays.stream(sizes).map(m -> untiedTriples(m, n)).sum();
            variance += levels[1] * groupPairs / (2 * n * (n - 1));
            variance += n < 3 ? 0 : levels[2] * groupTriples / (9 * n * (n - 1) * (n - 2));
        }
        double deviation = Math.sqrt(variance);
        StatisticDetails details = new Details(s, variance);
        return Evaluation.permuting(
                ObservedStatistic.normal(s / deviation, alternative, details)
                        .withAsymptoticsDoubtful(approximation(data).isDoubtful(s / deviation, alternative))
                        .withWarnings(data.table().groups().trendOrderWarning(false)),
                tables -> new Permuted(tables.strata(), tables.groupCount(), deviation, alternative));
    }

    /** To first order, S is the trend of Wilcoxon scores along the groups' own midranks. */
    private static NormalApproximationCheck approximation(InformativeStrata data) {
        ScoreMoments ranks = data.moments(Scores.WILCOXON);
        double[] sizes = ranks.covariance().groupTotals();
        return ranks.approximation(Vectors.plus(Vectors.cumulativeSums(sizes), -0.5, sizes));
    }

    private static double untiedPairs(double size, double n) {
        return size * (n - size);
    }

    private static double untiedTriples(double size, double n) {
        return size * (n - size) * (n + size - 3);
    }

    private record Permuted(List<Margins> strata, int groups, double deviation, Alternative alternative)
            implements AdditiveStatistic {
        @Override
        public double sum(double[] cells) {
            double s = 0;
            for (Margins margins : strata) {
                double[] below = new double[groups];
                double allBelow = 0;
                for (int j = 0; j < margins.levelTotals().length; j++) {
                    double earlier = 0;
                    for (int k = 0; k < below.length; k++) {
                        double count = cells[margins.cellIndex(k, j)];
                        s += count * (2 * earlier + below[k] - allBelow);
                        earlier += below[k];
                        below[k] += count;
                    }
                    allBelow += margins.levelTotals()[j];
                }
            }
            return s;
        }

        @Override
        public double ofSum(double s) {
            return alternative.orient(s / deviation);
        }

        /** Only records in the rectangle that the four cells span change sides, and those on its edge by half. */
        @Override
        public double sumChange(double[] cells, int a, int b, int from, int to, double amount) {
            int first = Math.min(a, b);
            int last = Math.max(a, b);
            double passed = 0;
            for (int level = Math.min(from, to); level <= Math.max(from, to); level += groups) {
                double row = cells[level + first] + cells[level + last];
                for (int k = first + 1; k < last; k++) {
                    row += 2 * cells[level + k];
                }
                passed += level == from || level == to ? row : 2 * row;
            }
            return (a > b) == (to > from) ? amount * passed : -amount * passed;
        }

        /** A move spans about a sixth of the levels, since its length is log-uniform, and a third of the groups. */
        @Override
        public double stepsPerChange() {
            return 10 + (3 + groups / 3.0) * strata.get(0).levelTotals().length / 6;
        }
    }
}
