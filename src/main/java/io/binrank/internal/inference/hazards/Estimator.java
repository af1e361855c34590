package io.binrank.internal.inference.hazards;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.math.Cholesky;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The iterated rank estimate for one response: the beta at which the groups' mean scores come closest to what it predicts. */
final class Estimator {
    private static final int MOST_ROUNDS = 200;
    private static final double WIDEST_SPAN = 20;
    private static final double GREATEST_VARIANCE = 100;

    /**
     * A converged fit.
     *
     * @param gain A, which turns residuals into a step; by term and then by group
     * @param modelVariances of the estimates, if the model holds and nothing is censored
     * @param lackOfFit n e'Pe
     */
    record Fit(
            double[] initial,
            double[] beta,
            Expectation expected,
            double[][] gain,
            double[] modelVariances,
            double lackOfFit) {}

    private final Marginal marginal;
    private final String name;
    private final double total;
    private final double[] shares;
    private final double[] above;
    private final double[] rises;
    /** T. */
    private final double[] meanScores;
    /** The groups' means of the scores that {@link #rises} gives, less the lowest score. */
    private final double[] means;

    Estimator(Marginal marginal, Scores scores, String name) {
        this.marginal = marginal;
        this.name = name;
        if (marginal.cuts() == 0) {
            throw UndefinedTestException.of(
                    "The effects on %s are not estimable: it has only one level with observed values.",
                    Message.name(name));
        }
        total = Arrays.stream(marginal.sizes()).sum();
        shares = Vectors.scaled(marginal.sizes(), 1 / total);
        above = Vectors.of(marginal.cuts(), l -> IntStream.range(0, shares.length)
                        .mapToDouble(r -> shares[r] * marginal.survival()[r][l])
                        .sum());
        double[] values = scores.ofShares(levelShares(above));
        double[] plain = Vectors.of(above.length, l -> values[l + 1] - values[l]);
        // The log-rank score is Savage's plus 1.
        double lowest = values[0] + (scores.equals(Scores.SAVAGE) ? 1 : 0);
        meanScores = Arrays.stream(Vectors.times(marginal.survival(), plain))
                .map(mean -> mean + lowest)
                .toArray();
        rises = thinned(plain, above, marginal.followed());
        means = Vectors.times(marginal.survival(), rises);
    }

    /**
     * Weighs the levels by the numbers at risk. A mean score gives the hazard at level l the weight A_l, the sum of rise times
     * survival from there on, however few subjects are left to show that hazard. These rises give it A_l times the share still
     * followed, as the log-rank test does. Without censoring they are the plain ones.
     */
    private static double[] thinned(double[] plain, double[] above, double[] followed) {
        double[] rises = new double[plain.length];
        double later = 0;
        for (int l = plain.length - 1; l >= 0; l--) {
            double lost = l == plain.length - 1 ? 0 : followed[l] - followed[l + 1];
            rises[l] = plain[l] * followed[l] + later * lost / above[l];
            later += plain[l] * above[l];
        }
        return rises;
    }

    Marginal marginal() {
        return marginal;
    }

    /** T. */
    double[] meanScores() {
        return meanScores;
    }

    Fit fit(Design design) {
        double[] centre = Matrices.transposeTimes(design.rows(), shares);
        double[][] covariates = Matrices.ofRows(shares.length, r -> Vectors.plus(design.rows()[r], -1, centre));
        double[] initial = start(covariates);
        double[] beta = initial;
        double[] last = new double[shares.length];
        double damping = 1;
        for (int round = 0; round < MOST_ROUNDS && span(Vectors.times(covariates, beta)) <= WIDEST_SPAN; round++) {
            Expectation expected = new Expectation(shares, above, rises, covariates, beta);
            UnaryOperator<double[]> precision = precision(expected.covariance());
            double[] residuals = Vectors.plus(means, -1, expected.means);
            double[][] weighted = Arrays.stream(expected.slopes).map(precision).toArray(double[][]::new);
            Cholesky information = factor(Matrices.ofRows(weighted.length, t -> Vectors.times(expected.slopes, weighted[t])));
            double[] step = information.solve(Vectors.times(weighted, residuals));
            double[] move = centred(Vectors.times(covariates, step));
            if (span(move) < 1e-10) {
                if (Arrays.stream(covariates)
                        .anyMatch(row -> !(Vectors.dot(row, information.solve(row)) / total <= GREATEST_VARIANCE))) {
                    break;
                }
                double[][] inverse = information.inverse();
return new Fit(
                        initial,
                        beta,
                        expected,
                        Matrices.product(inverse, weighted),
                        Vectors.of(beta.length, t -> inverse[t][t] / total),
                        total * Vectors.dot(residuals, precision.apply(residuals)));
            }
            damping /= Vectors.dot(move, last) < -0.5 * Vectors.dot(last, last) ? 2 : 1;
            beta = Vectors.plus(beta, damping / Math.max(1, span(move)), step);
            last = move;
        }
        throw separated();
    }

