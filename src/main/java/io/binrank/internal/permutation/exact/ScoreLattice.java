package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Scores that are whole multiples of one unit above each stratum's least score, as midranks are. Sums of such scores often coincide,
 * and can be compared exactly.
 *
 * @param multiples by stratum and level
 */
record ScoreLattice(double unit, long[][] multiples) {
    private static final double MAX_DIVISIONS = 2e6;

    /** Scores are taken to lie on the lattice if they miss it by no more than their own rounding error. */
    private static final double ROUNDING = 1e-14;

    static Optional<ScoreLattice> of(double[][] scores) {
        double[][] heights = Matrices.ofRows(scores.length, s -> aboveLeast(scores[s]));
        double range = Vectors.max(Vectors.of(heights.length, s -> Vectors.max(heights[s])));
        double divisions = 1;
        for (double[] stratum : heights) {
            for (double height : stratum) {
                divisions *= denominator(height / range * divisions, ROUNDING * divisions);
                if (!(divisions <= MAX_DIVISIONS)) {
                    return Optional.empty();
                }
            }
        }
        double unit = range / divisions;
        long[][] multiples = new long[heights.length][];
        Arrays.setAll(
                multiples,
                s -> Arrays.stream(heights[s])
                        .mapToLong(h -> Math.round(h / unit))
                        .toArray());
        return Optional.of(new ScoreLattice(unit, multiples));
    }

    private static double[] aboveLeast(double[] scores) {
        double least = Arrays.stream(scores).min().orElse(0);
        return Vectors.map(scores, score -> score - least);
    }

    /** The denominator of the first continued-fraction convergent that is this close to x. */
    private static double denominator(double x, double error) {
        double earlier = 0;
        double denominator = 1;
        double rest = x - Math.floor(x);
        while (denominator <= MAX_DIVISIONS && Math.abs(x - Math.rint(x * denominator) / denominator) > error) {
            double term = Math.floor(1 / rest);
            rest = 1 / rest - term;
            double next = term * denominator + earlier;
            earlier = denominator;
            denominator = next;
        }
        return denominator;
    }
}
