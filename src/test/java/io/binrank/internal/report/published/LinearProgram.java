package io.binrank.internal.report.published;

import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A small linear program in free variables, for which zero is feasible. The solver of Commons Math gives wrong optima on programs as degenerate as a table's. */
final class LinearProgram {
    private static final double ZERO = 1e-9;

    private final List<double[]> rows = new ArrayList<>();

    /** Adds the constraint that a linear function is at most a bound, which is not negative. Each variable is the difference of two that are not negative. */
    void atMost(double[] terms, double bound) {
        rows.add(Vectors.of(
                2 * terms.length + 1, i -> i == 2 * terms.length ? bound : (i % 2 == 0 ? 1 : -1) * terms[i / 2]));
    }

    /** The maximum of a linear function, by the simplex method on a condensed tableau, with Bland's rule. */
    double greatest(double[] terms) {
        int width = 2 * terms.length;
        int goal = rows.size();
        double[][] tableau = Matrices.ofRows(
                goal + 1,
                r -> r < goal
                        ? rows.get(r).clone()
                        : Vectors.of(width + 1, i -> i == width ? 0 : (i % 2 == 0 ? -1 : 1) * terms[i / 2]));
        int[] names = IntStream.range(0, width + goal).toArray();
        while (true) {
            int column = IntStream.range(0, width)
                    .filter(c -> tableau[goal][c] < -ZERO)
                    .boxed()
                    .min(Comparator.comparingInt(c -> names[c]))
                    .orElse(-1);
            if (column < 0) {
                return tableau[goal][width];
            }
            int row = IntStream.range(0, goal)
                    .filter(r -> tableau[r][column] > ZERO)
                    .boxed()
                    .min(Comparator.<Integer>comparingLong(
                                    r -> Math.round(tableau[r][width] / tableau[r][column] / ZERO))
                            .thenComparingInt(r -> names[width + r]))
                    .orElse(-1);
            if (row < 0) {
                return Double.POSITIVE_INFINITY;
            }
            double pivot = tableau[row][column];
            tableau[row][column] = 1;
            tableau[row] = Vectors.scaled(tableau[row], 1 / pivot);
            for (int r = 0; r <= goal; r++) {
                double factor = tableau[r][column];
                if (r != row && factor != 0) {
                    tableau[r][column] = 0;
                    tableau[r] = Vectors.plus(tableau[r], -factor, tableau[row]);
                }
            }
            int entering = names[column];
            names[column] = names[width + row];
            names[width + row] = entering;
        }
    }
}
