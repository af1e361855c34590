package io.binrank.internal.permutation.statistic;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** The function that turns the groups' centred sums of scores, T - E, into a statistic (docs/method.md, "Scores and the statistic"). */
@Internal
public sealed interface QuadraticForm extends Serializable {
    double of(double[] sums);

    /** The statistics of many tables at once, from {@code sums[group][table]}. */
    void of(double[][] sums, int tables, double[] statistics);

    /** Rows that turn the sums into uncorrelated coordinates of unit variance. */
    double[][] basis();

    /** The number of passes over the sums that evaluating the form takes. */
    default int passes() {
        return this instanceof Projected projected ? projected.basis().length : 1;
    }

    /** Whether the statistic is the squared length of the coordinates, rather than the only coordinate itself. */
    boolean squared();

    /** The weighted sum of squares of T - E, which is M_n without strata. */
    record Diagonal(double[] weights) implements QuadraticForm {
        @Override
        public double of(double[] sums) {
            double statistic = 0;
            for (int k = 0; k < sums.length; k++) {
                statistic += weights[k] * sums[k] * sums[k];
            }
            return statistic;
        }

        @Override
        public void of(double[][] sums, int tables, double[] statistics) {
            Arrays.fill(statistics, 0);
            for (int k = 0; k < sums.length; k++) {
                double weight = weights[k];
                double[] sum = sums[k];
                for (int t = 0; t < tables; t++) {
                    statistics[t] += weight * sum[t] * sum[t];
                }
            }
        }

        /** Helmert's contrasts: each group against those before it. */
        @Override
        public double[][] basis() {
            double[][] basis = new double[weights.length - 1][weights.length];
            double before = 0;
            for (int k = 1; k < weights.length; k++) {
                before += 1 / weights[k - 1];
                double deviation = Math.sqrt(1 / before + weights[k]);
                Arrays.fill(basis[k - 1], 0, k, 1 / before / deviation);
                basis[k - 1][k] = -weights[k] / deviation;
            }
            return basis;
        }

        @Override
        public boolean squared() {
            return true;
        }
    }

    /** The squared length of T - E in a given basis, or, if not {@code squared}, its one signed coordinate. */
    record Projected(double[][] basis, boolean squared) implements QuadraticForm {
        @Override
        public double of(double[] sums) {
            double statistic = 0;
            for (double[] row : basis) {
                double coordinate = Vectors.dot(row, sums);
                statistic += squared ? coordinate * coordinate : coordinate;
            }
            return statistic;
        }

        @Override
        public void of(double[][] sums, int tables, double[] statistics) {
            double[] one = new double[sums.length];
            for (int t = 0; t < tables; t++) {
                for (int k = 0; k < one.length; k++) {
                    one[k] = sums[k][t];
                }
                statistics[t] = of(one);
            }
        }
    }
}
