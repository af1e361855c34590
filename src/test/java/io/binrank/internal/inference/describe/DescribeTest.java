package io.binrank.internal.inference.describe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimates of {@code describe}, and the tests of {@code compare} on merged tables, against R on one set of records. */
class DescribeTest extends InFolder {
    private static final String DESIGN = "--survey-weight w --cluster c --survey-strata h --population size";
    private static final String REPLICATES = "--survey-weight w --replicate-weights r* --replicate-method sdr";

    private Path records;

    /** In R, d has these columns and hi = v >= 8. The column x has v under the limits 2 and 6. */
    @BeforeEach
    void write() throws IOException {
        StringBuilder rows = new StringBuilder("g,y,s,v,x,w,c,h,size,r1,r2,r3,r4,r5,r6,r7,r8|");
        for (int i = 0; i < 240; i++) {
            double value = (1 + i * 37 % 101 + 9 * (i % 3)) / 10.0;
            int limit = i % 2 == 0 ? 2 : 6;
            int weight = 1 + i * 13 % 7;
            rows.append("abc".charAt(i % 3) + "," + (2020 + i / 3 % 2) + ","
                    + List.of("20-39", "40-59", "60+").get(i * 7 / 11 % 3) + "," + value + ","
                    + (value < limit ? "<" + limit : value) + "," + weight + "," + i / 5 % 4 + "," + i / 20 % 6 + ","
                    + (5 + 3 * (i / 20 % 6)));
            for (int r = 1; r <= 8; r++) {
                rows.append(',').append(weight * (((i + 1) * (i / 4 + r) + r * r) % 7) / 3.0);
            }
            rows.append('|');
        }
        records = file("records.csv", rows.toString());
    }

    private Run describe(Object... flags) {
        return Run.of("describe --json", records, Run.words(flags));
    }

    /** Checks the figures of a row, by their keys. An interval has two. */
    private static void has(JsonObject row, String keys, double... expected) {
        double[] found = Stream.of(keys.split(" "))
                .map(row::get)
                .flatMap(node -> node.isJsonArray() ? node.getAsJsonArray().asList().stream() : Stream.of(node))
                .mapToDouble(node -> node.isJsonNull() ? -1 : node.getAsDouble())
                .toArray();
        assertThat(found).as(row.toString()).containsExactly(expected, within(2e-8));
    }

    @Test
    void independentRecords() {
        Run run = describe("--group g --value v --threshold 8 --percentiles 90");
        // R: quantile(a, .9, type = 2); sort(a)[c(qbinom(.025, 80, .9), qbinom(.975, 80, .9) + 1)]
        has(run.estimate(0, "percentile", "a", 90), "value interval", 9.05, 8.4, 9.9);
        // R: t.test(a); t.test(log(a)); prop.test(17, 80, correct = FALSE); binom.test(17, 80)
        has(run.estimate(0, "mean", "a", null), "value interval", 5.13375, 4.484498850548, 5.783001149452);
        has(
                run.estimate(0, "geometric_mean", "a", null),
                "value interval",
                3.927303776486,
                3.220656422467,
                4.788997312847);
        has(run.estimate(0, "share", "a", 8), "count n interval", 17, 80, 0.137123867177, 0.314221557306);
        has(
                describe("--group g --value v --threshold 8 --share-interval korn-graubard")
                        .estimate(0, "share", "a", 8),
                "interval",
                0.1289364950976,
                0.3182858085597);
    }

