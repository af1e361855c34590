package io.binrank.internal.inference.hazards;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.math.Cholesky;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The iterated rank estimator for one response (Sen 1983, section 3; docs/method.md, "The other procedures"): Gauss-Newton
 * steps to the beta at which the groups' mean scores come closest to their {@link ExpectedScores}.
 */
final class RankEstimator {
    private static final int MAX_ITERATIONS = 200;
    private static final double MAX_LOG_HAZARD_RANGE = 20;
    private static final double MAX_VARIANCE = 100;

    /**
     * A converged fit.
     *
     * @param gain A, which turns residuals into a step; by term and then by group
     * @param modelVariances of the estimates, if the model holds and nothing is censored
     * @param lackOfFit the chi-square of the residuals e, n e'Pe, where P is their precision matrix
     */
    record Fit(
            RankEstimator estimator,
            double[] initial,
            double[] beta,
            ExpectedScores expected,
            double[][] gain,
            double[] modelVariances,
            double lackOfFit) {}

    final KaplanMeierCurves curves;
    private final String name;
    private final double total;
    private final double[] shares;
    private final double[] pooledSurvival;
    private final double[] increments;
    /** Each group's mean score, T. */
    final double[] meanScores;
    /** The groups' means of the scores that {@link #increments} gives, less the lowest score. */
    private final double[] means;

    RankEstimator(KaplanMeierCurves curves, Scores scores, String name) {
        this.curves = curves;
        this.name = name;
        if (curves.cuts() == 0) {
            throw UndefinedTestException.of(
                    "The effects on %s are not estimable: it has only one level with observed values.",
                    Message.name(name));
        }
        total = Vectors.sum(curves.sizes);
        shares = Vectors.scaled(curves.sizes, 1 / total);
        double[][] survival = curves.survival;
        pooledSurvival = Vectors.of(curves.cuts(), l -> Vectors.sum(shares.length, r -> shares[r] * survival[r][l]));
        double[] values = scores.ofShares().ofLevels(levelShares(pooledSurvival));
        double[] plain = Vectors.of(pooledSurvival.length, l -> values[l + 1] - values[l]);
        // The log-rank score is Savage's plus 1.
        double lowest = values[0] + (scores.equals(Scores.SAVAGE) ? 1 : 0);
        meanScores = Vectors.of(shares.length, r -> Vectors.dot(survival[r], plain) + lowest);
        increments = weightByFollowUp(plain, pooledSurvival, curves.uncensoredShares);
        means = Vectors.times(survival, increments);
    }

    /**
     * Weighs the levels by the numbers at risk. A mean score gives the hazard at level l the weight A_l, the sum of score
     * increment times survival from there on, however few subjects are left to show that hazard. These increments give it
     * A_l times the share still followed, as the log-rank test does. Without censoring they are the plain ones.
     */
    private static double[] weightByFollowUp(double[] plain, double[] pooledSurvival, double[] uncensored) {
        double[] increments = new double[plain.length];
        double later = 0;
        for (int l = plain.length - 1; l >= 0; l--) {
            double lost = l == plain.length - 1 ? 0 : uncensored[l] - uncensored[l + 1];
            increments[l] = plain[l] * uncensored[l] + later * lost / pooledSurvival[l];
            later += plain[l] * pooledSurvival[l];
        }
        return increments;
    }

    Fit fit(DesignMatrix design) {
        double[] centre = Matrices.transposeTimes(design.rows(), shares);
        double[][] covariates = Matrices.ofRows(shares.length, r -> Vectors.plus(design.rows()[r], -1, centre));
        double[] initial = initialEstimate(covariates);
        double[] beta = initial;
        double[] last = new double[shares.length];
        double damping = 1;
        for (int i = 0; i < MAX_ITERATIONS && range(Vectors.times(covariates, beta)) <= MAX_LOG_HAZARD_RANGE; i++) {
            ExpectedScores expected = new ExpectedScores(shares, pooledSurvival, increments, covariates, beta);
            UnaryOperator<double[]> precision = precision(expected.covariance());
            double[] residuals = Vectors.plus(means, -1, expected.means);
            double[][] jacobian = expected.jacobian;
            double[][] weighted = Matrices.ofRows(beta.length, t -> precision.apply(jacobian[t]));
            Cholesky information = factor(Matrices.ofRows(beta.length, t -> Vectors.times(jacobian, weighted[t])));
            double[] step = information.solve(Vectors.times(weighted, residuals));
            double[] move = Vectors.centred(Vectors.times(covariates, step));
            if (range(move) < 1e-10) {
                if (Arrays.stream(covariates)
                        .anyMatch(row -> !(Vectors.dot(row, information.solve(row)) / total <= MAX_VARIANCE))) {
                    break;
                }
                double[][] inverse = information.inverse();
                double[] variances = Vectors.of(beta.length, t -> inverse[t][t] / total);
                double lackOfFit = total * Vectors.dot(residuals, precision.apply(residuals));
                return new Fit(
                        this, initial, beta, expected, Matrices.product(inverse, weighted), variances, lackOfFit);
            }
            damping /= Vectors.dot(move, last) < -0.5 * Vectors.dot(last, last) ? 2 : 1;
            beta = Vectors.plus(beta, damping / Math.max(1, range(move)), step);
            last = move;
        }
        throw separated();
    }

