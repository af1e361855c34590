package io.binrank.internal.inference.pvalue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.inference.Alternative;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/method.md, "When a limit is in doubt", on both sides of each limit. */
class NormalApproximationCheckTest {
    /** Each row is on a limit. Edgeworth's terms were solved for a factor of 1.5 in closed form. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.1, 0, 0, 0, GREATER",
        "0, 0, 0.25, 0, 0, GREATER",
        "0, 0, 0, 0.08, 0, GREATER",
        "0.3041, 0, 0, 0, 2, GREATER",
        "-0.7218, 0, 0, 0, -2, TWO_SIDED",
        "0, 0.03801, 0, 0, 4, TWO_SIDED",
        "0, 0.01557, 0, 0, 30, TWO_SIDED",
        "0, 0, 0, 0.05068, 4, TWO_SIDED"
    })
    void doubtBeginsAtEachLimit(
            double skewness, double lyapunov, double step, double shortfall, double z, Alternative side) {
        for (double by : new double[] {0.99, 1.01}) {
            assertThat(new NormalApproximationCheck(by * skewness, by * lyapunov, by * step, by * shortfall)
                            .isDoubtful(z, side))
                    .isEqualTo(by > 1);
        }
    }

    /** R's qnorm(pchisq(40, 20)), which the cube root approximates. */
    @Test
    void aChiSquareValueHasTheZOfItsTail() {
        assertThat(NormalApproximationCheck.equivalentZ(40, 20)).isCloseTo(2.5761, within(0.01));
        assertThat(NormalApproximationCheck.equivalentZ(9, 1)).isEqualTo(3);
    }

    /** Brute force over the four outcomes of a record, whose term is the product of two centred indicators. */
    @Test
    void aCellHasTheMomentsOfItsRecords() {
        double[] moments = new double[5];
        for (int outcome = 0; outcome < 4; outcome++) {
            int inGroup = outcome / 2;
            int inLevel = outcome % 2;
            double chance = (inGroup == 1 ? 0.2 : 0.8) * (inLevel == 1 ? 0.07 : 0.93);
            for (int power = 2; power <= 4; power++) {
                moments[power] += 500 * chance * Math.pow((inGroup - 0.2) * (inLevel - 0.07), power);
            }
        }
        NormalApproximationCheck cell = NormalApproximationCheck.ofCell(0.2, 0.07, 500);
        assertThat(cell.skewness()).isCloseTo(moments[3] / Math.pow(moments[2], 1.5), within(1e-12));
        assertThat(cell.lyapunov()).isCloseTo(moments[4] / Math.pow(moments[2], 2), within(1e-12));
        assertThat(cell.latticeStep()).isCloseTo(1 / Math.sqrt(moments[2]), within(1e-12));
    }
}
