package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck.Accumulator;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.internal.table.LevelCursor;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups' sums of scores T, with their permutation mean E and covariance (docs/method.md, "Scores and the statistic").
 *
 * @param deviations T - E over all strata, summed directly so that nothing cancels
 */
@Internal
public record ScoreMoments(
        Scores scores,
        List<OrderedCounts> strata,
        List<LevelScores> levelScores,
        double[] expected,
        double[] deviations,
        PermutationCovariance covariance,
        List<StratumMoments> byStratum) {
    /** The scores of one stratum. */
    @FunctionalInterface
    interface LevelScores extends Serializable {
        double of(LevelCursor level);
    }

    /** One stratum's own T - E, and the variance, skewness and kurtosis of its scores. All are 0 if the scores do not vary. */
    public record StratumMoments(double[] deviations, double variance, double skewness, double kurtosis) {}

    /** A standard deviation of the scores below this fraction of their mean is treated as zero. */
    private static final double ROUNDING = 1e-14;

    private static final double MAX_SCORE_FOR_HIGHER_MOMENTS = 1e70;

    static ScoreMoments of(InformativeStrata data, Scores scores) {
        int groups = data.groupCount();
        List<OrderedCounts> strata = data.strata();
        double[] expected = new double[groups];
        double[] deviations = new double[groups];
        double[][] sizes = new double[strata.size()][];
        double[] factors = new double[strata.size()];
        List<StratumMoments> byStratum = new ArrayList<>();
        List<LevelScores> levelScores = new ArrayList<>();
        for (int s = 0; s < strata.size(); s++) {
            OrderedCounts counts = strata.get(s);
            LevelScores own = data.levelScores(s, scores);
            levelScores.add(own);
            checkLevels(scores, counts);
            double[] n = Vectors.toDoubles(counts.groupTotals());
            long total = Arrays.stream(counts.groupTotals()).sum();
            double mean = counts.sum(1, (level, sums) -> sums.add(0, (double) level.count() * own.of(level)))[0]
                    / (double) total;
            double[] centred = centredSums(counts, own, n, total, mean);
            double variance = centred[groups] / (double) total - Math.pow(centred[groups + 1] / (double) total, 2);
            sizes[s] = n;
            expected = Vectors.plus(expected, mean, n);
            if (variance > Math.pow(ROUNDING * mean, 2)) {
                factors[s] = variance / (total - 1.0);
                deviations = Vectors.plus(deviations, 1, centred);
                byStratum.add(new StratumMoments(
                        Arrays.copyOf(centred, groups),
                        variance,
                        centred[groups + 2] / (double) total / Math.pow(variance, 1.5),
                        centred[groups + 3] / (double) total / variance / variance));
            } else {
                byStratum.add(new StratumMoments(new double[groups], 0, 0, 0));
            }
        }
        PermutationCovariance covariance = new PermutationCovariance(sizes, factors);
        return new ScoreMoments(scores, strata, levelScores, expected, deviations, covariance, byStratum);
    }

    /** T - E for each group, then the sums of the centred scores to the powers 2, 1, 3 and 4. */
    private static double[] centredSums(OrderedCounts counts, LevelScores scores, double[] n, long total, double mean) {
        return counts.sum(n.length + 4, (level, sums) -> {
            double score = scores.of(level) - mean;
            double size = (double) level.count();
            for (int k = 0; k < n.length; k++) {
                double residual =
                        DiscreteDistributions.differenceOfProducts((double) level.count(k), (double) total, n[k], size);
                sums.add(k, residual / (double) total * score);
            }
            sums.add(n.length, size * score * score);
            sums.add(n.length + 1, size * score);
            // Custom scores may be large enough to overflow. The limit is then simply not judged.
            double bounded = Math.abs(score) < MAX_SCORE_FOR_HIGHER_MOMENTS ? score : 0;
            sums.add(n.length + 2, size * bounded * bounded * bounded);
            sums.add(n.length + 3, size * bounded * bounded * bounded * bounded);
        });
    }

    static void checkLevels(Scores scores, OrderedCounts counts) {
        int given = scores.customLevelCount().orElse(-1);
        if (given >= 0 && !(counts instanceof CountTable table && table.levels().size() == given)) {
            throw InputException.of(
                    "%d level scores are given, but there are %,d levels. Give one for each level, lowest first.",
                    given, counts instanceof CountTable table ? table.levels().size() : counts.nonEmptyLevelCount());
        }
    }

    boolean hasVariance() {
        return Arrays.stream(covariance.factors()).anyMatch(factor -> factor > 0);
    }

    /** A contrast of the sums, scaled so that it gives a z that rises with the values. It must have a variance. */
    double[] standardised(double[] contrast) {
        double variance = covariance.varianceOf(contrast);
        if (!(variance > 0)) {
            throw UndefinedTestException.of("The groups that can be compared all have the same group score.");
        }
        return Vectors.scaled(contrast, scores.sign() / Math.sqrt(variance));
    }

    /** The accuracy of the normal approximation to a contrast of the sums. */
    NormalApproximationCheck approximation(double[] contrast) {
        Accumulator sum = new Accumulator();
        for (int s = 0; s < byStratum.size(); s++) {
            double[] n = covariance.sizes()[s];
            double mean = Vectors.dot(n, contrast) / Vectors.sum(n);
            for (int k = 0; k < n.length; k++) {
                sum.add(n[k], contrast[k] - mean, byStratum.get(s));
            }
        }
        return sum.finish();
    }

    /** The accuracy of the normal approximation to each group's own sum, in work that grows with K and not K^2. */
    private List<NormalApproximationCheck> groupApproximations() {
        List<Accumulator> sums =
                Stream.generate(Accumulator::new).limit(deviations.length).toList();
        for (int s = 0; s < byStratum.size(); s++) {
            double[] n = covariance.sizes()[s];
            double total = Vectors.sum(n);
            for (int k = 0; k < n.length; k++) {
                sums.get(k).add(n[k], 1 - n[k] / total, byStratum.get(s));
                sums.get(k).add(total - n[k], -n[k] / total, byStratum.get(s));
            }
        }
        return sums.stream().map(Accumulator::finish).toList();
    }

    /** Whether the chi-square approximation is doubtful at this value, as it is if any group's normal approximation is. */
    boolean isChiSquareDoubtful(double statistic, int df) {

        return groupApproximations().stream().anyMatch(group -> group.isChiSquareDoubtful(statistic, df));
    }

    /** The chi-square p-value of the sum of each stratum's own M_n. */
    double pOfSummedStrata() {
        double statistic = 0;
        double df = 0;
        for (int s = 0; s < byStratum.size(); s++) {
            double[] n = covariance.sizes()[s];
            double scale = covariance.factors()[s] * Vectors.sum(n);
            for (int k = 0; k < n.length && scale > 0; k++) {
                statistic += n[k] > 0 ? Math.pow(byStratum.get(s).deviations()[k], 2) / (n[k] * scale) : 0;
                df += n[k] > 0 ? 1 : 0;
            }
            df -= scale > 0 ? 1 : 0;
        }
        return Math.exp(Tails.logChiSquareTail(statistic, df));
    }

    /** T, E, Sigma and, for one table on the driver, the scores. Only a trend test has scores of the groups. */
    LinearRankTest.Details details(double @Nullable [] groupScores) {
        return details(groupScores, covariance);
    }

    /** T, E and the scores, with another covariance in place of Sigma. */
    LinearRankTest.Details details(double @Nullable [] groupScores, SumCovariance used) {
        double[] byLevel = strata.size() == 1 && strata.get(0) instanceof CountTable ? scoresOf(0) : null;
        double[] t = Vectors.plus(expected, 1, deviations);
        return new LinearRankTest.Details(byLevel, t, expected, groupScores, used);
    }

    /** The statistic of this form, on tables with the margins of the strata. */
    ScoreStatistic statistic(FlatTables tables, QuadraticForm form) {
        double[][] centred = Matrices.ofRows(strata.size(), s -> {
            double[] sizes = tables.strata().get(s).levelTotals();
            double[] values = Arrays.stream(scoresOf(s))
                    .filter(score -> !Double.isNaN(score))
                    .map(score -> covariance.factors()[s] > 0 ? score : 0)
                    .toArray();
            // The second round removes what rounding left of the mean in the first.
            return centre(centre(values, sizes), sizes);
        });
        return new ScoreStatistic(tables.strata(), centred, form);
    }

    /** The centred scores, for a caller that needs only the groups' sums. The quadratic form is a placeholder. */
    public ScoreStatistic centredScores(FlatTables tables) {
        return statistic(tables, new QuadraticForm.Diagonal(new double[deviations.length]));
    }

    private static double[] centre(double[] values, double[] sizes) {
        double mean = Vectors.sum(sizes.length, j -> values[j] * sizes[j]) / Vectors.sum(sizes);
        return Vectors.map(values, value -> value - mean);
    }

    /** The score of each level, and NaN for an empty one. */
    private double[] scoresOf(int stratum) {
        CountTable table = (CountTable) strata.get(stratum);
        double[] values = new double[table.levels().size()];
        Arrays.fill(values, Double.NaN);
        table.sum(
                0,
                (level, sums) ->
                        values[(int) level.index()] = levelScores.get(stratum).of(level));
        return values;
    }
}