    /** The influence function of these linear functions of the residuals: by group, then as in {@link KaplanMeierCurves#influence}. */
    double[][][] influence(Fit fit, double[][] functions) {
        List<IntFunction<double[]>> derivatives = derivatives(fit, functions);
        return IntStream.range(0, shares.length)
                .mapToObj(r -> curves.influence(r, derivatives.get(r), functions.length))
                .toArray(double[][][]::new);
    }

    /** For each group, the error of these functions that no record's influence shows. See {@link KaplanMeierCurves#finalJumpError}. */
    double[][] finalJumpErrors(Fit fit, double[][] functions) {
        List<IntFunction<double[]>> slopes = derivatives(fit, functions);
        return Matrices.ofRows(
                shares.length,
                r -> Vectors.scaled(curves.finalJumpError(r, slopes.get(r), functions.length), shares[r]));
    }

    /** For each group and cut, the functions' derivatives by the survival there, over the group's share. */
    private List<IntFunction<double[]>> derivatives(Fit fit, double[][] functions) {
        double[][] throughPool =
                Matrices.ofRows(increments.length, l -> Vectors.times(functions, fit.expected.weights[l]));
        boolean lossToFollowUp = curves.hasLossToFollowUp();
        return IntStream.range(0, shares.length)
                .<IntFunction<double[]>>mapToObj(r -> {
                    double[] own = Vectors.of(functions.length, i -> functions[i][r] / shares[r]);
                    double factor = lossToFollowUp ? curves.errorInflation(r, increments, fit.expected.survival) : 1;
                    return l -> Vectors.scaled(Vectors.plus(own, -1, throughPool[l]), factor * increments[l]);
                })
                .toList();
    }

    /** The starting value, by least squares: the odds that one group's value is below another's are their hazard ratio. */
    private double[] initialEstimate(double[][] covariates) {
        int terms = covariates[0].length;
        double[][] normal = new double[terms][terms];
        double[] right = new double[terms];
        for (int i = 0; i < shares.length; i++) {
            double[] own = levelShares(curves.survival[i]);
            for (int r = i + 1; r < shares.length; r++) {
                double[] other = curves.survival[r];
                double larger = 0;
                for (int l = 0; l < own.length; l++) {
                    larger += own[l] * (1 - ((l == 0 ? 1 : other[l - 1]) + (l == other.length ? 0 : other[l])) / 2);
                }
                larger = Math.max(0.001, Math.min(0.999, larger));
                double[] apart = Vectors.plus(covariates[i], -1, covariates[r]);
                right = Vectors.plus(right, shares[i] * shares[r] * StrictMath.log((1 - larger) / larger), apart);
                for (int t = 0; t < terms; t++) {
                    if (apart[t] != 0) {
                        normal[t] = Vectors.plus(normal[t], shares[i] * shares[r] * apart[t], apart);
                    }
                }
            }
        }
        return factor(normal).solve(right);
    }

    /** Multiplication by the precision matrix P. The covariance has rank K - 1, so the group that weighs most is left out. */
    private UnaryOperator<double[]> precision(double[][] covariance) {
        int[] order = Vectors.sortedIndices(Vectors.of(shares.length, i -> shares[i] * shares[i] * covariance[i][i]));
        int[] kept = Arrays.copyOf(order, order.length - 1);
        Cholesky factor = factor(Matrices.principalSubmatrix(covariance, kept));
        return vector -> {
            double[] solved = factor.solve(Vectors.of(kept.length, i -> vector[kept[i]]));
            double[] whole = new double[vector.length];
            IntStream.range(0, kept.length).forEach(i -> whole[kept[i]] = solved[i]);
            return whole;
        };
    }

    private Cholesky factor(double[][] matrix) {
        return Cholesky.of(matrix).orElseThrow(this::separated);
    }

    private UndefinedTestException separated() {
        return UndefinedTestException.of(
                "The effects on %s are not estimable, usually because groups are separated: all values of one lie beyond those of another, or one has no observed value. "
                        + "Merge or drop such groups, or use finer {cuts}.",
                Message.name(name));
    }

    private static double[] levelShares(double[] above) {
        return Vectors.of(above.length + 1, l -> (l == 0 ? 1 : above[l - 1]) - (l == above.length ? 0 : above[l]));
    }

    private static double range(double[] values) {
        return Vectors.max(values) - Arrays.stream(values).min().orElseThrow();
    }
}
