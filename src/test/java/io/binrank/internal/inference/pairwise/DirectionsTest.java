package io.binrank.internal.inference.pairwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.inference.interval.IntervalTables;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which group is higher, and the tests of pairs alone. */
class DirectionsTest extends InFolder {
    /** A has the highest share of high values in both sites, but lies mostly where its rivals are few. */
    private static final String SITES = "s,g,v,n|1,A,1,30|1,A,2,70|1,B,1,3|1,B,2,3|1,C,1,4|1,C,2,1|"
            + "2,A,1,1|2,A,2,4|2,B,1,15|2,B,2,15|2,C,1,140|2,C,2,60|";

    /** A is above B more often than below it, but a large group between their values reverses Dunn's contrast. */
    private static final String SWAYED = "g,v,n|A,1,80|A,4,120|B,3,120|B,2,80|C,1.5,2000|";

    private static final String SMALL =
            "g,v|a,1|a,2|a,2|a,3|a,5|a,8|a,8|a,9|a,12|b,2|b,3|b,3|b,4|b,4|b,4|b,5|b,6|c,1|c,7|";

    private String page(Object... arguments) throws IOException {
        Run.of("compare", Run.words(arguments), "--overwrite --output", folder.resolve("out"))
                .succeeded();
        return Files.readString(folder.resolve("out/report.html"));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"", "--survey-weight w"})
    void theEffectIsAdjustedForTheStrata(String design) throws IOException {
        Path input = file("in.csv", SITES.replace("|", ",3|").replaceFirst(",3", ",w"));
        Run run = compare(input, "--count n --strata s", design);
        // R: lm(percentile within site ~ g + site), centred on the mean of all records.
        double[] effects = {0.6520762015, 0.5238268296, 0.4179230877};
        for (int k = 0; k < effects.length; k++) {
            assertThat(run.number("groups." + k + ".effect")).isCloseTo(effects[k], within(1e-9));
        }
        assertThat(page(input, "--group g --value v --count n --strata s", design))
                .contains("rank highest in A");
    }

    @Test
    void groupsThatNoStrataLinkAreNotSetAgainstEachOther() throws IOException {
        Path input = file("in.csv", "s,g,v,n|1,A,2,50|1,B,1,500|2,C,2,500|2,D,1,50|3,E,1,9|");
        assertThat(compare(input, "--count n --strata s").at("groups.4.effect").isJsonNull())
                .isTrue();
        assertThat(page(input, "--group g --value v --count n --strata s"))
                .containsPattern("higher in (A .{0,30} than in B|C .{0,30} than in D)")
                .contains("No strata link");
    }

    @Tag("slow")
    @Test
    void groupsWithUnlikeLimitsHaveNoLowest() throws IOException {
        // A's non-detects borrow the scores of C, although alone A lies below B.
        Path input = file("in.csv", "g,v,n|A,<5,960|A,6,40|B,1,920|B,6,80|C,3,1900|C,6,100|");
        assertThat(page(input, "--group g --value v --count n"))
                .containsPattern("higher in C .{0,30} than in B")
                .contains("do not put them in order", "need not be the highest")
                .doesNotContain("lowest in");
    }

    @Test
    void percentilesPastTheEndsAreExplained() throws IOException {
        Path input = file("in.csv", "s,g,v,n|1,A,1,9|1,B,2,9|2,B,1,9|2,C,2,9|3,C,1,9|3,D,2,9|");
        assertThat(Run.of("compare", input, "--group g --value v --count n --strata s")
                        .out())
                .contains("125.0", "chain");
    }

    @Test
    void dunnIsCheckedByThePValuesInUse() throws IOException {
        // Fisher's p for A and D is 0.022, and the rare values of B and C make Dunn's far smaller.
        Path input = file("in.csv", "g,0,1|A,1990,10|B,40,0|C,300,5|D,3,1|");
        assertThat(Run.of("compare", input, "--wide --pairs all").err()).contains("'A against D'");
    }

    @Test
    void spreadAloneIsNoDirection() throws IOException {
        Path input = file("in.csv", "g,1,2,3,4,5|small,36,16,10,13,25|large,100,400,1000,400,100|");
        assertThat(Run.of("compare", input, "--wide").out())
                .contains("The groups differ")
                .doesNotContain(" low\n", " high\n");
        assertThat(page(input, "--wide"))
                .contains("Neither group is shown to be the higher")
                .doesNotContain("rank higher");
        assertThat(Run.of("compare", input, "--wide --alternative less").out()).contains("is not shown to be lower");
    }

    @Test
    void aClearExcessOfARareValueIsADirection() throws IOException {
        // Fisher's p is 0.0004, and with two levels there is no difference in spread alone.
        assertThat(Run.of("compare", file("in.csv", "g,0,1|small,26,4|large,990,10|"), "--wide")
                        .out())
                .contains(" high\n");
    }

    @Test
    void dunnWarnsOnlyWhereThePairAloneDisagrees() throws IOException {
        assertThat(compare(file("in.csv", SWAYED), "--count n --pairs all").err())
                .contains("'A against B'", "--pair-test");
        assertThat(compare(file("in.csv", SWAYED), "--count n --pairs all --pair-test wilcoxon")
                        .err())
                .doesNotContain("Dunn");
        assertThat(Run.of("run jobs/blood-lead.conf --pairs all --p asymptotic")
                        .succeeded()
                        .err())
                .isEmpty();
    }

    /** SciPy: mannwhitneyu, brunnermunzel, and permutation_test of the absolute Brunner-Munzel statistic. */
    @ParameterizedTest
    @CsvSource({
        "wilcoxon --p asymptotic, 0.5934542820208698",
        "wilcoxon --p asymptotic --continuity, 0.6274590137775713",
        "brunner-munzel --p asymptotic, 0.6432778103121615",
        "brunner-munzel, 0.6197038255861785"
    })
    void pairsAloneAgreeWithSciPy(String flags, double p) throws IOException {
        Run run =
                Run.of("compare", file("in.csv", SMALL), "--group g --value v --json --pairs all --pair-test " + flags);
        assertThat(run.number("pairs.0.p_value")).isCloseTo(p, within(1e-10));
        assertThat(run.number("pairs.0.z")).isPositive();
    }

    @Test
    void aTinyGroupBesideALargerOneCannotBeStudentised() throws IOException {
        String flags = "--wide --pairs all --pair-test brunner-munzel";
        assertThat(Run.of("compare", file("in.csv", "g,1,2,3|a,0,1,2|b,10,10,10|"), flags)
                        .err())
                .contains("under 10 records against a larger one");
        Path beside = file(
                "sets.csv",
                "s,g,v,n|1,a,1,1|1,b,2,1|2,a,2,1|2,b,1,1|3,a,1,1|3,b,2,1|4,a,2,1|4,b,1,1|5,a,1,1|5,b,2,1|"
                        + "7,a,1,1|7,b,2,1|8,a,2,1|8,b,1,1|9,a,1,1|9,b,2,1|0,a,2,1|0,b,1,1|6,a,1,2|6,a,3,3|6,b,2,40|");
        assertThat(compare(beside, "--count n --strata s --pairs all --pair-test brunner-munzel")
                        .text("warnings"))
                .contains("under 10 records against a larger one");
        assertThat(Run.of("compare", file("in.csv", "g,1,2,3|a,3,4,5|b,10,10,10|"), flags)
                        .succeeded()
                        .err())
                .isEmpty();
    }

    /** A wide record lies at one end of its set. By the binomial law, six lie at the same end once in 32 studies, and ten once in 512. */
    @ParameterizedTest
    @CsvSource({
        "6, 1, false, true",
        "9, 1, false, true",
        "10, 1, false, false",
        "4, 2, true, true",
        "4, 3, false, true",
        "20, 2, true, false"
    })
    void fewMatchedSetsMayHideTheirSpread(int sets, int cases, boolean bothWays, boolean warns) throws IOException {
        StringBuilder rows = new StringBuilder("s,g,v,n|");
        for (int set = 0; set < sets; set++) {
            boolean swapped = bothWays && set % 2 == 1;
            rows.append("%d,a,9,%d|%d,b,1,%d|"
                    .formatted(set, swapped ? 4 * cases : cases, set, swapped ? cases : 4 * cases));
        }
        Run run =
                compare(file("in.csv", rows.toString()), "--count n --strata s --pairs all --pair-test brunner-munzel");
        assertThat(run.text("warnings").contains("under 10 records against a larger one"))
                .isEqualTo(warns);
    }

    @Test
    void oneHeavyThinStratumWarnsBesideManySets() throws IOException {
        StringBuilder rows = new StringBuilder("s,g,v,n|big,a,9,5|big,b,1,200|");
        for (int set = 0; set < 10; set++) {
            rows.append(set + ",a,9,1|" + set + ",b,1,4|");
        }
        Run run =
                compare(file("in.csv", rows.toString()), "--count n --strata s --pairs all --pair-test brunner-munzel");
        assertThat(run.text("warnings")).contains("under 10 records against a larger one");
    }

    @Test
    void theOnePassOverAllPairsGivesWilcoxonsTestOfEach() {
        Random random = new Random(2);
        List<CountTable> strata = IntervalTables.ofStrata(4, new int[] {3, 8, 5}, k -> {
            double value = random.nextInt(4 + k);
            return new double[] {value, value};
        });
        assertThat(Placements.of(List.copyOf(strata), List.<int[]>of(new int[] {2, 0}))
                        .get(0)
                        .wilcoxonZ())
                .isCloseTo(
                        RankTest.of(Scores.WILCOXON)
                                .with(PValue.asymptotic())
                                .test(strata.stream()
                                        .map(table -> table.select(2, 0))
                                        .toList())
                                .z()
                                .orElseThrow(),
                        within(1e-12));
    }

    @Test
    void aPairTestNeedsPairsAndHasNoCommonDraws() throws IOException {
        compare(file("in.csv", SMALL), "--pair-test wilcoxon").refused("--pairs all");
        compare(file("in.csv", SMALL), "--pairs all --pair-test wilcoxon --adjust max-t")
                .refused("--adjust holm");
    }
}
