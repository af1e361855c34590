package io.binrank.internal.aggregate.totals;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.api.Binrank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every expected table is counted from the detail rows beside it. */
class TotalsTest extends InFolder {
    private static final String DETAIL =
            "g,v,year,n|a,1,2019,10|a,1,2020,11|a,2,2019,12|a,2,2020,13|b,1,2019,24|b,1,2020,25|b,2,2019,6|b,2,2020,7|";
    private static final String COUNTS = "[[21,25],[49,13]]";

    private Run counted(String rows, Object... flags) throws IOException {
        return compare(file("t.csv", rows), "--count n", Run.words(flags));
    }

    private static String totals(String mark) {
        return "a,1,#,21|a,2,#,25|b,1,#,49|b,2,#,13|".replace("#", mark);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total", "TOTAL", "Subtotal", "All years", "All"})
    void totalsInAnUnusedColumnAreExcluded(String mark) throws IOException {
        Run run = counted(DETAIL + totals(mark));
        assertThat(run.text("counts")).isEqualTo(COUNTS);
        assertThat(run.text("/rows.excluded")).isEqualTo("{'total row':4}");
        assertThat(run.text("warnings")).contains(mark, "year");
    }

    @Tag("slow")
    @Test
    void everyMarginOfACubeIsExcludedOnSparkToo() throws IOException {
        String cube = DETAIL + totals("Total")
                + "All races,1,Total,70|All races,2,Total,38|a,Total,2019,22|a,Total,2020,24|All races,Total,Total,108";
        assertThat(counted(cube).text("counts")).isEqualTo(COUNTS);
        Dataset<Row> rows = LocalSpark.session()
                .read()
                .option("header", true)
                .csv(file("t.csv", cube).toString());
        assertThat(Binrank.run(rows, "compare", "--group", "g", "--value", "v", "--count", "n")
                        .json())
                .contains("\"total row\": 9");
    }

    @Test
    void totalsThatDoNotAddUpAreRefusedWhateverIsSkipped() throws IOException {
        String wrong = DETAIL + totals("Total").replace("49", "50");
        counted(wrong, "--on-bad skip").refused("'Total' in column 'year'", "say 50", "add up to 49", "--where");
        assertThat(counted(wrong, List.of("--where", "year <> 'Total'")).text("counts"))
                .isEqualTo(COUNTS);
        assertThat(counted(wrong, List.of("--where", "year = 'Total'")).text("counts"))
                .isEqualTo("[[21,25],[50,13]]");
        assertThat(counted(wrong, "--by year").at("/analyses").getAsJsonArray()).hasSize(3);
    }

    @Test
    void wordsThatOnlyLookLikeTotalsStay() throws IOException {
        assertThat(counted("g,v,cause,n|ALL,1,All causes,9|ALL,2,All causes,8|AML,1,All causes,2|AML,2,All causes,3")
                        .text("counts"))
                .isEqualTo("[[9,8],[2,3]]");
        assertThat(counted("g,v,n|Total,1,9|Total,2,8|Partial,1,2|Partial,2,3", "--groups Total,Partial")
                        .text("counts"))
                .isEqualTo("[[9,8],[2,3]]");
        assertThat(counted("g,v,n|All other races,1,2|All other races,2,3|b,1,2|b,2,3")
                        .text("counts"))
                .isEqualTo("[[2,3],[2,3]]");
    }

    @Test
    void aWonderExportNeedsNoFlag() throws IOException {
        String export = String.join(
                        "|",
                        "'Notes';'g';'v';'Year';n;Crude Rate",
                        ";'F';'< 1 year';'2019';10;Unreliable",
                        ";'F';'< 1 year';'2020';11;Unreliable",
                        "'Total';'F';'< 1 year';;21;1.5",
                        ";'F';'85+ years';'2019';25;2.1",
                        "'Total';'F';'85+ years';;25;2.1",
                        "'Total';'F';;;46;3.0",
                        ";'M';'< 1 year';'2019';49;4.0",
                        "'Total';'M';'< 1 year';;49;4.0",
                        ";'M';'85+ years';'2020';13;Unreliable",
                        "'Total';'M';'85+ years';;13;Unreliable",
                        ";'M';'Not Stated';'2020';10;Not Applicable",
                        "'Total';'M';'Not Stated';;10;Not Applicable",
                        "'Total';'M';;;72;5.0",
                        "'Total';;;;118;4.1",
                        "'---'",
                        "'Dataset: made up'",
                        "'---'",
                        "Caveats:",
                        "'1. Deaths of persons with Age ''Not Stated'' are included in ''All'' counts.'")
                .replace(';', '\t')
                .replace('\'', '"');
        Run run = counted(export);
        assertThat(run.text("counts")).isEqualTo(COUNTS);
        assertThat(run.text("/rows.excluded")).isEqualTo("{'missing value':1,'total row':8}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2019-2020"})
    void anUnmarkedTotalInAnUnusedColumnIsRefused(String label) throws IOException {
        counted(DETAIL + totals(label)).refused("column 'year'", "seem to be totals");
    }

    @Test
    void aStateAboveItsCountiesIsRefusedUnlessTheGroupsAreNamed() throws IOException {
        String ohio = "area,<5,5-9,10+|Ohio,65,30,12|Adams,40,10,3|Allen,25,20,9|";
        Run.of("compare --wide", file("a.csv", ohio)).refused("'Ohio'", "--groups");
        Run.of("compare --wide", file("b.csv", ohio + "Utah,650,300,120|Cache,400,100,30|Davis,250,200,90"))
                .refused("the 2 rows below it");
        assertThat(Run.of("compare --wide --json --groups Ohio,Adams", file("a.csv", ohio))
                        .text("counts"))
                .isEqualTo("[[65,30,12],[40,10,3]]");
        counted("g,v,year,n|a,1,2019,300|a,2,2019,80|b,1,2019,400|b,2,2019,300|Ohio,1,2019,700|Ohio,2,2019,380|")
                .refused("'Ohio'");
        assertThat(Run.of("compare --wide --json", file("c.csv", "g,<5,5+|a,2,1|b,1,1|c,1,0"))
                        .number("n"))
                .isEqualTo(6);
    }

    @Test
    void totalsOfAWideTableMayBeMarkedInAColumnThatIsLeftOut() throws IOException {
        Path table = file("t.csv", "g,sex,no,yes|a,F,1,2|a,M,3,4|a,Both sexes,4,6|b,F,5,6|b,M,7,8|b,Both sexes,12,14");
        assertThat(Run.of("compare --wide --json --levels no,yes", table).text("counts"))
                .isEqualTo("[[4,6],[12,14]]");
    }

    @Test
    void summariesUnderTheDataAreNeverGroups() throws IOException {
        String data = "g,v|a,1|a,2|SD,3|SD,4|";
        assertThat(compare(file("a.csv", data + "N,4|Mean,2.5|Std. Dev.,1.3")).text("counts"))
                .isEqualTo("[[0,0,1,1],[1,1,0,0]]");
        assertThat(compare(file("b.csv", "id,g,v|1,a,1|2,b,2||Mean,a,1|Mean,b,2"))
                        .number("n"))
                .isEqualTo(2);
        assertThat(compare(file("c.csv", data)).number("n")).isEqualTo(4);
        compare(file("d.csv", "g,v|Mean,2.5|a,1|a,2|b,3|b,4")).refused("'Mean'", "--groups");
        compare(file("e.csv", data + "Total,10")).refused("'Total'");
        Run.of("compare --wide", file("f.csv", "g,<5,5+|a,10,2|b,20,5|Average,15,4"))
                .refused("'Average'");
        assertThat(Run.of("compare --wide --json", file("g.csv", "g,<5,5+|Poor,10,2|Good,20,5|Average,7,9"))
                        .number("n"))
                .isEqualTo(53);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,Total,3",
                "a,1,Suppressed",
                "a,below range,1",
                "Total,9",
                "a,neg,1",
                "a,5 U,1",
                "a,overgrown,1"
            })
    void skippingIsNotAdvisedWhereItWouldHideSomething(String row) throws IOException {
        Run run = counted("g,v,n|" + row + "|a,1,4|b,2,5");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).doesNotContain("--on-bad");
    }

    @Test
    void summariesInAnUnusedColumnAreSkippedOrRefused() throws IOException {
        String subjects = "id,l,r|1,2,5|2,4,6|3,5,9|4,7,10|";
        for (String end : List.of("Mean,4.5,7.5|SD,1.9,2.4|%CV,42,32", "Total,18,30")) {
            assertThat(Run.of("paired --json --value l,r", file("a.csv", subjects + end))
                            .number("n"))
                    .isEqualTo(4);
        }
        Run.of("paired --value l,r", file("b.csv", subjects + "Mean,4.5,7.5|Skew,0,0"))
                .refused("line 6", "summary");
        compare(file("c.csv", "g,id,v|a,1,4|a,2,6|a,Mean,5|b,3,7|b,Mean,7")).refused("line 4", "summary");
        assertThat(compare(file("d.csv", "g,kind,v|a,Mean,4|b,Mean,6")).number("n"))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Total - Year", "Both", "Persons", "Ohio total", "_T"})
    void totalsOfRoundedCountsAreRefusedUnderAgenciesOwnWords(String mark) throws IOException {
        counted(DETAIL + totals(mark).replace("49", "50")).refused(mark);
        assertThat(counted(DETAIL + totals(mark), "--strata year").text("counts"))
                .isEqualTo(COUNTS);
    }

    @Test
    void anUnmarkedTotalAmongStrataIsRefusedAndBothEyesAreData() throws IOException {
        counted(DETAIL + totals("2019-2020"), "--strata year").refused("seem to be totals");
        assertThat(counted("g,v,eye,n|a,1,Left,5|a,1,Both,9|b,2,Right,4|b,2,Both,8")
                        .number("n"))
                .isEqualTo(26);
    }

    @Test
    void aWideTablesSizesAndPercentagesAreNoCounts() throws IOException {
        Path sizes = file("a.csv", "Arm,N,None,Mild,Severe|A,70,20,20,30|B,38,22,7,9");
        Run.of("compare --wide", sizes).refused("--levels None,Mild,Severe");
        assertThat(Run.of("compare --wide --levels N,None,Mild,Severe", sizes).err())
                .contains("'N' is the sum");
        Path shares = file("b.csv", "g,kind,no,yes|a,Count,10,30|a,% within g,25,75|b,Count,5,5|b,% within g,50,50");
        Run.of("compare --wide --levels no,yes", shares).refused("'% within g'", "--where");
        assertThat(Run.of(
                                "compare --wide --json --groups Low,Median",
                                file("c.csv", "g,<5,5+|Low,1,2|High,5,1|Median,7,7"))
                        .number("n"))
                .isEqualTo(17);
    }

    @Test
    void aMisprintInATableWithBothMarginsIsNamedByItsGroup() throws IOException {
        Run.of("compare --wide", file("t.csv", "g,0-4,5+,Total|North,10,20,30|South,30,38,70|Total,40,60,100"))
                .refused("'South'", "68");
    }
}