    /** The totals over years are those of R on all years, so their variances allow for clusters that the years share. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void aFiniteDesign(int total) {
        Run run = describe(
                "--group g --value v --threshold 8 --share-interval korn-graubard --strata s --standard us-2000",
                DESIGN,
                total > 0 ? "--by y" : "");
        // R: A <- subset(svydesign(~c, strata = ~h, weights = ~w, fpc = ~size, nest = TRUE), g == "a"); svymean,
        // svytotal, svyciprop(method = "beta")
        has(
                run.estimate(total, "mean", "a", null),
                "value se interval",
                5.148101265823,
                0.3749903669642,
                4.36027573899,
                5.935926792656);
        has(run.estimate(total, "records", "a", null), "value se n", 316, 18.69000187545, 80);
        has(run.estimate(total, "share", "a", 8), "value interval", 0.2088607594937, 0.1073162518941, 0.3463673193121);
        // R: svycontrast(svyby(~hi, ~s, A, svymean, covmat = TRUE), prop.table(c(77670, 72816, 45364))), with the
        // NCHS's figures for adults
        has(run.estimate(total, "standardized_share", "a", 8), "value se", 0.2075809778497, 0.05375398333817);
        has(
                compare(records, "--threshold 8 --share-interval korn-graubard", DESIGN)
                        .estimate(0, "share", "a", 8),
                "interval",
                0.1073162518941,
                0.3463673193121);
    }

    @Test
    void aLonelyClusterOfATotalIsCentredOnTheMeanOfAll() throws IOException {
        // Closed form: the clusters weigh 1 and 3 in one stratum, and 8 alone. Their mean is 4, so the variance is 4 +
        // 16.
        Path three = file("three.csv", "v,w,h|1,1,x|2,3,x|3,8,y");
        has(
                Run.of("describe --json --value v --survey-weight w --survey-strata h --lonely-cluster adjust", three)
                        .estimate(0, "records", null, null),
                "se",
                Math.sqrt(20));
    }

    @Test
    void replicateWeights() {
        // R: rd <- svrepdesign(type = "other", scale = 4 / 8, mse = TRUE); svymean(~log(v) + hi, subset(rd, g == "a"))
        Run run = describe("--group g --by y --value v --threshold 8", REPLICATES);
        has(run.estimate(2, "geometric_mean", "a", null), "se", Math.exp(1.390820079713) * 0.1597229380764);
        has(run.estimate(2, "share", "a", 8), "se", 0.02661000781476);
        Run compared = compare(records, "--threshold 8 --pairs rest", REPLICATES);
        has(compared.estimate(0, "share", "a", 8), "se", 0.02661000781476);
        // R: withReplicates of the coefficients of lm(weighted midranks ~ g), and of lm(hi ~ I(g == "c"))
        assertThat(compared.number("tests.0.statistic")).isCloseTo(7.53299075323, within(1e-7));
        assertThat(compared.number("pairs.2.threshold_tests.0.z")).isCloseTo(1.797306584781, within(1e-7));
        assertThat(compared.text("tests.0.variance_method") + compared.text("tests.0.df_denominator"))
                .isEqualTo("replicate6");
    }

    @Test
    void replicatesAreChecked() {
        describe("--value v --survey-weight w --replicate-weights r*").refused("--replicate-method");
        describe("--value v --survey-weight w --replicate-weights r1 --replicate-method brr")
                .refused("2 to");
        describe("--value v --survey-weight w --replicate-weights * --replicate-method brr")
                .refused("one numbered series");
        describe("--value v --survey-weight size --replicate-weights r* --replicate-method brr")
                .refused("not replicates");
        describe("--value v --cluster c", REPLICATES).refused("whole design");
        describe("--value v --survey-weight w --survey-strata h --population size")
                .refused("were drawn");
        describe("--value v --survey-weight w --cluster c --population size").refused("one number");
    }

    @Test
    void unusedWeightsAreNamed() throws IOException {
        assertThat(compare(file(
                                "acs.csv",
                                "g,v,PWGTP"
                                        + IntStream.rangeClosed(1, 80)
                                                .mapToObj(r -> ",PWGTP" + r)
                                                .collect(Collectors.joining())
                                        + "|a,1" + ",1".repeat(81) + "|b,2" + ",1".repeat(81)))
                        .err())
                .contains("--replicate-weights 'PWGTP*'");
        Path nhanes = file("nhanes.csv", "SEQN,v,WTMEC2YR,WTSH2YR|1,1,5,9|2,2,6,8");
        assertThat(Run.of("describe --value v --survey-weight WTMEC2YR", nhanes).err())
                .contains("subsample weight 'WTSH2YR'");
        assertThat(Run.of("describe --value v --survey-weight WTSH2YR", nhanes).err())
                .doesNotContain("subsample");
    }

    @Test
    void limits() {
        Run run = describe("--value x --threshold 3.95 --percentiles 5");
        // R: survreg(Surv(x, detected, type = "left") ~ 1, dist = "lognormal"), with Bessel's correction; survfit on
        // reversed values
        has(
                run.estimate(0, "geometric_mean", null, null),
                "value se",
                5.410859140062,
                5.410859140062 * 0.03820047333509 * Math.sqrt(240.0 / 239));
        has(run.estimate(0, "share", null, 3.95), "value se count", 0.6961021505376, 0.03649742560466, -1);
        has(run.estimate(0, "percentile", null, 5), "value bounds", -1, -1, 2);
        assertThat(Run.of("describe --value x --percentiles 5", records).out())
                .contains(" <2 ")
                .doesNotContain("in a band");
        // R: svysurvreg on the same
        has(
                describe("--value x", DESIGN).estimate(0, "geometric_mean", null, null),
                "value se",
                5.470207701248,
                5.470207701248 * 0.02392316398036);
    }

    /** One record stands for a third of the standard, so the share could be a third lower. */
    @Test
    void aStratumOfOneRecordWidensAStandardisedShare() throws IOException {
        JsonObject row = Run.of(
                        "describe --json --value v --count n --threshold 5 --strata s --standard",
                        file("even.csv", "s,population|a,1|b,1|c,1"),
                        file("one.csv", "s,v,n|a,1,285|a,9,15|b,1,285|b,9,15|c,9,1"))
                .estimate(0, "standardized_share", null, 5);
        assertThat(row.getAsJsonArray("interval").get(0).getAsDouble()).isLessThan(0.1);
        assertThat(row.get("flags").toString()).contains("unreliable");
    }

