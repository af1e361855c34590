package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sentences of the text, on data that could make them false. */
class ClaimsTest extends InFolder {
    private static final String DOSES = "g,v,n|5mg,1,20|5mg,2,5|10mg,1,12|10mg,2,13|20mg,1,5|20mg,2,20";

    private Run text(String rows, String flags) throws IOException {
        return Run.of("compare --group g --value v --count n", flags, file("t.csv", rows))
                .succeeded();
    }

    @Test
    void aTrendFollowsTheNumbersInTheLabels() throws IOException {
        Run run = text(DOSES, "--test trend,jonckheere");
        assertThat(run.out()).contains("tend to rise along").doesNotContain("fall");
        assertThat(run.err()).isEmpty();
        assertThat(text(DOSES + "|placebo,1,25", "--test jonckheere").err())
                .contains("'5mg', '10mg', '20mg', 'placebo'", "--groups");
        assertThat(text(DOSES + "|placebo,1,25", "--test trend --groups placebo,5mg,10mg,20mg")
                        .err())
                .isEmpty();
    }

    @Test
    void scoresByPositionAreToldTheOrder() throws IOException {
        Run run = text(DOSES, "--test trend --group-scores 3,2,1");
        assertThat(run.out()).contains("tend to fall as the group scores rise");
        assertThat(run.err()).contains("order of their numbers", "'5mg', '10mg', '20mg'");
    }

    @Test
    void aOneSidedTestDeniesOnlyItsOwnSide() throws IOException {
        assertThat(text(DOSES, "--test trend --alternative less").out()).contains("No fall is shown");
        assertThat(text("g,v,n|a,1,20|b,2,20", "--test custom --level-scores 1,0 --alternative greater")
                        .out())
                .contains("first group's scores are higher");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mood", "ansari", "klotz"})
    void aShiftIsNotCalledSpread(String test) throws IOException {
        String shifted = IntStream.range(0, 50)
                .mapToObj(i -> (i < 8 ? "|a," : "|b,") + i + ",1")
                .collect(Collectors.joining("", "g,v,n", ""));
        Run run = text(shifted, "--resamples 9999 --alternative greater --test " + test);
        assertThat(run.err()).contains("medians seem to differ");
        assertThat(run.out()).contains("more spread out, or shifted,");
        Run centred = text("g,v,n|a,1,10|a,2,2|a,3,10|b,1,1|b,2,20|b,3,1", "--test " + test);
        assertThat(centred.err()).isEmpty();
        assertThat(centred.out()).contains("differ in spread at");
    }

    @Test
    void oppositeShiftsInTwoStrataDoNotHideEachOther() throws IOException {
        String shifted = IntStream.range(0, 50)
                .mapToObj(i -> (i < 8 ? "|x,a," : "|x,b,") + i + ",1" + (i < 8 ? "|y,a," : "|y,b,") + -i + ",1")
                .collect(Collectors.joining("", "s,g,v,n", ""));
        assertThat(text(shifted, "--resamples 999 --strata s --test mood").err())
                .contains("medians seem to differ");
    }

    @Test
    void pearsonsLimitIsInDoubtFarOutThoughCochransRuleHolds() throws IOException {
        // The smallest cell expects just over 5 records.
        assertThat(text("g,v,n|a,0,80|a,1,19|b,0,9500|b,1,500", "--test pearson --p asymptotic")
                        .err())
                .contains("may be far off");
    }

    @Test
    void aFactorWhoseFirstLevelGoesByItsNumberSaysSo() throws IOException {
        assertThat(Run.of("hazards --factor g --value v --count n", file("t.csv", DOSES))
                        .succeeded()
                        .err())
                .contains("compared with '5mg'");
    }

    @Test
    void noGroupIsMarkedWhenNoDifferenceIsShown() throws IOException {
        assertThat(text("g,v,n|A,0,4|A,1,1|B,0,985|B,1,15", "").out())
                .contains("No difference is shown")
                .doesNotContainPattern("\\b(high|low)\\b");
    }

    @Test
    void oneRareValueDoesNotMarkASmallGroup() throws IOException {
        String out =
                text("g,v,n|A,0,4|A,1,1|B,0,5000|B,1,10|C,0,4900|C,1,100", "").out();
        assertThat(out.lines().filter(line -> line.endsWith("high")))
                .singleElement()
                .asString()
                .contains("C");
    }

    @Test
    void pooledMediansAreCalledSo() throws IOException {
        assertThat(text("s,g,v,n|1,a,2,30|1,b,1,5|2,a,4,5|2,b,3,30", "--strata s")
                        .out())
                .contains("pooled median", "adjusted mean percentile", "opposite ways");
    }

    @Test
    void aTinyPValueIsNeverTooCloseToCall() {
        Run run = Run.of("run jobs/blood-lead.conf --p tail --resamples 10").succeeded();
        assertThat(run.out()).contains("The groups differ").doesNotContain("to call");
        assertThat(run.err()).contains("Do not trust");
    }

    @Test
    void dataThatCouldShowNothingSaySo() throws IOException {
        assertThat(text("g,v,n|a,1,2|b,2,2", "").out()).contains("no outcome could show it");
    }

    @Test
    void anAsymptoticPValueInDoubtWarnsAndAPermutationOneDoesNot() throws IOException {
        String rows = "g,v,n|A,0,4|A,1,1|B,0,985|B,1,15";
        String tests = "--test wilcoxon,pearson,trend,jonckheere,bhapkar --groups A,B";
        assertThat(text(rows, tests + " --p asymptotic").err().lines())
                .hasSize(5)
                .allMatch(line -> line.contains("asymptotic p-value may be far off"));
        assertThat(text(rows, tests).err()).isEmpty();
    }
}
