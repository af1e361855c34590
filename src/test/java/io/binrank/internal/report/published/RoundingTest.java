package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.math.Probability;
import io.binrank.internal.report.Numbers;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures that survive suppression are few digits long, and still lead to the right verdicts. */
class RoundingTest extends InFolder {
    private static final String ROWS =
            "g,v,w,n|a,1,2,23|a,2,1,31|a,3,1,2|b,1,3,9|b,2,2,27|b,3,1,44|c,1,2,17|c,2,3,12|c,3,2,8|c,3,3,1";

    @ParameterizedTest
    @CsvSource({
        "0.05, 0.0496, about 0.04",
        "0.05, 0.05, about 0.04",
        "0.05, 0.0504, about 0.06",
        "0.05, 0.274, about 0.3",
        "0.05, 0.97, about 1",
        "0.05, 0.0062, about 0.006",
        "0.05, 2.4e-6, about 1e-6",
        "0.05, 3e-127, about 1e-130",
        "0.025, 0.0249, about 0.02",
        "0.025, 0.0251, about 0.03",
        "5e-8, 4e-8, about 1e-8",
        "2e-8, 2.1e-8, about 1e-7"
    })
    void aPValueIsRoundedAsTheManualSays(double alpha, double p, String text) {
        assertThat(Numbers.p(Rounding.ofTests(alpha).p(Probability.of(p), false)))
                .isEqualTo(text);
    }

    @Test
    void noPValueChangesSideAndNoBoundFalls() {
        Random random = new Random(1);
        for (double alpha : new double[] {0.05, 0.1, 0.01, 0.001, 0.0125, 5e-8, 1e-20, 0.97}) {
            for (int i = 0; i < 2000; i++) {
                Probability p = Probability.of(alpha * Math.exp(random.nextGaussian() * (i % 2 == 0 ? 0.02 : 3)));
                Rounding rounding = i % 3 == 0 ? Rounding.ofPairs(alpha) : Rounding.ofTests(alpha);
                double rounded = rounding.p(p, false).value();
                double bound = rounding.p(p, true).value();
                assertThat(Double.compare(rounded, alpha)).isEqualTo(Double.compare(p.value(), alpha));
                assertThat(bound).isGreaterThanOrEqualTo(p.value());
                assertThat(bound <= alpha).isEqualTo(p.value() <= alpha);
            }
        }
        assertThat(Numbers.p(Rounding.ofTests(0.05).p(Probability.ofLog(-1000), false)))
                .isEqualTo("about 1e-430");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "compare --group g --value v --pairs all --test wilcoxon,trend,jonckheere,pearson,sugiura-v",
                "compare --group g --value v --pairs all --adjust max-t --resamples 700",
                "compare --group g --value v --test mood --p monte-carlo --resamples 700",
                "compare --group g --value v --p tail --resamples 2000",
                "compare --group g --value v --pairs all --survey-weight w",
                "compare --group g --groups a,c --value v --continuity --p exact",
                "paired --group g --value v,w --test signed-rank,sign,symmetry,friedman --weights equal",
                "hazards --factor g --value v,w --power-at 0.3,0.3,0.3,0.3"
            })
    void noFigureHasMoreThanTwoDigits(String command) throws IOException {
        Path input = file("t.csv", ROWS);
        Run run = Run.of(command, input, "--count n --suppress-below 5 --json");
        assertThat(run.text("suppressed")).isEqualTo("true");
        assertRounded("", run.at("/analyses"));
        assertThat(Run.of(command, input, "--count n --suppress-below 5").out())
                .contains("about")
                .doesNotContainPattern("\\.\\d*0(?!\\d)|\\.0*[1-9]\\d{3}|= \\d");
    }

    /** Logarithms of p-values and hazard ratios are functions of rounded figures. */
    private static void assertRounded(String key, JsonElement json) {
        if (json instanceof JsonObject row
                && row.has("versus")
                && row.get("name").getAsString().equals("hazard_ratio")) {
            assertRounded(
                    "se",
                    new JsonPrimitive(
                            row.remove("se").getAsDouble() / row.get("value").getAsDouble()));
            row.asMap().values().forEach(figure -> assertRounded("hazard_ratio", figure));
        } else if (json.isJsonObject()) {
            json.getAsJsonObject().asMap().forEach(RoundingTest::assertRounded);
        } else if (json.isJsonArray()) {
            json.getAsJsonArray().forEach(item -> assertRounded(key, item));
        } else if (json.isJsonPrimitive() && json.getAsJsonPrimitive().isNumber()) {
            double value = json.getAsDouble();
            double figure = key.startsWith("hazard_ratio")
                    ? Math.log(value)
                    : key.startsWith("log10") && value > -3 ? Math.pow(10, value) : value;
            assertThat(new BigDecimal(Numbers.significant(figure, 10))
                            .stripTrailingZeros()
                            .precision())
                    .as("%s = %s", key, value)
                    .isLessThanOrEqualTo(2);
        }
    }

    /** By Benjamini and Hochberg's rule, both analyses have the higher p-value, which is the withheld one's. */
    @Test
    void aPublishedAdjustedPValueDoesNotRepeatAWithheldOne() throws IOException {
        Path input = file("t.csv", "c,g,v,n|A,a,1,50|A,a,2,40|A,b,1,45|A,b,2,45|B,a,1,20|B,a,2,2|B,b,1,31|B,b,2,5");
        Run whole = compare(input, "--count n --by c");
        // Closed form: the statistic is (n - 1) (ad - bc)^2 over the product of the margins.
        assertThat(whole.number("/analyses.1.tests.0.statistic"))
                .isCloseTo(57.0 * 38 * 38 / (22 * 36 * 51 * 7), within(1e-12));
        assertThat(whole.number("tests.0.p_adjusted")).isEqualTo(whole.number("/analyses.1.tests.0.p_value"));
        Run run = compare(input, "--count n --by c --suppress-below 5");
        assertThat(run.number("tests.0.p_adjusted")).isEqualTo(0.6);
        assertThat(run.number("tests.0.p_value")).isEqualTo(whole.number("tests.0.p_value"));
    }

    @Test
    void verdictsAndTheOrderGoByUnroundedValues() throws IOException {
        Path input = file("t.csv", ROWS);
        String flags = "compare --group g --groups a,c --value v --count n --resamples 2000";
        double p = Run.of(flags, input, "--json").number("tests.0.p_value");
        for (double alpha : new double[] {0.8 * p, 0.99 * p, 1.01 * p, 1.15 * p}) {
            String[] verdict = Run.of(flags, input, "--alpha", alpha)
                    .out()
                    .lines()
                    .filter(line -> line.contains("% level"))
                    .toArray(String[]::new);
            assertThat(Run.of(flags, input, "--suppress-below 5 --alpha", alpha).out())
                    .contains(verdict);
        }
        // Both p-values round to 0.6, and the later site has the smaller: its statistic is 0.293, against 0.257.
        Path sites = file("s.csv", "c,g,v,n|A,a,1,20|A,a,2,2|A,b,1,32|A,b,2,5|B,a,1,20|B,a,2,2|B,b,1,31|B,b,2,5");
        compare(sites, "--count n --by c --suppress-below 5 --output", folder.resolve("out"))
                .succeeded();
        assertThat(Files.readString(folder.resolve("out/report.html"))).containsSubsequence(">B<", ">A<");
    }
}
