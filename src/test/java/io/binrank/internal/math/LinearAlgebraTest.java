package io.binrank.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are by construction: for {@code C = F F'} and {@code b = C x}, the form {@code b' C^- b} is {@code b' x}. */
class LinearAlgebraTest {
    /** F F' for a random F of this rank, whose rows have scales from 10^(exponent - 10) to 10^(exponent + 10). */
    private static double[][] covariance(Random random, int order, int rank, int exponent) {
        double[][] f = Matrices.ofRows(
                order,
                i -> Vectors.scaled(
                        Vectors.of(rank, j -> (i == j ? 2.0 * rank : 0) + 2 * random.nextDouble() - 1),
                        Math.pow(10, exponent + random.nextInt(-10, 11))));
        return Matrices.ofRows(order, i -> Vectors.times(f, f[i]));
    }

    private static double[] inNaturalUnits(Random random, double[][] covariance) {
        return Vectors.of(covariance.length, i -> random.nextGaussian() / Math.sqrt(covariance[i][i]));
    }

    @Property(seed = "1", tries = 200)
    void whiteningFindsTheRankAndTheFormAtAnyScale(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 20) int rank,
            @ForAll @IntRange(max = 20) int nullity,
            @ForAll @IntRange(min = -100, max = 100) int exponent) {
        Random random = new Random(seed);
        double[][] c = covariance(random, rank + nullity, rank, exponent);
        double[] x = inNaturalUnits(random, c);
        double[] b = Vectors.times(c, x);
        assertThat(Whitening.of(c).rank()).isEqualTo(rank);
        assertThat(Whitening.of(c).quadraticForm(b)).isCloseTo(Vectors.dot(b, x), withinPercentage(1e-8));
    }

    @Property(seed = "1", tries = 200)
    void choleskySolvesAtAnyScale(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 20) int order,
            @ForAll @IntRange(min = -100, max = 100) int exponent) {
        Random random = new Random(seed);
        double[][] c = covariance(random, order, order, exponent);
        double[] x = inNaturalUnits(random, c);
        double[] b = Vectors.times(c, x);
        Cholesky factor = Cholesky.of(c).orElseThrow();
        for (double[] solved : new double[][] {factor.solve(b), Vectors.times(factor.inverse(), b)}) {
            assertThat(Vectors.of(order, i -> (solved[i] - x[i]) * Math.sqrt(c[i][i])))
                    .containsExactly(new double[order], within(1e-12));
        }
        double[] white = Vectors.times(factor.inverseFactor(), b);
        assertThat(Vectors.dot(white, white)).isCloseTo(Vectors.dot(b, x), withinPercentage(1e-10));
    }

    /** The centring matrix, which is Friedman's covariance, has one eigenvalue 0 and all others equal. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 200})
    void repeatedEigenvaluesKeepTheirRank(int order) {
        assertThat(Whitening.of(Matrices.ofRows(order, i -> Vectors.of(order, j -> (i == j ? 1 : 0) - 1.0 / order)))
                        .rank())
                .isEqualTo(order - 1);
        assertThat(Whitening.of(Matrices.ofRows(order, i -> Vectors.of(order, j -> 1)))
                        .rank())
                .isEqualTo(1);
    }

    @Test
    void entriesWithoutVarianceAreDropped() {
        Whitening form = Whitening.of(new double[][] {{0, 0}, {0, 4}});
        assertThat(form.rank()).isEqualTo(1);
        assertThat(form.quadraticForm(new double[] {7, 6})).isEqualTo(9);
        assertThat(Whitening.of(new double[2][2]).rank()).isZero();
        assertThat(Whitening.of(new double[][] {{Double.POSITIVE_INFINITY, 1}, {1, 1}})
                        .rank())
                .isZero();
    }

    @Test
    void onlyTheLowerTriangleIsRead() {
        double[][] lower = {{4, Double.NaN}, {2, 2}};
        double[] b = {6, 4};
        assertThat(Cholesky.of(lower).orElseThrow().solve(b)).containsExactly(1, 1);
        assertThat(Whitening.of(lower).quadraticForm(b)).isCloseTo(10, within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0, -1, Double.NaN, Double.POSITIVE_INFINITY})
    void choleskyRefusesWhatIsNotPositiveDefinite(double corner) {
        assertThat(Cholesky.of(new double[][] {{1, 1}, {1, corner}})).isEmpty();
    }

    @Test
    void choleskyRefusesAMatrixWhoseFactorOverflows() {
        assertThat(Cholesky.of(new double[][] {{1e-300, 0, 1e300}, {0, 1, 0}, {1e300, 0, 1}}))
                .isEmpty();
    }

    @Test
    void anOverflowInARowWithoutWeightStaysOutOfTheProduct() {
        double[][] b = {{Double.POSITIVE_INFINITY, Double.NaN}, {3, 4}};
        assertThat(Matrices.product(new double[][] {{0, 2}}, b)[0]).containsExactly(6, 8);
    }
}
