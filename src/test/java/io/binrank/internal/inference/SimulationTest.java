package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bounds that a share of a simulation is held to. */
class SimulationTest {
    @Test
    void aRunInFullKeepsItsBound() {
        assertThat(Simulation.most(0.062, 4_000, 4_000)).isEqualTo(0.062);
    }

    /** The most events are R's qhyper(0.995, bound * studies, (1 - bound) * studies, run). */
    @ParameterizedTest
    @CsvSource({
        "0.062, 4000, 400, 37, 0.05, 0.13",
        "0.07, 2000, 200, 23, 0.05, 0.17",
        "0.012, 2000, 200, 7, 0.005, 0.07"
    })
    void aTenthPassesARightSizeAndFailsAPlainlyWrongOne(
            double bound, int studies, int run, int events, double right, double wrong) {
        assertThat(Simulation.most(bound, studies, run) * run).isCloseTo(events + 0.5, within(1e-9));
        assertThat(BinomialDistribution.of(run, right).survivalProbability(events))
                .isLessThan(0.001);
        assertThat(BinomialDistribution.of(run, wrong).survivalProbability(events))
                .isGreaterThan(0.95);
    }
}
