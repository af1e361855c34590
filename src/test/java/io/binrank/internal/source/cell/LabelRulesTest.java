package io.binrank.internal.source.cell;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected bounds are read off the labels, and expected tables are counted from the rows beside them. */
class LabelRulesTest extends InFolder {
    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "$10,000 to $14,999 # [10000, 14999]",
                "Less than $10,000 # <10000",
                "$15,000 to less than $25,000 # [15000, 25000)",
                "$10-20k # [10000, 20000]",
                "$500-1k # [500, 1000]",
                "$7.5K-$10K # [7500, 10000]",
                "$1 million or more # >=1000000",
                "$ 5,000 # 5000",
                "18 and 19 years # [18, 19]",
                "1:40 # 40",
                "1:1,280 # 1280",
                "<1:10 # <10",
                "≥1:1280 # >=1280",
                "1:10-1:40 # [10, 40]",
                "ND<10 # <10",
                "ND (<0.5) # <0.5",
                "5-10 m # [5, 10]"
            })
    void labelsHaveTheirBounds(String label, String bounds) {
        assertThat(IntervalLabel.parse(label, NumberStyle.PRESUMED_POINT)
                        .orElseThrow()
                        .interval())
                .hasToString(bounds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"18 and 21 years", "2:15", "1:05", "5k", "ND 5"})
    void theseAreNoIntervals(String label) {
        assertThat(IntervalLabel.parse(label, NumberStyle.PRESUMED_POINT)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "a,9 months|a,1|b,2 ## '9 months'",
                "a,11 months|b,1-4|b,20+ # --cuts 20 # '11 months'",
                "a,1:40|b,80 ## '1:40'",
                "a,6 months|b,2+ years ## different units",
                "a,ND|b,low # --levels low,high # in its place in the order"
            })
    void whatWouldBeMisrankedIsRefusedWithoutAdviceToDropIt(String rows, String flags, String cause)
            throws IOException {
        Run run = compare(file("t.csv", "g,v|" + rows), flags == null ? "" : flags);
        run.refused(cause);
        assertThat(run.err()).doesNotContain("--missing", "--on-bad");
    }

    @Test
    void nonDetectsRankBelowEveryNumberAndAreSaved() throws IOException {
        Path rows = file("t.csv", "g,v|a,ND|a,<LOD|a,0|b,not detected|b,-1|b,10+ years");
        Run run = compare(rows);
        assertThat(run.text("counts")).isEqualTo("[[2,0,1,0],[1,1,0,1]]");
        assertThat(run.text("warnings")).contains("below every number");
        assertThat(compare(rows, "--cuts 0").text("counts")).isEqualTo("[[2,1],[2,1]]");
        Run.of("count --group g --value v", rows, "--output", folder.resolve("saved"))
                .succeeded();
        assertThat(compare(folder.resolve("saved")).text("counts")).isEqualTo(run.text("counts"));
    }

    @Test
    void titresKeepTheirNames() throws IOException {
        assertThat(compare(file("t.csv", "g,v|a,1:160|a,<1:10|b,1:20|b,1:10")).text("levels"))
                .isEqualTo("['<1:10','1:10','1:20','1:160']");
    }

    @Test
    void labelsNeedAnOrderOnlyWithinAnAnalysis() throws IOException {
        Path rows = file("t.csv", "drug,g,v|x,a,<=4|x,b,8|x,b,>16|y,a,<=0.5|y,a,2|y,b,>2");
        Run run = compare(rows, "--by drug");
        assertThat(run.text("levels")).isEqualTo("['<=4','8','>16']");
        assertThat(run.text("/analyses.1.levels")).isEqualTo("['<=0.5','2','>2']");
        assertThat(compare(rows, "--strata drug").text("overlap")).isEqualTo("true");
        Run.of("count --group g --value v --by drug", rows, "--output", folder.resolve("saved"))
                .succeeded();
        assertThat(Run.of("compare --json", folder.resolve("saved")).text("/analyses.1.counts"))
                .isEqualTo("[[1,1,0],[0,0,1]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--cuts 5"})
    void aCodeMayBeMissingInOneColumn(String cuts) throws IOException {
        Path rows = file("t.csv", "g,v,age|1,3,9|1,4,8|2,9,8|2,7,8|9.0,1,8|2,-1,8");
        Run own = compare(rows, "--missing G=9,-1", cuts, "--where age>0");
        assertThat(own.number("n")).isEqualTo(4);
        assertThat(own.text("warnings")).doesNotContain("code");
        assertThat(compare(rows, "--missing 9", cuts, "--where age>0").text("warnings"))
                .contains("'age', 'g', 'v'");
        assertThat(compare(rows, "--missing gg=9", cuts).text("warnings")).contains("names none of the columns");
    }

    @Test
    void aCodeOfOneColumnIsKeptInAnotherOfADataFrame() {
        Dataset<Row> rows = LocalSpark.session().sql("SELECT * FROM VALUES (1, 3), (1, 4), (2, 9), (9, 1) AS t(g, v)");
        String[] flags = {"compare", "--group", "g", "--value", "v", "--cuts", "5", "--missing", "g=9"};
        assertThat(Binrank.run(rows, flags).json()).contains("\"used\": 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"East.", "Ｅａｓｔ", "EAST*", "Eást"})
    void nearDuplicatesAreWarnedOf(String label) {
        assertThat(Labels.warningsAbout("g", List.of("East", label))).hasSize(1);
        assertThat(Labels.warningsAbout("g", List.of("A+", "A-", "1-2", "12", "<5", ">5", "か", "が")))
                .isEmpty();
    }
}
