package io.binrank.internal.inference.lifetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.Reference;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times to an event in {@code compare}, {@code describe} and {@code count}. */
class LifetimesTest extends InFolder {
    private static final String COHORT = "src/test/resources/regress/cohort.csv --json --group g --value t --event e";

    @Test
    void theTestsAreSurvdiffs() {
        // R: survdiff(Surv(t, e) ~ g + strata(s)), and survdiff(Surv(t, e) ~ g, rho = 1).
        assertThat(Run.of("compare", COHORT, "--strata s").number("tests.0.statistic"))
                .isCloseTo(9.742586549, within(1e-8));
        assertThat(Run.of("compare", COHORT, "--test peto").number("tests.0.statistic"))
                .isCloseTo(6.995644526, within(1e-8));
    }

    @Test
    void theCurvesAreSurvfits() {
        // R: summary(survfit(Surv(t, e) ~ g, conf.type = "log-log"), times = 5), and quantile() of the fit.
        Run run = Run.of("describe", COHORT, "--at 5");
        JsonObject survival = run.estimate(0, "survival", "b", 5);
        assertThat(survival.get("n").getAsInt()).isEqualTo(34);
        assertThat(survival.get("value").getAsDouble()).isCloseTo(0.4107816025, within(1e-9));
        assertThat(Reference.numbers(survival.get("interval")).toArray())
                .containsExactly(new double[] {0.2975189785, 0.5205087670}, within(1e-9));
        JsonObject median = run.estimate(0, "percentile", "a", 50);
        assertThat(median.get("value").getAsDouble()).isEqualTo(7);
        assertThat(Reference.numbers(median.get("interval")).toArray()).containsExactly(6, 10);
    }

    @Test
    void aRecordCensoredInsideABandIsAtRiskForHalfOfIt() throws IOException {
        // Closed form: 2 events among 10 records, less half of the 4 that are censored inside the band.
        Run run = Run.of(
                "describe --json --value t --event e --count n --cuts 5,10 --at 5",
                file("t.csv", "t,e,n|2,1,2|3,0,4|5,0,1|7,1,3|"));
        assertThat(run.estimate(0, "survival", null, 5).get("value").getAsDouble())
                .isCloseTo(1 - 2.0 / 8, within(1e-12));
    }

    @Test
    void oneEventInASmallGroupHasTheChanceOfItsShareOfTheRiskSet() throws IOException {
        // Closed form: the one event falls among 5 of 100 records with chance 0.05. The chi-square gives 1.3e-5.
        Run run = Run.of(
                "compare --json --group g --value t --event e --count n",
                file("t.csv", "g,t,e,n|a,1,1,1|a,9,0,4|b,9,0,95|"));
        assertThat(run.number("tests.0.p_value")).isCloseTo(0.05, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"'a,3,2', 'e'", "'a,-3,1', negative"})
    void aBadStatusOrTimeIsRefused(String row, String cause) throws IOException {
        Run.of("compare --group g --value t --event e", file("t.csv", "g,t,e|a,1,1|b,2,0|" + row + "|"))
                .refused(cause);
    }

    @Test
    void anUnusedColumnOfEventsIsPointedOut() throws IOException {
        Path file = file("t.csv", "g,days,died|a,1,1|a,4,0|b,2,0|b,3,1|");
        assertThat(Run.of("compare --group g --value days", file).err()).contains("'died'", "--event");
        assertThat(Run.of("compare --group g --value days --event died", file).err())
                .doesNotContain("--event");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--cluster c", "--survey-weight w --replicate-weights r* --replicate-method jk1"})
    void aGroupInOneClusterHasNoTestAndNoIntervals(String design) throws IOException {
        Path file = file(
                "t.csv",
                IntStream.range(0, 120)
                        .mapToObj(i -> (i % 6 == 0 ? "b," : "a,") + i % 6 + "," + (1 + i * 7 % 31) + ",1,5"
                                + IntStream.range(0, 6)
                                        .mapToObj(r -> r == i % 6 ? ",0" : ",6")
                                        .collect(Collectors.joining()))
                        .collect(Collectors.joining("|", "g,c,t,e,w,r1,r2,r3,r4,r5,r6|", "|")));
        String flags = "--json --group g --value t --event e " + design;
        assertThat(Run.of("describe", flags, file)
                        .estimate(0, "percentile", "b", 50)
                        .get("interval")
                        .isJsonNull())
                .isTrue();
        Run test = Run.of("compare", flags, file);
        assertThat(test.out() + test.err()).contains("single cluster");
    }

    @ParameterizedTest
    @ValueSource(strings = {"compare", "regress"})
    void unequalCensoringInsideBandsWarns(String command) throws IOException {
        Path file = file("t.csv", "g,t,e,n|a,1,0,60|a,3,1,20|a,12,1,20|b,3,1,50|b,12,1,50|");
        String flags = "--group g --value t --event e --count n";
        assertThat(Run.of(command, flags, "--cuts 10,20", file).err()).contains("censored inside a band");
        assertThat(Run.of(command, flags, file).succeeded().err()).doesNotContain("censored inside a band");
    }

    @Test
    void numbersAtRiskAreNotGivenInsideABandNorByAnExactLimit() throws IOException {
        assertThat(Run.of("describe", COHORT, "--cuts 4.5,9.5 --at 7")
                        .estimate(0, "survival", "a", 7)
                        .get("n")
                        .isJsonNull())
                .isTrue();
        Run run = Run.of(
                "describe --json --value t --event e --count n --at 5 --suppress-below 5",
                file("t.csv", "t,e,n|1,0,20|9,0,3|"));
        assertThat(run.estimate(0, "survival", null, 5).get("interval").isJsonNull())
                .isTrue();
    }
}
