package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Leverage;
import io.binrank.internal.table.survey.WeightedTable;
import io.binrank.score.Scores;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weighted regression of scores on groups and strata, with the sandwich covariance V of the groups' sums U (Lumley and Scott 2013;
 * docs/surveys.md, "The method"). A test for trend regresses on the groups' scores in place of their indicators.
 */
final class ScoreRegression {
    /** A variance below this share of that of independent records is rounding error. */
    private static final double NOISE = 1e-14;

    /** The Wald statistic Q, and its degrees of freedom. */
    record Wald(double statistic, int df) {}

    private final WeightedScores scores;
    private final Regressors regressors;
    private final double[] coefficients;
    private final Residuals influence;

    /** A record's influence on the sums: its residual times its centred indicators. With estimated scores, its effect on all scores replaces the centring. */
    private record Residuals(
            Regressors regressors,
            Scores scores,
            double[] coefficients,
            int size,
            int[] positions,
            double[][] shares,
            double[][] centred,
            double[][] fitted,
            double[][][] indirect)
            implements Influence {
        @Override
        public Optional<Leverage> leverage() {
            return Optional.of(regressors);
        }

        @Override
        public boolean isJoint() {
            return true;
        }

        @Override
        public void addTo(double[] totals, int stratum, int group, int level, double weight) {
            int own = positions[group];
            if (own < 0 || shares[stratum][own] == 1) {
                return;
            }
            double residual = centred[stratum][level] - fitted[stratum][own];
            for (int k = 0; k < size; k++) {
                totals[k] += weight
                        * (indirect.length == 0
                                ? -residual * shares[stratum][k]
                                : indirect[stratum][k][level] + fitted[stratum][own] * shares[stratum][k]);
            }
            totals[own] += weight * residual;
        }

        /** The change of the coefficients when scores and regression are computed again, as a change of the sums. A replicate that cannot be fitted keeps the predicted one. */
        @Override
        public double[] change(WeightedTable full, WeightedTable replicate) {
            int[] chosen = new int[size];
            IntStream.range(0, positions.length).filter(k -> positions[k] >= 0).forEach(k -> chosen[positions[k]] = k);
            WeightedGroups groups = new WeightedGroups(replicate, chosen);
            Regressors again = groups.hasPositiveWeights() ? regressors.on(groups) : null;
            if (again == null || again.rank() != regressors.rank()) {
                return Influence.super.change(full, replicate);
            }
            double[] refitted = Vectors.times(again.inverse(), new WeightedScores(groups, scores).deviations());
            return Vectors.times(regressors.information(), Vectors.plus(refitted, -1, coefficients));
        }
    }

    /** The regression that takes the scores as fixed, unless intervals overlap. */
    ScoreRegression(WeightedScores scores, Regressors regressors) {
        this(scores, regressors, false);
    }

    /** With {@code ranksEstimated}, the variance allows for Wilcoxon scores being estimated, as in the test of Brunner and Munzel. */
    ScoreRegression(WeightedScores scores, Regressors regressors, boolean ranksEstimated) {
        this.scores = scores;
        this.regressors = regressors;
        WeightedGroups groups = scores.groups();
        int size = groups.size();
        coefficients = Vectors.times(regressors.inverse(), scores.deviations());
        double[][] shares = regressors.shares();
        influence = new Residuals(
                regressors,
                scores.scores(),
                coefficients,
                size,
                groups.positions(),
                shares,
                scores.centred(),
                Matrices.ofRows(shares.length, s -> {
                    double mean = Vectors.dot(shares[s], coefficients);
                    return Vectors.of(size, k -> coefficients[k] - mean);
                }),
                IntStream.range(0, ranksEstimated || groups.table().records().overlaps() ? shares.length : 0)
                        .mapToObj(scores::indirectInfluence)
                        .toArray(double[][][]::new));
    }

    Regressors regressors() {
        return regressors;
    }

    WeightedScores scores() {
        return scores;
    }

    Influence influence() {
        return influence;
    }

    /** The share of the scores' weighted variance within strata that the groups account for. */
    double effectSize() {
        return Vectors.dot(coefficients, scores.deviations()) / scores.sumOfSquares();
    }

    /** U and V, which is corrected if the reference says so. */
    RobustMoments moments(DesignMoments design, SmallSamples.Reference reference) {
        return new RobustMoments(
                scores.deviations(),
                reference.corrected() ? design.corrected().apply(influence) : design.covariance(influence));
    }

    /** The test that all coefficients are zero. It is empty if the groups differ in a direction in which the clusters show no variance. */
    Optional<Wald> wald(DesignMoments design, SmallSamples.Reference reference) {
        double[][] information = regressors.information();
        int rank = regressors.rank();
        double[] scales =
                Vectors.of(information.length, k -> information[k][k] > 0 ? 1 / Math.sqrt(independentVariance(k)) : 0);
        double[] sums = Vectors.of(scales.length, k -> scales[k] * scores.deviations()[k]);
        double[][] found = moments(design, reference).matrix();
        double[][] matrix = Matrices.ofRows(
                scales.length, k -> Vectors.of(scales.length, l -> scales[k] * found[k][l] * scales[l]));
        RobustMoments.Form form = new RobustMoments(sums, matrix).form(NOISE);
        double[][] widened =
                Matrices.ofRows(scales.length, k -> Vectors.plus(matrix[k], sums[k] / (1 + form.statistic()), sums));
        boolean unexplained = form.rank() < rank
                && new RobustMoments(sums, widened).form(NOISE).rank() > form.rank();
        return form.rank() == 0 || unexplained
                ? Optional.empty()
                : Optional.of(new Wald(form.statistic(), Math.min(rank, form.rank())));
    }

    /** About the variance that a group's sum would have if the records were independent. */
    private double independentVariance(int group) {
        return regressors.information()[group][group]
                * scores.variance()
                * scores.groups().weight(group)
                / scores.groups().effectiveSize(group);
    }

    /** A contrast of the sums over its standard error, which rises with the values. It is NaN if it has no variance. */
    double zOfSums(double[] contrast, DesignMoments design, SmallSamples.Reference reference) {
        double noise = NOISE
                * Vectors.sum(
                        contrast.length,
                        k -> contrast[k] == 0 ? 0 : contrast[k] * contrast[k] * independentVariance(k));
        double variance = moments(design, reference).varianceOf(contrast);
        return variance > noise
                ? scores.scores().sign() * Vectors.dot(contrast, scores.deviations()) / Math.sqrt(variance)
                : Double.NaN;
    }

    /** The contrast of the sums that gives the difference of two groups' coefficients, which strata must link. */
    double[] contrastOfPair(int a, int b) {
        return Vectors.plus(regressors.inverse()[a], -1, regressors.inverse()[b]);
    }
}
