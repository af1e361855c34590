package io.binrank.internal.inference;

import static io.binrank.Examples.BLOOD_LEAD;
import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Examples;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class AutoTest {
    private static final RankTest AUTO = RankTest.of(Scores.WILCOXON);

    @Test
    void aSmallTableIsExact() {
        assertThat(AUTO.test(Examples.SMALL).method()).isEqualTo(PValue.Method.EXACT);
    }

    @Test
    void aClearAnswerStopsAtTheFirstLook() {
        TestResult result = AUTO.test(table("300 310 290 305 / 310 290 300 295 / 280 310 320 300"));
        assertThat(result.method()).isEqualTo(PValue.Method.MONTE_CARLO);
        assertThat(result.resamples()).isEqualTo(10_000);
    }

    @Test
    void aPValueNearAlphaDrawsUntilTheIntervalClearsIt() {
        TestResult result = RankTest.of(Scores.ANSARI).test(BLOOD_LEAD);
        assertThat(result.resamples()).isGreaterThan(10_000);
        assertThat(result.pInterval().orElseThrow()[0]).isGreaterThan(0.05);
    }

    @Test
    void tooFewExceedancesLeadToTheTail() {
        TestResult result = AUTO.test(BLOOD_LEAD);
        assertThat(result.method()).isEqualTo(PValue.Method.TAIL);
        // An independent importance sampler gave -155.97, with standard error 0.02.
        assertThat(result.log10P()).isCloseTo(-155.97, within(0.1));
    }

    @Tag("study")
    @Test
    void whereTheTailIsOutOfReachTheBoundIsCalledOne() {
        long[][] separated = new long[2][6000];
        IntStream.range(0, 6000).forEach(j -> separated[j / 3000][j] = 1);
        TestResult result = RankTest.bhapkar().test(CountTable.of(separated));
        assertThat(result.significance().isUpperBound()).isTrue();
        assertThat(result.warnings()).singleElement().asString().contains("too large", "cuts(...)", "upper bound");
    }

    @Test
    void anExplicitMethodIsRefusedAndNeverSwapped() {
        assertThatThrownBy(() -> AUTO.with(PValue.exact()).test(BLOOD_LEAD))
                .hasMessageContainingAll("estimated work", "PValue.monteCarlo(...)", "PValue.exact(budget)");
        assertThatThrownBy(() -> AUTO.with(PValue.exact(1000)).test(Examples.SMALL))
                .hasMessageContaining("1e+03");
        assertThatThrownBy(() -> RankTest.pearson().with(PValue.tail(10)).test(BLOOD_LEAD))
                .hasMessageContainingAll("with these resamples", "PValue.monteCarlo(...)");
    }
}
