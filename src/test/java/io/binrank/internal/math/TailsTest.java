package io.binrank.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailsTest {
    /** mpmath at 60 digits: log(gammainc(df/2, x/2, inf, regularized=True)). */
    @ParameterizedTest
    @CsvSource({
        "1999.3333333333333, 2, -999.6666666666667",
        "5000.0, 1, -2504.484587848451",
        "3000.0, 7, -1482.916255690856",
        "9000.0, 1999, -2002.301189378665",
        "1000000000.0, 4, -499999979.9698813",
        "1300.0, 3, -646.6399632357591",
        "3.5, 5, -0.4725867582533148"
    })
    void chiSquareTailsKeepTheirDigitsBelowTheRangeOfADouble(double x, double df, double log) {
        assertThat(Tails.logChiSquareTail(x, df)).isCloseTo(log, withinPercentage(1e-11));
    }

    /** mpmath: log(ncdf(-z)). */
    @ParameterizedTest
    @CsvSource({"-3, -0.001350809964748194", "1, -1.841021645009264", "5, -15.06499839398873", "60, -1805.013560680567"
    })
    void normalTails(double z, double log) {
        assertThat(Tails.logNormalTail(z)).isCloseTo(log, withinPercentage(1e-10));
    }

    /** mpmath: differences of loggamma at 60 digits. */
    @ParameterizedTest
    @CsvSource({
        "3, 20, 7, 9, -1.028381793260808",
        "60000100000, 1000000000000, 200000000000, 300000000000, -13.18664433068481",
        "250000010000000, 1000000000000000, 500000000000000, 500000000000000, -17.60203236954012",
        "2, 1000000000000000, 5, 400000000000000, -1.062473242052234",
        "0, 3000, 1500, 1000, -954.4247760741403",
        "499999999999950, 1000000000000000, 999999999999900, 500000000000000, -2.530876403977055"
    })
    void hypergeometricProbabilitiesHoldUpToTheLimit(double x, double total, double marked, double sample, double log) {
        assertThat(DiscreteDistributions.logHypergeometric(x, total, marked, sample))
                .isCloseTo(log, withinPercentage(1e-10));
    }

    @Test
    void clopperPearson() {
        // R: binom.test(7, 1000, conf.level = 0.99)
        assertThat(Tails.clopperPearson(7, 1000, 0.99))
                .containsExactly(new double[] {0.00204138657144476, 0.01704693183508854}, within(1e-12));
        // Closed form: 1 - 0.005^(1/n).
        assertThat(Tails.clopperPearson(0, 1e12, 0.99)[1])
                .isCloseTo(-Math.expm1(Math.log(0.005) / 1e12), withinPercentage(1e-6));
    }

    /** R: pf(..., lower.tail = FALSE, log.p = TRUE), and pt likewise. */
    @Test
    void theTailsOfFAndT() {
        assertThat(Tails.logFTail(500, 4, 1e6)).isCloseTo(-992.094572561902, within(1e-8));
        assertThat(Tails.logFTail(3000, 1, 5000)).isCloseTo(-1179.00342935927, within(1e-8));
        assertThat(Tails.logFTail(2, 3, 1e12)).isCloseTo(-2.19274261051301, within(1e-10));
        assertThat(Tails.logFTail(1e200, 2, 7)).isCloseTo(-1607.4248947061, within(1e-8));
        assertThat(Tails.logStudentTail(-2, 9)).isCloseTo(-0.0390282000458832, within(1e-12));
    }
}
