package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Suppression at the edges of its rules. The expected outcomes are those of docs/output.md, "Small cells". */
class SuppressionEdgesTest extends InFolder {
    private Path table(int cell) throws IOException {
        return file("t.csv", "g,v,n|a,1,30|a,2,20|a,3," + cell + "|b,1,21|b,2,22|b,3,12");
    }

    @ParameterizedTest
    @CsvSource({"5, 0, false", "5, 1, true", "5, 4, true", "5, 5, false", "2, 1, true", "2, 2, false"})
    void aCellIsSmallFromOneRecordToOneBelowTheThreshold(int threshold, int cell, boolean withheld) throws IOException {
        Run run = compare(table(cell), "--count n --suppress-below", threshold).succeeded();
        assertThat(run.out().contains("a cell holds 1 to " + (threshold - 1) + " records"))
                .isEqualTo(withheld);
        assertThat(run.out().replaceAll("\\s", "").contains("[30,20," + cell + "]"))
                .isEqualTo(!withheld);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, true", "4, true", "5, false"})
    void theRowAccountingGoesWithAFewRowsThatAreLeftOut(int rows, boolean withheld) throws IOException {
        Path input = file("t.csv", "g,v|" + "a,1|a,2|b,1|b,2|".repeat(6) + "c,1|".repeat(rows));
        assertThat(compare(input, "--groups a,b --suppress-below 5")
                        .succeeded()
                        .out()
                        .contains("\"read\": " + (24 + rows)))
                .isEqualTo(!withheld);
    }

    /** The exact p-value is the reference for the sampled one. Bonferroni's adjustment for two analyses doubles it. */
    @ParameterizedTest
    @CsvSource({"1, false", "2, true", "4, false"})
    void aSampledPValueIsTooCloseToCallOnlyIfItsAdjustedIntervalHoldsAlpha(int times, boolean close)
            throws IOException {
        String rows = "B,a,1,30|B,a,2,20|B,a,3,4|B,b,1,21|B,b,2,22|B,b,3,12|";
        Path input = file("two.csv", "b,g,v,n|" + rows + rows.replace('B', 'C'));
        String job = "compare --group g --value v --count n --by b";
        double exact = Run.of(job, input, "--p exact --json").number("tests.0.p_value");
        Run run = Run.of(
                job,
                input,
                "--p monte-carlo --resamples 20000 --adjust-by bonferroni --suppress-below 5 --alpha",
                times * exact);
        assertThat(run.succeeded().out().contains("too close to call")).isEqualTo(close);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    void aPValuesIntervalIsRoundedOutwardsToOneDigit(int cell) throws IOException {
        String job = "compare --group g --value v --count n --p monte-carlo --resamples 5000 --json";
        Run whole = Run.of(job, table(cell));
        Run rounded = Run.of(job, table(cell), "--suppress-below 5");
        assertThat(rounded.number("tests.0.p_interval.0"))
                .isEqualTo(oneDigit(whole.number("tests.0.p_interval.0"), RoundingMode.FLOOR));
        assertThat(rounded.number("tests.0.p_interval.1"))
                .isEqualTo(oneDigit(whole.number("tests.0.p_interval.1"), RoundingMode.CEILING));
    }

    /** Wald's interval, with R's qnorm(0.95). All is rounded at the second digit of its larger end. */
    @Test
    void aCoefficientKeepsItsPValueAndItsIntervalIsRoundedOutwards() throws IOException {
        String job = "hazards --factor g --value v --count n --alpha 0.1 --json";
        Run whole = Run.of(job, table(4));
        Run rounded = Run.of(job, table(4), "--suppress-below 5");
        double estimate = whole.number("coefficients.0.estimate");
        double reach = 1.644853627 * Math.abs(estimate / whole.number("coefficients.0.z"));
        double scale = Math.pow(10, 1 - Math.floor(Math.log10(Math.abs(estimate) + reach)));
        assertThat(rounded.number("coefficients.0.estimate")).isEqualTo(Math.rint(scale * estimate) / scale);
        assertThat(rounded.number("coefficients.0.interval.0"))
                .isEqualTo(Math.floor(scale * (estimate - reach)) / scale);
        assertThat(rounded.number("coefficients.0.interval.1"))
                .isEqualTo(Math.ceil(scale * (estimate + reach)) / scale);
        assertThat(rounded.number("coefficients.0.p_value"))
                .isCloseTo(whole.number("coefficients.0.p_value"), withinPercentage(50));
    }

    /** The unrounded figures are those of the same run without suppression. */
    @Test
    void statisticsPairsAndDrawsKeepTheDigitsThatTheManualPromises() throws IOException {
        String job = "compare --group g --value v --count n --pairs all --p monte-carlo --resamples 1234 --json";
        Run whole = Run.of(job, table(4));
        Run rounded = Run.of(job, table(4), "--suppress-below 5");
        assertThat(rounded.number("tests.0.statistic"))
                .isEqualTo(BigDecimal.valueOf(whole.number("tests.0.statistic"))
                        .round(new MathContext(2))
                        .doubleValue());
        assertThat(rounded.number("tests.0.resamples")).isEqualTo(1234);
        for (String p : List.of("pairs.0.p_value", "pairs.0.p_adjusted")) {
            assertThat(rounded.number(p))
                    .isIn(0.001, 0.003, 0.01, 0.03, 0.1)
                    .isBetween(whole.number(p) / 2, whole.number(p) * 2);
        }
    }

    @Test
    void groupsWithoutRecordsAreNamedOnlyIfThereAreAny() throws IOException {
        assertThat(compare(table(9), "--count n").text("warnings")).doesNotContain("without records");
        assertThat(compare(file("t.csv", "g,v,n|a,1,9|a,2,8|b,1,7|b,2,9|c,1,0"), "--count n")
                        .text("warnings"))
                .contains("without records were left out: 'c'");
    }

    private static double oneDigit(double value, RoundingMode mode) {
        return BigDecimal.valueOf(value).round(new MathContext(1, mode)).doubleValue();
    }
}
