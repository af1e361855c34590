package io.binrank.internal.inference.hazards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What hazards says when follow-up is cut early. The expected counts follow from how the trials are made. */
class EventsLeftOutTest extends InFolder {
    private static final String HAZARDS = "hazards --value t --event e --factor arm";
    private static final String[] VERDICTS = {"is shown", "unexplained", "clearest effect", "significant at"};

    /** The long arm has an event at each time from 1 to 100, and the short arm at each from 1 to 100, or is censored at the cut. */
    private static String trial(String site, int cut) {
        return IntStream.rangeClosed(1, 100)
                .mapToObj(t ->
                        "|%s,long,%d,1|%s,short,%d,%d".formatted(site, t, site, Math.min(t, cut), t <= cut ? 1 : 0))
                .collect(Collectors.joining());
    }

    /** The terminal's text on one line, the warnings and the page. */
    private String outputs(String flags, String rows) throws IOException {
        Path out = folder.resolve("out");
        Run run = Run.of(flags, file("t.csv", "site,arm,t,e" + rows), "--overwrite --output", out)
                .succeeded();
        return run.out().replaceAll("\\s+", " ") + run.err() + Files.readString(out.resolve("report.html"));
    }

    @Test
    void eventsPastTheLastCutAreLeftOutUntilTheCutsReachThem() throws IOException {
        Path times =
                file("t.csv", "g,v,e,n|a,0.5,1,90|a,1,1,1|a,1,0,9|a,1.5,1,60|a,7,1,80|b,0.5,1,30|b,1.5,1,20|b,9,0,150");
        String flags = "hazards --group g --value v --count n --event e --cuts 1,2";
        Run early = Run.of(flags, times);
        assertThat(early.out()).contains("201 of the 281 events").doesNotContain(VERDICTS);
        assertThat(early.err()).contains("80 of the 281 events lie after", "--cuts");
        Run whole = Run.of(flags + ",9", times);
        assertThat(whole.out()).contains("281 of the 281 events", "is shown at the 5% level");
        assertThat(whole.err()).isEmpty();
    }

    /** The arms differ only at the last visit. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"--cuts 1,2,3; false", "--cuts 1,2,3 --closed right; true", "--scores logrank; true"})
    void eventsOnTheLastCutNeedItClosedOnTheRight(String flags, boolean verdict) throws IOException {
        Path times =
                file("t.csv", "g,v,e,n|a,1,1,90|a,2,1,80|a,3,1,70|a,3,0,760|b,1,1,90|b,2,1,80|b,3,1,290|b,3,0,540");
        Run run = Run.of("hazards --group g --value v --count n --event e " + flags, times)
                .succeeded();
        assertThat(run.out().contains("is shown")).isEqualTo(verdict);
        assertThat(run.err().contains("360 of the 700 events")).isEqualTo(!verdict);
    }

    @Test
    void aLastBandWithNoEndLeavesItsEventsOutButALastTimeDoesNot() throws IOException {
        String flags = "hazards --group g --value v --count n --event e";
        String rows = "g,v,e,n|a,1,1,30|a,1,0,10|a,2,1,20|a,#,1,20|b,1,1,15|b,2,1,25|b,#,1,30";
        assertThat(Run.of(flags, file("t.csv", rows.replace("#", "3+"))).err()).contains("50 of the 140 events");
        assertThat(Run.of(flags, file("t.csv", rows.replace("#", "3")))
                        .succeeded()
                        .out())
                .contains("140 of the 140 events", "is shown");
    }

    /** The arms are alike until time 3, so the coefficient is 0. After it only b is followed. */
    @Test
    void recordsCensoredInABandWithNoEndDoNotOutliveItsEvents() throws IOException {
        Path times = file("t.csv", "g,v,e,n|a,1,1,90|a,2,1,80|a,3+,0,300|b,1,1,90|b,2,1,80|b,3+,1,200|b,3+,0,100");
        Run run = Run.of("hazards --json --group g --value v --count n --event e", times);
        assertThat(run.number("coefficients.0.estimate")).isCloseTo(0, within(1e-9));
        assertThat(run.text("warnings")).contains("200 of the 540 events");
    }

    @Test
    void theWarningCountsThemAndNoVerdictIsGiven() throws IOException {
        assertThat(outputs(HAZARDS, trial("x", 57)))
                .contains("cut at 57", "group 'arm=short'", "43 of the 157 events", "No verdict is given", "arm=short")
                .doesNotContain(VERDICTS);
    }

    /** A cut at 82 leaves out 18 of 182 events, and one at 81 leaves out 19 of 181. */
    @Test
    void upToATenthMayBeLeftOut() throws IOException {
        assertThat(outputs(HAZARDS, trial("x", 82)))
                .contains("is shown", "clearest effect")
                .doesNotContain("verdict");
        assertThat(outputs(HAZARDS, trial("x", 81))).contains("19 of the 181").doesNotContain(VERDICTS);
    }

    @Test
    void suppressionMasksTheCountsAndStillGivesNoVerdict() throws IOException {
        assertThat(outputs(HAZARDS + " --suppress-below 5", trial("x", 57)))
                .contains("cut at #", "# of the # events", "No verdict is given")
                .doesNotContain(VERDICTS)
                .doesNotContain("the 157", "up to 57");
    }

    @Test
    void theOverviewTalliesOnlyAnalysesWithAVerdict() throws IOException {
        String flags = HAZARDS + " --by site --alpha 0.9999";
        assertThat(outputs(flags, trial("x", 57) + trial("y", 60)))
                .contains("No verdict is given on 2 of them")
                .doesNotContain(VERDICTS);
        String differing = "|z,long,1,1|z,long,3,1|z,long,4,1|z,short,2,1|z,short,5,1|z,short,6,1";
        assertThat(outputs(flags, trial("x", 57) + "|x,short,0.5,1" + differing))
                .contains("No verdict is given on 1 of them", "1 is significant");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "--event e; wilcoxon scores, which weigh early events more than late ones",
                "--event e --scores normal; normal scores, which weigh early events more than late ones",
                "--event e --scores logrank; logrank scores, which weigh early and late events alike",
                "--suppress-below 5; logrank scores, which weigh low and high values alike"
            })
    void theTextThePageAndTheMethodsNameTheScores(String flags, String words) throws IOException {
        assertThat(outputs("hazards --value t --factor arm " + flags, trial("x", 90))
                        .split(words, -1))
                .hasSize(4);
    }
}
