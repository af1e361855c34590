package io.binrank.internal.report.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.math.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Titles, labels and headlines. Expected figures are counted from the tests' own rows. */
class LabelledReportTest extends InFolder {
    private static final String ROWS = "g,v,n,year|2,1,90,2021|2,6,10,2021|10,1,60,2021|10,6,40,2021";

    private String report(Object... arguments) throws IOException {
        Path out = Files.createTempDirectory(folder, "run").resolve("out");
        compare(Run.words(arguments), "--output", out).succeeded();
        return Files.readString(out.resolve("report.html"));
    }

    @Test
    void labelsReplaceCodesAndKeepTheirOrder() throws IOException {
        Path rows = file("t.csv", ROWS);
        Path book = file("book.csv", "Column;Code;Label|G;2.0;Zeta|g;10;Alpha|g;;Region|other;1;Unused");
        Run run = compare(rows, "--count n --codebook", book);
        assertThat(run.text("groups.0.name") + run.text("groups.1.name")).isEqualTo("ZetaAlpha");
        assertThat(compare(rows, "--count n --groups Alpha,2 --codebook", book).number("tests.0.z"))
                .isEqualTo(-run.number("tests.0.z"));
        assertThat(report(rows, "--count n --codebook", book)).contains("<h1>v by Region</h1>");
        compare(rows, "--codebook", file("twice.csv", "column,code,label|g,2,A|g,2,B"))
                .refused("has the labels", "line 3");
        compare(rows, "--codebook", file("lacking.csv", "column,code|g,2")).refused("label");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sav", "dta", "sas7bdat"})
    void variableLabelsNameTheColumns(String extension) throws IOException {
        assertThat(report("src/test/resources/datasets/titled." + extension)).contains("<h1>Blood lead by Région</h1>");
    }

    @Test
    void theReportLeadsWithWhoIsHigher() throws IOException {
        Path rows = file("t.csv", ROWS);
        assertThat(report(rows, "--count n --threshold 5"))
                .contains("at or above 5 is 40.0% in group 10 and 10.0% in group 2", "4 times the second");
        assertThat(report(rows, "--count n"))
                .contains("rank higher in group 10 (median 1) than in group 2", "65.0% of the time");
    }

    @Test
    void aTitleAndLabelsStayTextInEveryChart() throws Exception {
        Path out = folder.resolve("out");
        String flags = "--count n --threshold 5 --pairs all --svg --overwrite --title <b>&lead --codebook";
        Path book = file("book.csv", "column,code,label|g,2,<script>&");
        compare(file("t.csv", ROWS), flags, book, "--output", out).succeeded();
        compare(file("t.csv", ROWS), flags, book, "--output", out).succeeded();
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("&lt;b&gt;&amp;lead")
                .doesNotContain("<script>&");
        assertThat(javax.xml.parsers.DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(out.resolve("chart-01.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("<script>&");
        assertThat(Files.readAllLines(out.resolve("groups.csv"))).hasSize(3);
        assertThat(Files.readString(out.resolve("ratios.csv"))).contains("0.25");
        compare(file("t.csv", ROWS), "--svg").refused("--output");
    }

    @ParameterizedTest
    @CsvSource({
        "2021;1999;2003-2004, 1 2 0",
        "Q1 2021;Q4 2020;Q2 2021, 1 0 2",
        "Feb 2021;Dec 2020;Apr 2021, 1 0 2",
        "12/31/2020;1/2/2021;11/1/2020, 2 0 1",
        "1/2/2021;2/1/2021, unknown",
        "2020;north, unknown"
    })
    void timeHasOneOrderOrNone(String labels, String order) {
        assertThat(Timeline.of(List.of(labels.split(";", -1)))
                        .map(times -> Arrays.stream(Vectors.sortedIndices(times))
                                .mapToObj(Integer::toString)
                                .collect(Collectors.joining(" ")))
                        .orElse("unknown"))
                .isEqualTo(order);
    }

    @Test
    void sharesAreToldApartFromRanks() throws IOException {
        Path rows = file(
                "t.csv",
                Stream.of(2020, 2021)
                        .map(year ->
                                "|Y,A,1,10|Y,A,3,88|Y,A,6,2|Y,B,1,70|Y,B,3,10|Y,B,6,20".replace("Y", year.toString()))
                        .collect(Collectors.joining("", "y,g,v,n", "")));
        assertThat(report(rows, "--count n --by y --threshold 5").replace("&#39;", "'"))
                .contains(
                        "shown to rank highest is 'A' in 2",
                        "highest share at or above 5 is 'B' in 2",
                        "The groups differ in their share at or above 5");
    }

    @Test
    void aPooledOrderThatStrataReverseSaysSo() throws IOException {
        Path rows = file("t.csv", "s,g,v,n|1,A,1,50|1,A,6,50|1,B,1,2|1,B,6,8|2,A,1,10|2,B,1,90|2,B,6,10");
        assertThat(report(rows, "--count n --strata s --threshold 5"))
                .contains("in B, but within strata their order is reversed");
    }

    /** Most values fall a little while a few rise far, so the ranks show no trend. */
    @Test
    void theHeadlineQuotesTheThresholdsOwnTest() throws IOException {
        Path rows = file(
                "t.csv",
                "g,v,n|2020,1,100|2020,2,200|2021,1,110|2021,2,180|2021,16,10|2022,1,119|2022,2,160|2022,16,21");
        assertThat(report(rows, "--count n --test trend --threshold 16"))
                .containsPattern("(?s)The share at or above 16 rises along the groups.*No trend is shown");
    }

    @Test
    void theHeadlineNamesGroupsByTheirEvidence() throws IOException {
        Path rows = file("t.csv", "g,v,n|Tiny,1,12|Tiny,9,2|Large,1,928|Large,9,140|Plain,1,1900|Plain,9,100|Wee,1,5");
        assertThat(report(rows, "--count n --threshold 5"))
                .contains("most clearly high in Large (13.1%, 140 of 1,068 records) and most clearly low in Plain");
    }

    @Test
    void strataThatCompareNothingAreCounted() throws IOException {
        Run run = compare(file("t.csv", "g,s,v,n|a,x,1,5|b,x,2,5|a,y,1,30|b,z,2,30"), "--count n --strata s");
        assertThat(run.number("n_comparable")).isEqualTo(10);
        assertThat(run.err()).contains("Only 10 of the 70 records");
    }
}
