package io.binrank.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RootsAndRulesTest {
    /** Against the JDK's cube root. The targets run from 2e-240 to 2e240. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-80, 1e-8, 1, 1e80})
    void rootsHaveFullRelativeAccuracyAtAnyScale(double scale) {
        double target = 2 * scale * scale * scale;
        for (double guess : new double[] {scale / 1000, scale, 1000 * scale}) {
            assertThat(Roots.solveIncreasing(x -> x * x * x, target, guess))
                    .isCloseTo(Math.cbrt(target), withinPercentage(1e-13));
        }
    }

    @Test
    void aTargetOutsideTheRangeGivesAnEnd() {
        assertThat(Roots.solveIncreasing(Math::tanh, 0, 1)).isZero();
        assertThat(Roots.solveIncreasing(Math::tanh, 2, 1)).isInfinite();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 10, 41})
    void theGaussLegendreRuleIsThatOfCommonsMath(int size) {
        GaussIntegrator expected = new GaussIntegratorFactory().legendre(size, 0, 1);
        assertThat(GaussLegendre.of(size).nodes()).containsExactly(Vectors.of(size, expected::getPoint), within(1e-15));
        assertThat(GaussLegendre.of(size).weights())
                .containsExactly(Vectors.of(size, expected::getWeight), within(1e-14));
    }
}
