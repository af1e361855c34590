package io.binrank.internal.inference;

import static io.binrank.Examples.BLOOD_LEAD;
import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.BruteForce;
import io.binrank.Examples;
import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankTestTest {
    private static final RankTest WILCOXON = RankTest.of(Scores.WILCOXON).with(PValue.asymptotic());

    /** R coin: independence_test on the integrated scores, and median_test. */
    @ParameterizedTest
    @CsvSource({
        "wilcoxon, 707.59629445998", "normal, 669.63578255659", "savage, 522.60022061804", "mood, 7.8740191438544",
        "ansari, 5.9607252730552", "klotz, 6.4794238655127", "laplace, 674.04985922091", "median, 456.01040145096"
    })
    void bloodLead(String name, double statistic) {
        Scores scores = Scores.builtIn().stream()
                .filter(named -> named.name().equals(name))
                .findFirst()
                .orElseThrow();
        TestResult result = RankTest.of(scores).with(PValue.asymptotic()).test(BLOOD_LEAD);
        assertThat(result.statistic()).isCloseTo(statistic, withinPercentage(1e-7));
        assertThat(result.df()).hasValue(2);
    }

    @Test
    void pearson() {
        // R: chisq.test
        TestResult result = RankTest.pearson().with(PValue.asymptotic()).test(BLOOD_LEAD);
        assertThat(result.statistic()).isCloseTo(718.73691154593, withinPercentage(1e-9));
        assertThat(result.df()).hasValue(12);
    }

    @Test
    void thePapersSlipGivesThePapersNumbers() {
        // Park and Kim (2009) print T = (1184.39, 1178.63, 180.34), which half the levels' shares reproduce.
        double[] slip = Arrays.stream(BLOOD_LEAD.levelTotals())
                .mapToDouble(n -> n / 2.0 / BLOOD_LEAD.total())
                .toArray();
        TestResult result =
                RankTest.of(Scores.custom(slip)).with(PValue.asymptotic()).test(BLOOD_LEAD);
        assertThat(result.detail("t").orElseThrow())
                .containsExactly(new double[] {1184.39, 1178.63, 180.34}, within(0.005));
        assertThat(result.statistic()).isCloseTo(103.10, within(0.005));
    }

    @Provide
    Arbitrary<CountTable> tables() {
        return Examples.tables(6, 8, 400);
    }

    @Property(seed = "1")
    void bothFormsOfTheStatisticAgree(@ForAll("tables") CountTable table) {
        for (Scores scores : new Scores[] {Scores.WILCOXON, Scores.NORMAL, Scores.SAVAGE}) {
            TestResult result = RankTest.of(scores).with(PValue.asymptotic()).test(table);
            RealVector excess = MatrixUtils.createRealVector(result.detail("t").orElseThrow())
                    .subtract(MatrixUtils.createRealVector(
                            result.detail("expected").orElseThrow()));
            RealVector solved = new SingularValueDecomposition(
                            MatrixUtils.createRealMatrix(result.covariance().orElseThrow()))
                    .getSolver()
                    .solve(excess);
            assertThat(result.statistic()).isCloseTo(excess.dotProduct(solved), within(1e-8));
        }
    }

    @Property(seed = "1")
    void wilcoxonScoresGiveKruskalWallis(@ForAll("tables") CountTable table) {
        assertThat(WILCOXON.test(table).statistic())
                .isCloseTo(BruteForce.betweenGroups(table.counts(), BruteForce.midranks(table.counts())), within(1e-9));
    }

    @Test
    void trillionsOfRecordsLoseNoDigits() {
        CountTable table = table("200000400000 300000000000 499999600000 / 200000000000 300000000000 500000000000"
                + " / 199999600000 300000000000 500000400000");
        // Rational arithmetic: 1.9314285714285714 (n - 1)/n.
        assertThat(WILCOXON.test(table).statistic()).isCloseTo(1.9314285714279273, withinPercentage(1e-11));
    }

    @Test
    void aPValueBelowTheRangeOfADoubleKeepsItsLogarithm() {
        TestResult result = WILCOXON.test(table("1000 0 / 0 1000 / 500 500"));
        assertThat(result.pValue()).isZero();
        // Closed form for 2 df: exp(-M/2), with M = 5998/3.
        assertThat(result.log10P()).isCloseTo(-5998.0 / 6 / Math.log(10), within(1e-10));
    }

    @Test
    void oneSided() {
        CountTable firstHigher = table("2 3 7 / 6 4 2");
        TestResult greater = WILCOXON.with(Alternative.GREATER).test(firstHigher);
        // R coin: wilcox_test(alternative = "greater"), asymptotic and exact, and midpvalue.
        assertThat(greater.statistic()).isCloseTo(2.145637007962, within(1e-11));
        assertThat(greater.pValue()).isCloseTo(0.0159509752203, within(1e-12));
        assertThat(WILCOXON.with(Alternative.LESS).test(firstHigher).pValue())
                .isCloseTo(1 - 0.0159509752203, within(1e-12));
        TestResult exact =
                WILCOXON.with(Alternative.GREATER).with(PValue.exact()).test(firstHigher);
        assertThat(exact.pValue()).isCloseTo(0.0217494848669973, within(1e-14));
        assertThat(exact.midP().orElseThrow()).isCloseTo(0.0152261925717303, within(1e-14));
    }

    @Test
    void greaterMeansHigherEvenThoughMedianScoresFall() {
        TestResult result = RankTest.of(Scores.MEDIAN).with(Alternative.GREATER).test(table("1 1 9 / 9 1 1"));
        assertThat(result.z().orElseThrow()).isPositive();
        assertThat(result.pValue()).isLessThan(0.01);
    }

    @Test
    void emptyGroupsAndLevelsAreIgnored() {
        TestResult result = WILCOXON.test(table("3 0 1 0 / 0 0 0 0 / 0 0 1 3"));
        assertThat(result.statistic())
                .isEqualTo(WILCOXON.test(table("3 1 0 / 0 1 3")).statistic());
        assertThat(result.df()).hasValue(1);
    }

    @Test
    void customScoresFarFromZeroTieAsTheyShould() {
        CountTable table = table("4 2 1 / 1 2 4");
        assertThat(RankTest.of(Scores.custom(1e9, 1e9 + 1, 1e9 + 2))
                        .with(PValue.exact())
                        .test(table)
                        .pValue())
                .isCloseTo(
                        BruteForce.p(table.counts(), t -> BruteForce.betweenGroups(t, new double[] {0, 1, 2})),
                        within(1e-13));
    }

    @Test
    void whatHasNoAnswerSaysSo() {
        assertThatThrownBy(() -> WILCOXON.test(table("1 2 / 0 0")))
                .isInstanceOf(UndefinedTestException.class)
                .hasMessageContaining("one group");
        assertThatThrownBy(() -> WILCOXON.test(table("1 0 / 2 0")))
                .isInstanceOf(UndefinedTestException.class)
                .hasMessageContaining("one level");
        for (Scores scale : new Scores[] {Scores.MOOD, Scores.ANSARI, Scores.KLOTZ}) {
            assertThatThrownBy(() -> RankTest.of(scale).test(table("3 4 / 4 3")))
                    .isInstanceOf(UndefinedTestException.class);
        }
        assertThatThrownBy(() -> WILCOXON.with(Alternative.LESS).test(BLOOD_LEAD))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("3 groups");
        assertThatThrownBy(() -> RankTest.of(Scores.custom(1, 2)).test(BLOOD_LEAD))
                .hasMessageContaining("7 levels");
    }
}