    @Test
    void aLinesIntervalDoesNotDependOnTheLayout() {
        // The weight 7 is in few clusters.
        String flags = "--value v --where w=7 --cluster c --survey-strata h";
        assertThat(describe(flags, "--group g").estimate(0, "mean", "a", null).get("interval"))
                .isEqualTo(describe(flags, "--by g")
                        .estimate(0, "mean", null, null)
                        .get("interval"));
    }

    /** SciPy's beta.ppf gives the exact intervals: 0 of 71 reaches 0.0506, and 0 of 72 only 0.0499; 10 of 100 is 0.127 wide, and 9 of 100 is 0.122. */
    @ParameterizedTest
    @CsvSource({
        "0, 71, true",
        "0, 72, false",
        "10, 100, false",
        "9, 100, true",
        "29, 29, true",
        "20, 40, true",
        "25, 50, false"
    })
    void theRuleOfReliability(int count, int n, boolean unreliable) throws IOException {
        Run run = Run.of(
                "describe --json --value v --count n --threshold 1",
                file("share.csv", "v,n|1," + count + "|0," + (n - count)));
        assertThat(run.estimate(0, "share", null, 1).get("flags").toString().contains("unreliable"))
                .isEqualTo(unreliable);
    }

    @Test
    void standardsAreChecked() throws IOException {
        String flags = "--group g --value v --threshold 8 --strata s --standard";
        assertThat(describe(flags, file("more.csv", "s,population|20-39,1|40-59,1|60+,1|0-19,1"))
                        .estimate(0, "standardized_share", "a", 8)
                        .get("reason")
                        .getAsString())
                .contains("'0-19'");
        describe(flags, file("less.csv", "s,population|20-39,1|40-59,1")).refused("'60+'");
        describe(flags, "us-2000 --where s<>'40-59'").refused("gap");
        describe("--value v --threshold 8 --strata g --standard us-2000").refused("bands of age");
    }

