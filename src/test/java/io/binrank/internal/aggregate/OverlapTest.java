package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.api.Binrank;
import io.binrank.api.CountSpec;
import io.binrank.api.SqlFunctions;
import io.binrank.inference.RankTest;
import io.binrank.internal.math.Vectors;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Overlapping intervals from input to output. Expected tables are counted from the rows beside them. */
class OverlapTest extends InFolder {
    private static final String LABELS = "g,v|a,<1|a,<3.3|a,2.1|a,4|a,1.5|b,<3.3|b,<1|b,5|b,9|b,>65|b,7|b,2.1";
    private static final String BANDS =
            "g,v,n|A,<5,900|A,5-9,80|A,10+,20|B,<3.5,800|B,3.5-4.9,90|B,5-9,105|B,10+,35|C,<3.5,700|C,3.5-9.9,150|C,10+,12";

    @Test
    void labelsQualifiersAndEndsGiveOneResult() throws IOException {
        Run labels = compare(file("a.csv", LABELS));
        assertThat(labels.text("levels")).isEqualTo("['<1','<3.3','1.5','2.1','4','5','7','9','>65']");
        assertThat(labels.text("covariance_method")).isEqualTo("expected");
        assertThat(labels.err()).contains("'<1' and '<3.3' overlap");
        Path qualified = file(
                "b.csv",
                "g,v,q|a,1,<|a,3.3,TRUE|a,2.1,|a,4,=|a,1.5,0|b,<3.3,U|b,1,nd|b,5,no|b,9,FALSE|b,65,>|b,7,|b,2.1,");
        assertThat(compare(qualified, "--qualifier q").out()).isEqualTo(labels.out());
        Path ends = file(
                "c.csv",
                "g,v,w|a,,1|a,-Inf,3.3|a,2.1,2.1|a,4,4|a,1.5,1.5|b,NA,3.3|b,,1|b,5,5|b,9,9|b,65,Inf|b,7,7|b,2.1,2.1|b,,");
        Run between = Run.of("compare --group g --lower v --upper w --p asymptotic --json", ends);
        assertThat(between.at("tests")).isEqualTo(labels.at("tests"));
        assertThat(between.text("/rows.excluded")).isEqualTo("{'missing value':1}");
        assertThat(compare(qualified, "--qualifier q --cuts 4,8").text("counts"))
                .isEqualTo("[[4,1,0],[3,2,2]]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a,5,3 # --lower v --upper w # lower end is above", "a,<5,7 # --lower v --upper w # not a number",
                        "a,5,R # --value v --qualifier w # is no --qualifier",
                "a,>5,< # --value v --qualifier w # no interval", "a,,> # --value v --qualifier w # no interval",
                        "a,5,< # --value v --qualifier w --cuts 3 # across a cut"
            })
    void faultsHaveTheirLine(String row, String flags, String cause) throws IOException {
        Run.of("compare --group g", flags, file("t.csv", "g,v,w|b,1,1|" + row)).refused("line 3", cause);
    }

    @Test
    void aNonDetectWithoutAValueIsKept() throws IOException {
        assertThat(compare(file("t.csv", "g,v,q|a,,ND|a,2,|b,3,|b,,"), "--qualifier q")
                        .text("counts"))
                .isEqualTo("[[1,1,0],[0,0,1]]");
    }

    @Test
    void bandsRunUpToTheNextAndAddUpAcrossFilesAndSavedCounts() throws IOException {
        Run records = compare(file("t.csv", BANDS), "--count n");
        // The statistics of this table, by a separate reference program.
        assertThat(compare(folder.resolve("t.csv"), "--count n --covariance robust")
                        .number("tests.0.statistic"))
                .isCloseTo(7.016769, within(1e-5));
        assertThat(compare(folder.resolve("t.csv"), "--count n --covariance permutation")
                        .number("tests.0.statistic"))
                .isCloseTo(7.228674, within(1e-5));
        assertThat(records.text("groups.2.distribution.1.level")).isEqualTo("[3.5, 10)");
        assertThat(records.number("groups.0.intervals.0.share")).isEqualTo(0.9);

        file("wide/a.csv", "g,<5,5-9,10+|A,900,80,20");
        file("wide/b.csv", "g,<3.5,3.5-4.9,5-9,10+|B,800,90,105,35");
        file("wide/c.csv", "g,<3.5,3.5-9.9,10-19,10+|C,700,150,0,12");
        assertThat(Run.of("compare --wide --p asymptotic --json", folder.resolve("wide"))
                        .at("tests"))
                .isEqualTo(records.at("tests"));
        for (String site : List.of("a", "b", "c")) {
            Run.of("count --wide", folder.resolve("wide/" + site + ".csv"), "--output", folder.resolve("sites/" + site))
                    .succeeded();
        }
        Run.of("count", folder.resolve("sites"), "--output", folder.resolve("all"))
                .succeeded();
        assertThat(Run.of("compare --p asymptotic --json", folder.resolve("all"))
                        .at("tests"))
                .isEqualTo(records.at("tests"));
    }

