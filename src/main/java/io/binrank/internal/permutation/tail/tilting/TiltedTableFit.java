package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Cholesky;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import java.util.Arrays;
import java.util.Optional;

/**
 * Fits one stratum's table {@code mu[k][j] = a_k b_j exp(slope_k score_j)} to its margins, by iterative proportional
 * fitting and Newton's method. The fit only steers the sampler: a poor one costs precision, and cannot bias the estimate.
 */
final class TiltedTableFit {
    private static final int MAX_ITERATIONS = 60;

    /** Fitted cells stay above e^-200 of their level's largest, so that their odds ratios are finite. */
    private static final double MIN_EXPONENT = -200;

    /** A group's total is met to this part of a record, plus this share of its standard deviation: well within chance. */
    private static final double RECORD_TOLERANCE = 0.01;

    private static final double DEVIATION_TOLERANCE = 1e-3;

    /** The longest steps of a group's logarithmic factor: Newton's at first, and a proportional one. */
    private static final double MAX_NEWTON_STEP = 3;

    private static final double MAX_PROPORTIONAL_STEP = 50;

    /** Newton's method takes over once no group's total is off by more than this share. */
    private static final double NEWTON_RANGE = 0.5;

    private final Margins margins;
    private final double[] scores;
    private final int[] groups;
    private final double[] fitted;

    /** ln(a_k / n_k). It is kept between fits as the next one's start. */
    private final double[] logFactors;

    /** Writes its fits to this stratum's place in {@code fitted}. */
    TiltedTableFit(Margins margins, double[] scores, double[] fitted) {
        this.margins = margins;
        this.scores = scores;
        this.fitted = fitted;
        groups = margins.filledGroupsBySize();
        logFactors = new double[margins.groupTotals().length];
    }

    /** Starts from the last fit's factors times {@code warmStart}: the ratio of the slopes, or 0 for a fresh start. */
    void fit(double[] slopes, double warmStart) {
        Arrays.setAll(logFactors, k -> warmStart * logFactors[k]);
        double maxStep = MAX_NEWTON_STEP;
        double lastError = Double.POSITIVE_INFINITY;
        fill(slopes);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] totals = normalise();
            double error = 0;
            double worstShare = 0;
            for (int k : groups) {
                double residual = Math.abs(totals[k] - margins.groupTotals()[k]);
                error = Math.max(
                        error,
                        residual / (RECORD_TOLERANCE + DEVIATION_TOLERANCE * Math.sqrt(margins.groupTotals()[k])));
                worstShare = Math.max(worstShare, residual / margins.groupTotals()[k]);
            }
            if (error < 1 || iteration == MAX_ITERATIONS - 1) {
                return;
            }
            maxStep = error > lastError ? maxStep / 2 : maxStep;
            lastError = error;
            double[] step = worstShare > NEWTON_RANGE ? proportionalStep(totals) : newtonStep(totals, maxStep);
            for (int k : groups) {
                logFactors[k] += step[k];
                double factor = Math.exp(step[k]);
                for (int j = 0; j < scores.length; j++) {
                    fitted[margins.cellIndex(k, j)] *= factor;
                }
            }
        }
    }

    /** The Kullback-Leibler divergence of the last fit from independence. */
    double divergence() {
        double total = margins.total();
        double divergence = 0;
        for (int j = 0; j < scores.length; j++) {
            for (int k : groups) {
                double cell = fitted[margins.cellIndex(k, j)];
                double expected = margins.groupTotals()[k] * margins.levelTotals()[j] / total;
                double excess = (cell - expected) / expected;
                divergence += expected * (excess > -1 ? (1 + excess) * Math.log1p(excess) - excess : 1);
            }
        }
        return divergence;
    }

    private void fill(double[] slopes) {
        for (int j = 0; j < scores.length; j++) {
            double top = Double.NEGATIVE_INFINITY;
            for (int k : groups) {
                top = Math.max(top, logFactors[k] + slopes[k] * scores[j]);
            }
            for (int k : groups) {
                double exponent = Math.max(MIN_EXPONENT, logFactors[k] + slopes[k] * scores[j] - top);
                fitted[margins.cellIndex(k, j)] = margins.groupTotals()[k] * Math.exp(exponent);
            }
        }
    }

    /** Scales each level to its total, and returns the groups' totals. */
    private double[] normalise() {
        double[] totals = new double[logFactors.length];
        for (int j = 0; j < scores.length; j++) {
            int start = margins.cellIndex(0, j);
            double sum = 0;
            for (int k : groups) {
                sum += fitted[start + k];
            }
            double factor = margins.levelTotals()[j] / sum;
            for (int k : groups) {
                fitted[start + k] *= factor;
                totals[k] += fitted[start + k];
            }
        }
        return totals;
    }

    private double[] proportionalStep(double[] totals) {
        double[] step = new double[totals.length];
        for (int k : groups) {
            step[k] = Math.min(MAX_PROPORTIONAL_STEP, Math.log(margins.groupTotals()[k] / totals[k]));
        }
        return step;
    }

    /** Newton's step with the largest group held still. Proportional fitting alone crawls under a strong tilt. */
    private double[] newtonStep(double[] totals, double maxStep) {
        int free = groups.length - 1;
        double[][] hessian = new double[free][free];
        double[] residuals = new double[free];
        for (int a = 0; a < free; a++) {
            residuals[a] = margins.groupTotals()[groups[a]] - totals[groups[a]];
            hessian[a][a] = totals[groups[a]] * (1 + 1e-12);
        }
        for (int j = 0; j < scores.length; j++) {
            int start = margins.cellIndex(0, j);
            for (int a = 0; a < free; a++) {
                double share = fitted[start + groups[a]] / margins.levelTotals()[j];
                for (int b = 0; b <= a; b++) {
                    hessian[a][b] -= share * fitted[start + groups[b]];
                }
            }
        }
        Optional<Cholesky> factor = Cholesky.of(hessian);
        if (factor.isEmpty()) {
            return proportionalStep(totals);
        }
        double[] solved = factor.get().solve(residuals);
        double[] step = new double[totals.length];
        double longest = Vectors.maxAbs(solved);
        for (int a = 0; a < free; a++) {
            step[groups[a]] = solved[a] * Math.min(1, maxStep / longest);
        }
        return step;
    }
}