    @Test
    void theShippedStandardIsTheBuiltInOne() throws IOException {
        Path shipped = Path.of("jobs/data/us-2000-standard.csv");
        List<String> lines = Files.readAllLines(shipped);
        // The total of Klein and Schoenborn (2001).
        assertThat(lines.stream()
                        .skip(1)
                        .mapToInt(line -> Integer.parseInt(line.replaceFirst(".*,", "")))
                        .sum())
                .isEqualTo(274_634);
        String flags = "describe --json --value population --threshold 9000 --strata age --standard";
        assertThat(Run.of(flags, shipped, file("ages.csv", String.join("|", lines)))
                        .succeeded()
                        .out())
                .isEqualTo(Run.of(flags, "us-2000", shipped).out());
    }

    @Test
    void thresholdsAndTheRest() {
        Run run = compare(records, "--threshold 8 --strata s --pairs rest");
        // R: mantelhaen.test(table(g, hi, s)); the same of g == "c" with correct = FALSE; poisson.test(O, E)
        assertThat(run.number("threshold_tests.0.statistic")).isCloseTo(5.844215630912, within(1e-9));
        assertThat(run.number("pairs.2.threshold_tests.0.z")).isCloseTo(Math.sqrt(3.963340316205), within(1e-9));
        has(
                run.estimate(0, "observed_expected", "c", 8),
                "value interval",
                1.275707038,
                0.8667810390954,
                1.810764310347);
        // R: prop.trend.test, times 239 / 240; kruskal.test(v ~ I(g == "c"))
        Run trend = compare(records, "--threshold 8 --test trend --pairs rest");
        assertThat(trend.number("threshold_tests.0.z")).isCloseTo(Math.sqrt(5.763760150931), within(1e-9));
        assertThat(trend.number("pairs.2.z")).isCloseTo(Math.sqrt(9.792036659985), within(1e-9));
        // R: the Wald statistics of svyglm(hi ~ g) and svyglm(hi ~ I(g == "c") + s)
        assertThat(compare(records, "--threshold 8", DESIGN).number("threshold_tests.0.statistic"))
                .isCloseTo(4.566736794335, within(1e-9));
        assertThat(compare(records, "--threshold 8 --strata s --pairs rest", DESIGN)
                        .number("pairs.2.threshold_tests.0.z"))
                .isCloseTo(1.688423111235, within(1e-9));
    }

    /** A table too large for the driver is sketched. The reference is the same records as the one table of a --by, which stays on the driver. */
    @Tag("slow")
    @Test
    void manyDistinctValuesGiveTheSameEstimates() throws IOException {
        Random random = new Random(1);
        Path many = file(
                "many.csv",
                IntStream.range(0, 230_000)
                        .mapToObj(i -> i % 3 + "," + i % 2 + ",0,"
                                + (i % 50 == 0 ? "<0.001" : 0.001 + Math.exp(random.nextGaussian())))
                        .collect(Collectors.joining("|", "g,s,b,v|", "")));
        String flags = "describe --json --group g --value v --threshold 1,3 --percentiles 1,50,99.9";
        JsonArray sketched = Run.of(flags, many).at("estimates").getAsJsonArray();
        JsonArray whole = Run.of(flags, many, "--by b").at("estimates").getAsJsonArray();
        assertThat(sketched.size()).isEqualTo(whole.size()).isEqualTo(32);
        for (int i = 0; i < whole.size(); i++) {
            JsonObject row = whole.get(i).getAsJsonObject();
            if (row.get("name").getAsString().equals("geometric_mean")) {
                has(
                        sketched.get(i).getAsJsonObject(),
                        "value se",
                        row.get("value").getAsDouble(),
                        row.get("se").getAsDouble());
            } else {
                assertThat(sketched.get(i).toString().replaceAll("\"se\":[^,]*", ""))
                        .isEqualTo(row.toString().replaceAll("\"se\":[^,]*", ""));
            }
        }
    }
}