    @Test
    void endsAreSavedWithTheirClosure() throws IOException {
        Path rows = file("t.csv", "g,lo,hi|a,0,2|a,2,4|a,1,1e30|b,2,2|b,-1.5,3|b,4,|b,,0");
        String flags = "--group g --lower lo --upper hi --closed right";
        Run.of("count", flags, rows, "--output", folder.resolve("saved")).succeeded();
        assertThat(Run.of("compare --json", folder.resolve("saved")).out())
                .isEqualTo(Run.of("compare --json", flags, rows).succeeded().out());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "compare --test pearson",
                "compare --test jonckheere",
                "compare --test custom --level-scores 1,2,3,4,5,6,7,8,9",
                "compare --cuts quantiles:3",
                "spread",
                "hazards"
            })
    void whatNeedsACommonOrderSuggestsCutsThatGiveOne(String command) throws IOException {
        Path rows = file("t.csv", LABELS);
        Run run = Run.of(command, "--group g --value v", rows);
        run.refused("common order", "--cuts 3.3");
        compare(rows, run.err().replaceFirst("(?s).*(--cuts [\\d.,]*\\d).*", "$1"), "--test pearson")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,<5|a,<5|b,1|b,2|b,3", "a,<5|b,<3|b,<1", "a,1-9|b,5-12"})
    void intervalsMayLeaveNothingToCompare(String rows) throws IOException {
        for (String covariance : List.of("robust", "permutation")) {
            Run run = compare(file("t.csv", "g,v|" + rows), "--covariance", covariance);
            assertThat(run.text("status")).isEqualTo("undefined");
            assertThat(run.text("reason")).contains("nothing to compare");
        }
    }

    @Test
    void aGroupThatSaysNothingTakesNoDegreeOfFreedom() throws IOException {
        Run run = compare(file("t.csv", "g,v,n|a,<9,500|b,1,3|b,2,5|c,2,4|c,3,6"), "--count n");
        assertThat(run.number("tests.0.df")).isOne();
    }

    @Test
    void theTrendIsAContrastOfTheSumsAndAPairIsTheTestOfItsTwoGroups() throws IOException {
        Run run = compare(file("t.csv", BANDS), "--count n --test wilcoxon,trend --pairs all");
        double[] u =
                Vectors.of(3, k -> run.number("tests.0.details.t." + k) - run.number("tests.0.details.expected." + k));
        ToDoubleFunction<double[]> z = x -> Vectors.dot(x, u)
                / Math.sqrt(Vectors.sum(
                        9, i -> x[i / 3] * x[i % 3] * run.number("tests.0.details.covariance." + i / 3 + "." + i % 3)));
        assertThat(run.number("tests.1.z")).isCloseTo(z.applyAsDouble(new double[] {1, 2, 3}), within(1e-9));
        assertThat(run.number("pairs.1.z"))
                .isCloseTo(
                        compare(folder.resolve("t.csv"), "--count n --groups A,C --alternative greater")
                                .number("tests.0.z"),
                        within(1e-9));
        assertThat(run.at("pairs.1.superiority").isJsonNull()).isTrue();
    }

    @Tag("slow")
    @Test
    void maxTOfOnePairIsItsExactPValueAndSparkGivesTheSameBytes() throws IOException {
        String flags = "compare --group g --value v --json --pairs all --adjust max-t --covariance robust "
                + file("t.csv", LABELS);
        Run run = Run.of(flags);
        assertThat(run.text("tests.0.p_method")).isEqualTo("exact");
        assertThat(run.number("pairs.0.p_adjusted")).isCloseTo(run.number("tests.0.p_value"), within(0.005));
        SparkSession spark = LocalSpark.session().newSession();
        Dataset<?> rows =
                spark.read().option("header", true).csv(folder.resolve("t.csv").toString());
        assertThat(Binrank.run(
                                rows,
                                "compare --group g --value v --pairs all --adjust max-t --covariance robust".split(" "))
                        .json())
                .isEqualTo(run.out());
        Run usual = Run.of(flags.replace("--covariance robust", ""));
        assertThat(usual.number("pairs.0.p_adjusted")).isEqualTo(usual.number("tests.0.p_value"));

        SqlFunctions.register(spark);
        rows.createOrReplaceTempView("t");
        assertThat(spark.sql("SELECT binrank_test(g, v).statistic FROM t")
                        .first()
                        .getDouble(0))
                .isEqualTo(usual.number("tests.0.statistic"));
        double plain =
                compare(folder.resolve("t.csv"), "--covariance permutation").number("tests.0.statistic");
        assertThat(spark.sql("SELECT binrank_test(g, v, 'wilcoxon permutation').statistic FROM t")
                        .first()
                        .getDouble(0))
                .isEqualTo(plain);
        CountTable table = Binrank.count(rows, CountSpec.group("g").value("v"))
                .tables()
                .get(0)
                .strata()
                .get(List.of());
        assertThat(RankTest.of(Scores.WILCOXON).test(table).statistic()).isEqualTo(usual.number("tests.0.statistic"));
    }

    @Test
    void theOutputSaysWhatEachGroupHadAndSuppressionWithholdsIt() throws IOException {
        Path rows = file("t.csv", BANDS);
        assertThat(Run.of("compare --group g --value v --count n", rows).out())
                .contains("<5: 90.0%; 5-9: 8.0%; 10+: 2.0%", "W = 7.454", "expected covariance, which");
        Run hidden = Run.of(
                "compare --group g --value v --count n --suppress-below 15", rows, "--output", folder.resolve("out"));
        assertThat(hidden.succeeded().out()
                        + hidden.err()
                        + Files.readString(folder.resolve("out/result.json"))
                        + Files.readString(folder.resolve("out/report.html")))
                .contains("W = about 7.5,")
                .doesNotContain("90.0%", "exact_share", "3.5-4.9", "<3.5");
    }

    @Tag("slow")
    @Test
    void tooManyIntervalsAreRefusedAndManyCellsAreNot() throws IOException {
        String ends = IntStream.rangeClosed(0, 200_000)
                .mapToObj(i -> i % 2 + "," + i + "," + (i + 2))
                .collect(Collectors.joining("|"));
        Run.of("compare --group g --lower v --upper w", file("a.csv", "g,v,w|" + ends))
                .refused("200,000 distinct intervals");
        String values =
                IntStream.range(0, 210_000).mapToObj(i -> i % 3 + "," + i / 3).collect(Collectors.joining("|"));
        assertThat(compare(file("b.csv", "g,v|0,<50|" + values)).text("covariance_method"))
                .isEqualTo("expected");
    }

    /** A and B are one distribution under two limits, so their z is 0 by construction. All of D's values are under its limit. */
    @Test
    void aThirdGroupDoesNotTellAPairApart() throws IOException {
        Path rows = file("t.csv", "g,v,n|A,1,300|A,2,200|A,4,100|B,<3,500|B,4,100|C,1,10|C,2,500|C,4,300|D,<5,600");
        Run run = compare(rows, "--count n --pairs all");
        assertThat(run.number("pairs.0.z")).isCloseTo(0, within(1e-6));
        assertThat(run.at("pairs.2.p_value").isJsonNull()).isTrue();
        assertThat(run.err()).contains("their intervals leave nothing to compare");
        compare(rows, "--count n --pairs all --adjust max-t").refused("--adjust holm");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a,0-5|a,5-10|b,6|b,11|b,1 # a,[0;5)|a,[5;10]|b,6|b,11|b,1",
                "a,0-1|a,1-2|a,2-3|a,3-4|b,0-2|b,2-4|b,2-4 # a,[0;1)|a,[1;2)|a,[2;3)|a,[3;4]|b,[0;2)|b,[2;4]|b,[2;4]",
                "a,0-4|a,5-9|b,4.5|b,9.5|b,1 # a,[0;5)|a,[5;10)|b,4.5|b,9.5|b,1",
                "a,0-4|a,5-9|b,4-8|b,4.5|b,1 # a,[0;5)|a,[5;10)|b,[4;8]|b,4.5|b,1",
                "a,0-5|a,>5|b,5.5|b,6|b,5|b,1 # a,[0;5]|a,>5|b,5.5|b,6|b,5|b,1"
            })
    void aBandFollowsItsOwnSeries(String bands, String brackets) throws IOException {
        assertThat(compare(file("a.csv", "g,v|" + bands)).succeeded().at("tests"))
                .isEqualTo(compare(file("b.csv", "g,v|" + brackets)).at("tests"));
    }

    @Test
    void theSuggestedCutsKeepTheMostLevels() throws IOException {
        compare(file("t.csv", "g,v|a,<=1|a,2|a,4|a,>4|b,<=2|b,4|b,8|b,>8"), "--test pearson")
                .refused("--cuts 2,4", "--closed right");
    }
}
