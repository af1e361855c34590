package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.pvalue.SumCovariance;
import io.binrank.internal.math.Cholesky;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import java.util.Arrays;

/**
 * Sigma, the permutation covariance of the groups' sums of scores (docs/method.md, "Scores and the statistic"). It is kept
 * in factored form, which takes memory in proportion to K and not K^2.
 *
 * @param sizes the groups' sizes in each stratum
 * @param factors C / (n - 1) in each stratum
 */
@Internal
public record PermutationCovariance(double[][] sizes, double[] factors) implements SumCovariance {
    @Override
    public int size() {
        return sizes[0].length;
    }

    @Override
    public double[][] matrix() {
        double[][] matrix = new double[size()][size()];
        for (int s = 0; s < sizes.length; s++) {
            double[] n = sizes[s];
            double total = Vectors.sum(n);
            for (int k = 0; k < n.length; k++) {
                for (int l = 0; n[k] > 0 && l < n.length; l++) {
                    matrix[k][l] += factors[s] * n[k] * (k == l ? total - n[k] : -n[l]);
                }
            }
        }
        return matrix;
    }

    /** The groups' sizes over all strata. */
    public double[] groupTotals() {
        return Arrays.stream(sizes).reduce(new double[size()], (sum, stratum) -> Vectors.plus(sum, 1, stratum));
    }

    /** {@code x' Sigma x}, as a sum of squares, so that nothing cancels. */
    public double varianceOf(double[] x) {
        double variance = 0;
        for (int s = 0; s < sizes.length; s++) {
            double total = Vectors.sum(sizes[s]);
            double[] n = sizes[s];
            double origin = x[Vectors.indicesWhere(n.length, k -> n[k] > 0)[0]];
            double mean = 0;
            for (int k = 0; k < x.length; k++) {
                mean += sizes[s][k] * (x[k] - origin) / total;
            }
            for (int k = 0; k < x.length; k++) {
                variance += factors[s] * total * sizes[s][k] * (x[k] - origin - mean) * (x[k] - origin - mean);
            }
        }
        return variance;
    }

    /**
     * The quadratic form in a generalised inverse of Sigma. Groups are linked when they share a stratum, and leaving out
     * one group of each linked set leaves a nonsingular matrix. So the rank is counted, and needs no numerical threshold.
     */
    QuadraticForm inverseForm() {
        if (isOneFullStratum()) {
            double total = Vectors.sum(sizes[0]);
            return new QuadraticForm.Diagonal(Vectors.of(size(), k -> 1 / (factors[0] * total * sizes[0][k])));
        }
        double[][] matrix = matrix();
        int[] references = references(matrix);
        int[] kept = Vectors.indicesWhere(size(), k -> references[k] != k);
        double[][] inverseFactor = Cholesky.of(Matrices.principalSubmatrix(matrix, kept))
                .orElseThrow(() -> UndefinedTestException.of("The strata link the groups too weakly to compare them."))
                .inverseFactor();
        double[][] basis = new double[kept.length][size()];
        for (int row = 0; row < kept.length; row++) {
            for (int a = 0; a <= row; a++) {
                basis[row][kept[a]] = inverseFactor[row][a];
            }
        }
        return new QuadraticForm.Projected(basis, true);
    }

    private boolean isOneFullStratum() {
        return sizes.length == 1 && Arrays.stream(sizes[0]).allMatch(n -> n > 0);
    }

    /** The generalised inverse of Sigma that {@link #inverseForm} uses, as a matrix. */
    public double[][] inverse() {
        QuadraticForm form = inverseForm();
        if (form instanceof QuadraticForm.Diagonal diagonal) {
            return Matrices.ofRows(size(), k -> Vectors.scaled(Vectors.axis(size(), k), diagonal.weights()[k]));
        }
        double[][] basis = form.basis();
        return Matrices.product(Matrices.ofRows(size(), k -> Vectors.of(basis.length, i -> basis[i][k])), basis);
    }

    /** The connected component of each group, where groups are linked if they share a stratum. */
    public int[] components() {
        return isOneFullStratum() ? new int[size()] : references(matrix());
    }

    /** For each group, the group with the greatest variance in its connected component. */
    private static int[] references(double[][] matrix) {
        int[] references = new int[matrix.length];
        Arrays.fill(references, -1);
        int[] stack = new int[matrix.length];
        for (int reference : Vectors.sortedIndices(Vectors.of(matrix.length, k -> -matrix[k][k]))) {
            int size = 0;
            if (references[reference] < 0) {
                references[reference] = reference;
                stack[size++] = reference;
            }
            while (size > 0) {
                double[] row = matrix[stack[--size]];
                for (int l = 0; l < row.length; l++) {
                    if (row[l] < 0 && references[l] < 0) {
                        references[l] = reference;
                        stack[size++] = l;
                    }
                }
            }
        }
        return references;
    }
}
