package io.binrank.internal.inference.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The correction for few clusters and small strata. */
class SmallSamplesTest extends InFolder {
    /** Groups of 5, 7 and 15 clusters, of 3 to 6 records. */
    private Path schools() throws IOException {
        StringBuilder rows = new StringBuilder("g,v,c,h|");
        for (int c = 0; c < 27; c++) {
            for (int i = 0; i <= 2 + c % 4; i++) {
                int value = (c * 7 + i * 3 + c * i) % 11 + (c < 5 ? 3 : 0);
                rows.append((c < 5 ? "a" : c < 12 ? "b" : "c") + "," + value + "," + c + "," + c % 3 + "|");
            }
        }
        return file("schools.csv", rows.toString());
    }

    @Test
    void fewClustersAgreeWithClubSandwich() throws IOException {
        Run run = compare(schools(), "--cluster c --pairs a");
        assertThat(run.text("tests.0.variance_method")).isEqualTo("cr2");
        // R: Wald_test and coef_test of lm(rank(v) ~ g), with vcovCR(type = "CR2"). The degrees of freedom are
        // approximate.
        assertThat(run.number("tests.0.statistic")).isCloseTo(-2 * Math.log(1.21930143e-08), within(1e-6));
        assertThat(run.number("tests.0.df_corrected")).isCloseTo(9.22, withinPercentage(5));
        assertThat(run.number("pairs.0.z")).isCloseTo(-4.16, within(0.005));
        assertThat(run.number("pairs.0.df_corrected")).isCloseTo(7.79, withinPercentage(5));
        assertThat(run.number("pairs.1.df_corrected")).isCloseTo(6.20, withinPercentage(5));
    }

    @Test
    void surveyStrataKeepThePublishedTestAndWarn() throws IOException {
        Run run = compare(schools(), "--cluster c --survey-strata h");
        assertThat(run.text("tests.0.variance_method")).isEqualTo("sandwich");
        assertThat(run.number("tests.0.df_denominator")).isEqualTo(27 - 3 - 1);
        assertThat(run.err()).contains("few clusters");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--survey-strata h"})
    void matchedPairsHaveThePairedTTest(String design) throws IOException {
        StringBuilder rows = new StringBuilder("s,g,v,w,h|");
        for (int s = 0; s < 30; s++) {
            rows.append(s + ",a," + (s < 14 ? 1 : 0) + ",5," + s % 2 + "|" + s + ",b," + (s >= 22 ? 1 : 0) + ",5,"
                    + s % 2 + "|");
        }
        // The square of t for 14 differences of 1, 8 of 0 and 8 of -1.
        assertThat(compare(file("in.csv", rows.toString()), "--strata s --survey-weight w", design)
                        .number("tests.0.statistic"))
                .isCloseTo(0.2 * 0.2 / ((22 - 30 * 0.2 * 0.2) / 29 / 30), withinPercentage(2));
    }
}
