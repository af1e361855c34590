package io.binrank.internal.inference.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.internal.aggregate.saved.SavedClusters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Design-based results on the shipped survey. Unless a comment says otherwise, expected values are from R's survey 4.1: {@code svyglm} of
 * the scores on the groups, in a {@code subset} of the whole design.
 */
class DesignBasedTest extends InFolder {
    private static final String FILES =
            "compare jobs/data/survey-people.xpt jobs/data/survey-lead.xpt --join SEQN --group HOUSING --value LEAD --json";
    private static final String WEIGHT = "--survey-weight WTMEC2YR";
    private static final String DESIGN = WEIGHT + " --cluster SDMVPSU --survey-strata SDMVSTRA";

    private static void close(double found, double expected) {
        assertThat(found).isCloseTo(expected, withinPercentage(1e-6));
    }

    /** A rise in the median scores is a fall in the values, so R's signs are reversed for those. */
    @ParameterizedTest
    @CsvSource({
        "wilcoxon, '', 24.713966518986, 0.00109656897930328, 4.87670841305731",
        "normal, '', 27.2918621488156, 0.000706059267445512, 5.20348789317123",
        "median, '', 21.8959364645543, 0.00183564649388475, 4.65305370580726",
        "mood, '', 12.4234131155273, 0.0146483352496244, 2.55447679119486",
        "savage, '', 32.7456143733565, 0.000302067784992996, 5.66178986823302",
        "wilcoxon, --strata SEX, 24.1730760628126, 0.00120704950586529, 4.79454259243203",
        "wilcoxon, --where AGE=1, 4.19198921558855, 0.178155353370483, 1.67753481839314",
        "wilcoxon, --where sqrt(AGE)=1, 4.19198921558855, 0.178155353370483, 1.67753481839314",
        "wilcoxon, --by AGE, 4.19198921558855, 0.178155353370483, 1.67753481839314",
        "wilcoxon, '--cuts 1,2,3.5', 33.4051797621562, 0.000274407484279368, 5.7649601159517"
    })
    void testsAndPairs(String test, String flags, double statistic, double p, double z) {
        LocalSpark.session();
        Run run = Run.of(FILES, DESIGN, "--pairs all --test", test, flags);
        close(run.number("tests.0.statistic"), statistic);
        close(run.number("tests.0.p_value"), p);
        close(run.number("pairs.1.z"), z);
        assertThat(List.of(run.text("tests.0.p_method"), run.text("pairs.0.p_method")))
                .containsOnly("design");
        assertThat(List.of(run.text("tests.0.df_denominator"), run.text("pairs.0.df_denominator")))
                .containsExactly("14", "15");
    }

    @ParameterizedTest
    @CsvSource({
        "'', 36.1101673368393, 1531, -5.93466192468649",
        "--survey-strata SDMVSTRA --where AGE<6, 13.7821724671844, 417, -2.67353790755351",
        "--cluster SDMVSTRA, 23.0577021700826, 13, -4.80285872996",
        "--cluster SDMVPSU --survey-strata SDMVSTRA --strata SEX, 24.1730760628126, 14, -4.04323571512317"
    })
    void partsOfADesignAndTrends(String flags, double statistic, double df, double trend) {
        Run run = Run.of(FILES, WEIGHT, flags, "--test wilcoxon,trend");
        close(run.number("tests.0.statistic"), statistic);
        assertThat(run.number("tests.0.df_denominator")).isEqualTo(df);
        close(run.number("tests.1.z"), trend);
    }

    @Test
    void oneSidedTestsAreHalfOfTheTwoSided() {
        double both = Run.of(FILES, DESIGN, "--groups 1,3").number("tests.0.p_value");
        close(Run.of(FILES, DESIGN, "--groups 1,3 --alternative greater").number("tests.0.p_value"), both / 2);
        close(Run.of(FILES, DESIGN, "--groups 1,3 --alternative less").number("tests.0.p_value"), 1 - both / 2);
    }

