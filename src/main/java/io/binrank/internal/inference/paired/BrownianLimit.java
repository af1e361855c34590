package io.binrank.internal.inference.paired;

import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Roots;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of a weighted sum of the suprema of independent Brownian motions on (0, 1), or of their absolute values.
 * It is the limit of the symmetry test (docs/method.md, "The other procedures").
 */
record BrownianLimit(double[] weights, boolean twoSided) {
    private static final int MIN_GRID_POINTS = 400;
    /** The standard deviations past which a normal tail underflows. */
    private static final double UNDERFLOW_Z = 39;

    /** P(sum &gt;= x). For a sum it is a convolution on a grid, right to about four digits short of the far tail. */
    Probability tail(double x) {
        if (weights.length <= 1 || x <= 0) {
            return x <= 0 ? Probability.ONE : Probability.ofLog(logTailOfOne(x / weights[0]));
        }
        double length = Vectors.norm(weights);
        // Far out every term lies in its Gaussian tail. The result is an upper bound everywhere.
        double logFar = weights.length * StrictMath.log(twoSided ? 4 : 2) + Tails.logNormalTail(x / length);
        if (logFar < -640) {
            return Probability.ofLog(logFar);
        }
        int points = (int) Math.max(
                MIN_GRID_POINTS, Math.min(3e4, 24 * x * Math.max(Math.sqrt(weights.length), x / length / 4) / length));
        double step = x / (points - 0.5);
        double[] below = Vectors.axis(points, 0);
        double beyond = 0;
        for (double weight : weights) {
            int reach = (int) Math.min(points, UNDERFLOW_Z * weight / step + 2);
            double[] tails = Vectors.of(reach + 1, k -> StrictMath.exp(logTailOfOne((k - 0.5) * step / weight)));
            double[] next = new double[points];
            for (int from = 0; from < points; from++) {
                for (int k = 0;
                        below[from] >= Double.MIN_NORMAL && k < Math.min(tails.length - 1, points - from);
                        k++) {
                    next[from + k] += below[from] * (tails[k] - tails[k + 1]);
                }
                beyond += points - from < tails.length ? below[from] * tails[points - from] : 0;
            }
            below = next;
        }
        return beyond > 1e-290 ? Probability.of(beyond) : Probability.ofLog(logFar);
    }

    /** The critical value of a single supremum; null for a sum. */
    @Nullable
    Double criticalValue(double alpha) {
        return weights.length == 1
                ? weights[0] * Roots.solveIncreasing(x -> -logTailOfOne(x), -StrictMath.log(alpha), 4)
                : null;
    }

    private double logTailOfOne(double x) {
        if (x < (twoSided ? 0.15 : 0)) {
            return 0;
        }
        double first = Tails.logNormalTail(x);
        double series = 1;
        for (int s = 1; twoSided && (2 * s + 1) * x < x + 9; s++) {
            series += (s % 2 == 0 ? 1 : -1) * StrictMath.exp(Tails.logNormalTail((2 * s + 1) * x) - first);
        }
        return Math.min(0, first + StrictMath.log((twoSided ? 4 : 2) * series));
    }
}