    /** How a record moves these linear functions of the residuals: by group, and then as {@link Marginal#influence} says. */
    double[][][] influence(Fit fit, double[][] functions) {
        List<IntFunction<double[]>> slopes = slopes(fit, functions);
        return IntStream.range(0, shares.length)
                .mapToObj(r -> marginal.influence(r, slopes.get(r), functions.length))
                .toArray(double[][][]::new);
    }

    /** For each group, the error of these functions that no record's influence shows. See {@link Marginal#lastFall}. */
    List<double[]> lastFalls(Fit fit, double[][] functions) {
        List<IntFunction<double[]>> slopes = slopes(fit, functions);
        return IntStream.range(0, shares.length)
                .mapToObj(r -> Vectors.scaled(marginal.lastFall(r, slopes.get(r), functions.length), shares[r]))
                .toList();
    }

    /** For each group and cut, the functions' derivatives by the survival there, over the group's share. */
    private List<IntFunction<double[]>> slopes(Fit fit, double[][] functions) {
        double[][] throughPool = Matrices.ofRows(rises.length, l -> Vectors.times(functions, fit.expected.weights[l]));
        boolean thinned = marginal.isThinned();
        return IntStream.range(0, shares.length)
                .<IntFunction<double[]>>mapToObj(r -> {
                    double[] own = Vectors.of(functions.length, i -> functions[i][r] / shares[r]);
                    double factor = thinned ? marginal.shortfall(r, rises, fit.expected.survival) : 1;
                    return l -> Vectors.scaled(Vectors.plus(own, -1, throughPool[l]), factor * rises[l]);
                })
                .toList();
    }

    /** Under the model, the odds that one group's value is below another's are their hazard ratio. */
    private double[] start(double[][] covariates) {
        int terms = covariates[0].length;
        double[][] normal = new double[terms][terms];
        double[] right = new double[terms];
        for (int i = 0; i < shares.length; i++) {
            double[] own = levelShares(marginal.survival()[i]);
            for (int r = i + 1; r < shares.length; r++) {
                double[] other = marginal.survival()[r];
                double larger = 0;
                for (int l = 0; l < own.length; l++) {
                    larger += own[l] * (1 - ((l == 0 ? 1 : other[l - 1]) + (l == other.length ? 0 : other[l])) / 2);
                }
                larger = Math.max(0.001, Math.min(0.999, larger));
                double[] apart = Vectors.plus(covariates[i], -1, covariates[r]);
                right = Vectors.plus(right, shares[i] * shares[r] * StrictMath.log((1 - larger) / larger), apart);
                for (int t = 0; t < terms; t++) {
                    normal[t] = apart[t] == 0
                            ? normal[t]
                            : Vectors.plus(normal[t], shares[i] * shares[r] * apart[t], apart);
                }
            }
        }
        return factor(normal).solve(right);
    }

    /** P. V has rank K - 1, so the group that weighs most in it is left out. */
    private UnaryOperator<double[]> precision(double[][] covariance) {
        int[] order = Vectors.ascending(Vectors.of(shares.length, i -> shares[i] * shares[i] * covariance[i][i]));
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

    private static double[] centred(double[] values) {
        double mean = Vectors.mean(values);
        return Vectors.of(values.length, i -> values[i] - mean);
    }

    private static double span(double[] values) {
        return Arrays.stream(values).max().orElseThrow()
                - Arrays.stream(values).min().orElseThrow();
    }
}