    @Test
    void summariesAreWeighted() {
        Run run = Run.of(FILES, DESIGN, "--cuts 1,2,3.5");
        // svymean(~score, deff = "replace"), and svyciprop(method = "xlogit", df = 15).
        close(run.number("groups.0.mean_rank"), 0.57479153668084);
        close(run.number("groups.0.design_effect"), 5.41435234403241);
        close(run.number("groups.0.weighted_total"), 5081090.42);
        close(run.number("groups.0.shares.3.share"), 0.135558132815121);
        close(run.number("groups.0.shares.3.interval.0"), 0.0824087628797911);
        close(run.number("groups.0.shares.3.interval.1"), 0.214955945823478);
        // In R, the weighted quartiles are 0.62, 1.06 and 1.71. A cut is at the nearer end of that value's share.
        Run quartiles = Run.of(FILES, DESIGN, "--cuts quantiles:4");
        assertThat(quartiles.number("cuts.0")).isIn(0.62, 0.63);
        assertThat(quartiles.number("cuts.1")).isIn(1.06, 1.07);
        assertThat(quartiles.number("cuts.2")).isIn(1.71, 1.72);
    }

    /** From R, with each cluster's influence found by changing its weights a little and estimating again. */
    @Test
    void intervalsAllowForAllThatIsEstimated() {
        Run run = Run.of(FILES, DESIGN, "--strata SEX --pairs all");
        close(run.number("groups.0.mean_rank_interval.0"), 0.544610980819373);
        close(run.number("groups.0.mean_rank_interval.1"), 0.610765719627975);
        close(run.number("pairs.1.superiority"), 0.622537648342626);
        close(run.number("pairs.1.superiority_interval.0"), 0.569179664683393);
        close(run.number("pairs.1.superiority_interval.1"), 0.673082828258146);
    }

    /** The survey's records as text, with the value and the cluster that a function makes of each row. */
    private Path recoded(Function<List<String>, String> valueAndCluster) throws IOException {
        Path saved = folder.resolve("saved");
        Run.of(FILES.replace("compare", "count"), DESIGN, "--by SEQN,SEX --output", saved)
                .succeeded();
        return file(
                "recoded.csv",
                "g,h,w,v,c|"
                        + Files.readAllLines(saved.resolve(SavedClusters.CELLS)).stream()
                                .skip(1)
                                .map(line -> List.of(line.split(",")))
                                .map(row ->
                                        String.join(",", row.get(3), row.get(6), row.get(8), valueAndCluster.apply(row))
                                                + "|")
                                .collect(Collectors.joining()));
    }

    /** From R, with Turnbull's estimate by EM and the influences by finite differences. The pair is fitted on its own. */
    @Test
    void intervalsThatOverlap() throws IOException {
        Path file = recoded(row -> {
            int band = Math.min(3, (int) Double.parseDouble(row.get(4)));
            boolean low = row.get(3).equals("1") && row.get(1).equals("1") && band < 2;
            return (low
                            ? "<2"
                            : row.get(3).equals("3") && band > 1
                                    ? ">=2"
                                    : List.of("<1", "\"[1,2)\"", "\"[2,3)\"", ">=3")
                                            .get(band))
                    + "," + row.get(7);
        });
        Run run = compare(file, "--survey-weight w --cluster c --survey-strata h --pairs all");
        close(run.number("tests.0.statistic"), 24.793497548827);
        close(run.number("pairs.1.z"), 4.78193143466326);
    }

    /** With options(survey.lonely.psu = "adjust"). */
    @Test
    void aLonelyCluster() throws IOException {
        Path file = recoded(row -> row.get(4) + "," + (row.get(6).equals("101") ? "1" : row.get(7)));
        compare(file, "--survey-weight w --cluster c --survey-strata h").refused("'101'", "--lonely-cluster adjust");
        Run run = compare(file, "--survey-weight w --cluster c --survey-strata h --lonely-cluster adjust");
        close(run.number("tests.0.statistic"), 28.4541340168338);
        close(run.number("tests.0.p_value"), 0.000738503094527414);
    }

    @ParameterizedTest
    @CsvSource({
        "--test pearson, no design-based form",
        "--test jonckheere, no design-based form",
        "--p exact, cannot be permuted",
        "--resamples 99, cannot be permuted",
        "--p tail, cannot be permuted",
        "--covariance permutation, cannot be permuted",
        "--pairs all --adjust max-t, cannot be permuted"
    })
    void methodsThatWouldIgnoreTheDesignRefuse(String flags, String message) {
        Run.of(FILES, DESIGN, flags).refused(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spread --value LEAD --groups 1,2",
                "paired --value LEAD,AGE",
                "hazards --value LEAD",
                "compare --wide"
            })
    void commandsThatWouldIgnoreTheDesignRefuse(String command) {
        Run.of(command, "jobs/data/survey-people.xpt --group HOUSING", WEIGHT).refused("no design-based form");
    }

