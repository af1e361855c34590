package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.interval.RobustMoments;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    private final double[][] information;
    private final double[][] inverse;
    private final int rank;
    private final double[] coefficients;
    private final Residuals influence;

    /** The residual of a record times its centred indicators. If intervals overlap, what it does to the scores stands for the centring of its own score. */
    private record Residuals(
            int size, int[] positions, double[][] shares, double[][] centred, double[][] fitted, double[][][] indirect)
            implements Influence {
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
    }

    /** The regression on the groups' indicators if there are no scores of the groups, and otherwise on those. */
    ScoreRegression(WeightedScores scores, double @Nullable [] groupScores) {
        this.scores = scores;
        WeightedGroups groups = scores.groups();
        int size = groups.size();
        information = groups.information();
        double[][] basis = groupScores == null ? Whitening.of(information).basis() : standardised(groupScores);
        rank = basis.length;
        inverse = Matrices.ofRows(
                size,
                k -> rank == 0 ? new double[size] : Matrices.transposeTimes(basis, Vectors.of(rank, i -> basis[i][k])));
        coefficients = Vectors.times(inverse, scores.deviations());
        double[][] shares = Matrices.ofRows(groups.strata(), groups::shares);
        influence = new Residuals(
                size,
                groups.positions(),
                shares,
                scores.centred(),
                Matrices.ofRows(shares.length, s -> {
                    double mean = Vectors.dot(shares[s], coefficients);
                    return Vectors.of(size, k -> coefficients[k] - mean);
                }),
                IntStream.range(0, groups.table().records().overlaps() ? shares.length : 0)
                        .mapToObj(scores::indirectInfluence)
                        .toArray(double[][][]::new));
    }

    private double[][] standardised(double[] groupScores) {
        double squares = Vectors.sum(
                groupScores.length,
                k -> Vectors.sum(k, l -> -information[k][l] * Math.pow(groupScores[k] - groupScores[l], 2)));
        return squares > 0 ? new double[][] {Vectors.scaled(groupScores, 1 / Math.sqrt(squares))} : new double[0][];
    }

    WeightedScores scores() {
        return scores;
    }

    Influence influence() {
        return influence;
    }

    /** The number of coefficients that can be estimated. */
    int rank() {
        return rank;
    }

    /** The share of the scores' weighted variance within strata that the groups account for. */
    double effectSize() {
        return Vectors.dot(coefficients, scores.deviations()) / scores.sumOfSquares();
    }

    /** U and V. */
    RobustMoments moments(DesignMoments design) {
        return new RobustMoments(scores.deviations(), design.covariance(influence));
    }

    /** The test that all coefficients are zero. It is empty if the groups differ in a direction in which the clusters show no variance. */
    Optional<Wald> wald(DesignMoments design) {
        double[] scales =
                Vectors.of(information.length, k -> information[k][k] > 0 ? 1 / Math.sqrt(independentVariance(k)) : 0);
        double[] sums = Vectors.of(scales.length, k -> scales[k] * scores.deviations()[k]);
        double[][] found = design.covariance(influence);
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
        return information[group][group]
                * scores.variance()
                * scores.groups().weight(group)
                / scores.groups().effectiveSize(group);
    }

    /** A contrast of the sums over its standard error, which rises with the values. It is NaN if it has no variance. */
    double zOfSums(double[] contrast, DesignMoments design) {
        double noise = NOISE
                * Vectors.sum(
                        contrast.length,
                        k -> contrast[k] == 0 ? 0 : contrast[k] * contrast[k] * independentVariance(k));
        double variance = moments(design).varianceOf(contrast);
        return variance > noise
                ? scores.scores().sign() * Vectors.dot(contrast, scores.deviations()) / Math.sqrt(variance)
                : Double.NaN;
    }

    /** The same for the difference of two groups' coefficients, which strata must link. */
    double zOfPair(int a, int b, DesignMoments design) {
        return zOfSums(Vectors.plus(inverse[a], -1, inverse[b]), design);
    }
}
