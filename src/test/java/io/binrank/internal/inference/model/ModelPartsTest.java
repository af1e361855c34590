package io.binrank.internal.inference.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.table.PooledLevels;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The parts of a model work without a hazards fit. */
class ModelPartsTest {
    private static final DesignMatrix DESIGN =
            new DesignMatrix(List.of("dose", "site=b", "site=c"), List.of("dose", "site", "site"), new double[][] {
                {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}
            });

    @Test
    void aCensoredRecordIsAtRiskAtItsOwnTime() {
        double[] times = {1, 2, 3};
        double[][] counts = {{2, 0, 1}, {0, 3, 1}, {1, 0, 0}, {0, 1, 0}};
        RiskSets sets = new RiskSets(new PooledLevels(times, times, counts, false));
        // By the definition: a group's events and censored records at each time or later.
        assertThat(IntStream.range(0, 4).mapToDouble(time -> sets.atRisk(0, time)))
                .containsExactly(7.0, 5.0, 2.0, 0.0);
        assertThat(IntStream.range(0, 4).mapToDouble(time -> sets.atRisk(1, time)))
                .containsExactly(2.0, 1.0, 0.0, 0.0);
    }

    @Test
    void aHypothesisPicksItsTermsInEachResponse() {
        assertThat(DESIGN.hypothesisMatrix(2, List.of("site"))).isDeepEqualTo(new double[][] {
            {0, 1, 0, 0, 0, 0}, {0, 0, 1, 0, 0, 0}, {0, 0, 0, 0, 1, 0}, {0, 0, 0, 0, 0, 1}
        });
    }

    @Test
    void eachVariableGetsAWaldTestThatCitesItsFitter() {
        double[][] covariance = {{4, 0, 0}, {0, 1, 0}, {0, 0, 9}};
        List<TestOutcome> outcomes = new Coefficients(new double[] {4, 1, 6}, covariance, ThirdMoments.UNKNOWN)
                .testEachVariable(DESIGN, WaldTest.WALD_TERM.of("the logits"), TestSettings.DEFAULT);
        assertThat(outcomes).extracting(TestOutcome::title).containsExactly("wald-term, dose", "wald-term, site");
        assertThat(outcomes.get(1).test().citation()).isEqualTo("a Wald test of the logits");
        // Closed form: the chi-square is 1 / 1 + 36 / 9 = 5, whose tail on two degrees of freedom is exp(-5 / 2).
        assertThat(Objects.requireNonNull(outcomes.get(1).result()).pValue()).isCloseTo(Math.exp(-2.5), within(1e-12));
    }
}