    @Test
    void testsThatTheClustersCannotSupportAreUndefined() throws IOException {
        Path file = file("few.csv", "g,v,c,d|a,1,1,1|a,2,1,2|b,3,2,1|b,4,2,2|c,2,3,1|c,5,4,2|");
        assertThat(compare(file, "--cluster c").text("reason")).contains("no variance");
        assertThat(compare(file, "--cluster d").text("reason")).contains("1 degrees of freedom", "needs 2");
        assertThat(compare(file, "--cluster c --pairs all").text("pairs.0.p_value"))
                .isEqualTo("null");
    }

    @Test
    void thinDesignsAndIgnoredOnesWarn() throws IOException {
        assertThat(Run.of(FILES, DESIGN).err()).doesNotContain("warning");
        assertThat(Run.of(FILES, DESIGN, "--where SDMVSTRA<104").err()).contains("only 3 degrees", "very few clusters");
        assertThat(Run.of(FILES, "--p asymptotic --by SEX").err())
                .containsOnlyOnce("NHANES")
                .contains(DESIGN);
        assertThat(Run.of(FILES, WEIGHT).err()).contains("add --cluster SDMVPSU --survey-strata SDMVSTRA.");
        String rows = IntStream.range(0, 200)
                .mapToObj(i -> i % 2 + "," + i % 7 + "," + (i == 0 ? 100 : 1) + ",1,1|")
                .collect(Collectors.joining());
        assertThat(compare(file("heavy.csv", "g,v,w,x,y|" + rows), "--survey-weight w")
                        .err())
                .contains("weights dominate in some groups: '0'.");
        assertThat(compare(file("brfss.csv", "g,v,X_LLCPWT,x,y|" + rows)).err())
                .contains("BRFSS", "--survey-weight X_LLCPWT");
        assertThat(compare(file("dhs.csv", "g,v,v005,v021,v022|" + rows)).err()).contains("DHS", "--cluster v021");
        assertThat(compare(file("other.csv", "g,v,v005,x,y|" + rows)).err()).doesNotContain("DHS");
    }

    @Test
    void suppressionGoesByRecordsAndHidesTheirNumber() {
        assertThat(Run.of(FILES, DESIGN, "--cuts 1,2 --suppress-below 5").number("design.df"))
                .isEqualTo(15);
        Run clustered = Run.of(FILES, DESIGN, "--suppress-below 5");
        assertThat(clustered.out()).doesNotContain("weighted_total", "design_effect", "clusters");
        Run alone = Run.of(FILES, WEIGHT, "--suppress-below 5 --pairs all");
        assertThat(alone.out()).doesNotContain("1531", "1532").doesNotContainPattern("df_denominator.: \\d");
        assertThat(List.of(alone.number("tests.0.statistic"), alone.number("pairs.1.z")))
                .containsExactly(36.0, 6.0);
    }

    /** A group without a record in the rare level shows no variance, so that R's survey too finds a difference in a third of null samples. */
    @Test
    void aGroupWithTooFewRecordsThatDifferWarns() throws IOException {
        Path rare = file(
                "rare.csv",
                IntStream.range(0, 2_040)
                        .mapToObj(i -> (i < 40 ? "a," : "b,") + (i % 41 == 40 ? 1 : 0) + "," + i % 40)
                        .collect(Collectors.joining("|", "g,v,c|", "")));
        assertThat(compare(rare, "--cluster c").text("warnings"))
                .contains("too few records that differ from their others: 'a'.");
        assertThat(Run.of(FILES, DESIGN).text("warnings")).doesNotContain("too few");
    }

    @Test
    void clustersOfOneRecordDoNotGiveAwayTheirNumber() {
        assertThat(Run.of(FILES, "--cluster SEQN --suppress-below 5 --pairs all")
                        .succeeded()
                        .out())
                .doesNotContainPattern("df_denominator.: \\d");
    }
}
