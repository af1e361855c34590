package io.binrank.internal.inference.interval;

import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The information matrix of a distribution function at the boundaries between its masses. It is the Laplacian of a graph in which
 * each interval joins its two ends, with the first and the last boundary held at zero.
 *
 * <p>Edges between near boundaries are factored exactly, as a band. Points and one-sided limits give no others. Longer edges leave
 * that factor as the preconditioner of conjugate gradients.
 */
final class Information implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final double FACTOR_STEPS = 2e7;
    private static final int LEAST_BAND = 4;
    private static final double TOLERANCE = 1e-13;

    private final Runs edges;
    private final double[] weights;
    private final int last;
    private final int band;
    private final boolean exact;
    private final double[] pivots;

    /** For each boundary, its weight to each of the next few, over its pivot. */
    private final double[] shares;

    Information(Runs edges, double[] weights) {
        this.edges = edges;
        this.weights = weights;
        last = edges.columns();
        int longest = IntStream.range(0, edges.rows())
                .filter(j -> edges.from()[j] > 0 && edges.to()[j] < last)
                .map(j -> edges.to()[j] - edges.from()[j])
                .max()
                .orElse(0);
        band = Math.min(longest, Math.max(LEAST_BAND, (int) Math.sqrt(FACTOR_STEPS / last)));
        exact = band == longest;
        pivots = new double[last + 1];
        shares = new double[(last + 1) * band];
        for (int j = 0; j < weights.length; j++) {
            int from = edges.from()[j];
            int to = edges.to()[j];
            if (from > 0 && to < last && to > from && to - from <= band) {
                shares[from * band + to - from - 1] += weights[j];
            } else if (to > from) {
                pivots[from] += weights[j];
                pivots[to] += weights[j];
            }
        }
        factor();
    }

    /** Elimination that only adds positive numbers (Grassmann, Taksar and Heyman 1985), so weights of any sizes keep their digits. */
    private void factor() {
        for (int i = 1; i < last; i++) {
            double grounded = pivots[i];
            int row = i * band;
            int reach = Math.min(band, last - 1 - i);
            for (int d = 0; d < reach; d++) {
                pivots[i] += shares[row + d];
            }
            for (int d = 0; d < reach; d++) {
                double share = shares[row + d] / pivots[i];
                int neighbour = (i + d + 1) * band - d - 1;
                pivots[i + d + 1] += share * grounded;
                for (int e = d + 1; share > 0 && e < reach; e++) {
                    shares[neighbour + e] += share * shares[row + e];
                }
                shares[row + d] = share;
            }
        }
    }

    /** The solution at each boundary. The first and last entries of both vectors play no part. */
    double[] solve(double[] right) {
        return exact ? solveBand(right) : iterate(right, new int[1]);
    }

    /** About the work of {@link #solve} for a right side like this one. */
    double steps(double[] right) {
        int[] rounds = {1};
        if (!exact) {
            iterate(right, rounds);
        }
        return rounds[0] * (last * (10.0 + band) + (exact ? 0 : 3.0 * weights.length));
    }

    private double[] iterate(double[] right, int[] rounds) {
        double[] solution = new double[last + 1];
        double[] residual = right.clone();
        double[] direction = solveBand(residual);
        double size = Vectors.dot(residual, direction);
        for (double enough = size * TOLERANCE * TOLERANCE; size > enough; ) {
            if (rounds[0]++ > 10 * last + 100) {
                throw Turnbull.notConverged();
            }
            double[] image = times(direction);
            double step = size / Vectors.dot(direction, image);
            solution = Vectors.plus(solution, step, direction);
            residual = Vectors.plus(residual, -step, image);
            double[] next = solveBand(residual);
            double previous = size;
            size = Vectors.dot(residual, next);
            direction = Vectors.plus(next, size / previous, direction);
        }
        return solution;
    }

    private double[] times(double[] vector) {
        double[] product = new double[last + 1];
        int[] from = edges.from();
        int[] to = edges.to();
        for (int j = 0; j < weights.length; j++) {
            double flow = weights[j] * (vector[to[j]] - vector[from[j]]);
            product[to[j]] += flow;
            product[from[j]] -= flow;
        }
        return product;
    }

    private double[] solveBand(double[] right) {
        double[] x = right.clone();
        x[0] = 0;
        x[last] = 0;
        for (int i = 1; i < last; i++) {
            for (int d = Math.min(band, last - 1 - i); d > 0; d--) {
                x[i + d] += shares[i * band + d - 1] * x[i];
            }
        }
        for (int i = last - 1; i > 0; i--) {
            double sum = x[i] / pivots[i];
            for (int d = Math.min(band, last - 1 - i); d > 0; d--) {
                sum += shares[i * band + d - 1] * x[i + d];
            }
            x[i] = sum;
        }
        return x;
    }
}
