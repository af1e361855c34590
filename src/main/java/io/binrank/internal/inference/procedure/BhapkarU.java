package io.binrank.internal.inference.procedure;

import io.binrank.internal.math.GaussLegendre;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;

/**
 * Bhapkar's (1961) U-statistics (docs/method.md, "The other procedures"): the probability that each group holds the largest
 * of K values drawn one from each group, with ties shared equally. Within a level the integrand is a polynomial, whose
 * degree is less than the number of groups present, so a Gauss rule is exact.
 */
record BhapkarU(double[] sizes) implements Serializable {
    /** U for a table. */
    double[] of(OrderedCounts counts) {
        return counts.sum(sizes.length, (level, sums) -> {
            double[] u = new double[sizes.length];
            double[] below = Vectors.of(u.length, k -> (double) level.below(k));
            addLevel(below, Vectors.of(u.length, k -> (double) level.count(k)), 0, u);
            for (int k = 0; k < u.length; k++) {
                sums.add(k, u[k]);
            }
        });
    }

    /** U for cells that run level by level. */
    double[] of(double[] cells) {
        double[] u = new double[sizes.length];
        double[] below = new double[sizes.length];
        for (int at = 0; at < cells.length; at += sizes.length) {
            addLevel(below, cells, at, u);
            for (int k = 0; k < below.length; k++) {
                below[k] += cells[at + k];
            }
        }
        return u;
    }

    /** Q, the weighted sum of squares of U about its mean. */
    double sumOfSquares(double[] u) {
        double total = 0;
        for (double size : sizes) {
            total += size;
        }
        double mean = Vectors.dot(sizes, u) / total;
        double sum = 0;
        for (int k = 0; k < u.length; k++) {
            sum += sizes[k] * (u[k] - mean) * (u[k] - mean);
        }
        return sum;
    }

    private void addLevel(double[] below, double[] cells, int at, double[] u) {
        int present = 0;
        for (int k = 0; k < u.length; k++) {
            present += cells[at + k] > 0 ? 1 : 0;
        }
        GaussLegendre rule = GaussLegendre.of((present + 1) / 2);
        for (int i = 0; i < rule.nodes().length; i++) {
            double t = rule.nodes()[i];
            double product = rule.weights()[i];
            for (int k = 0; k < u.length; k++) {
                product *= (below[k] + t * cells[at + k]) / sizes[k];
            }
            for (int k = 0; k < u.length; k++) {
                if (cells[at + k] > 0) {
                    u[k] += product * cells[at + k] / (below[k] + t * cells[at + k]);
                }
            }
        }
    }
}
