package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Spellings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values as laboratories and agencies write them. The expected readings are those of the manual's tables. */
class LaboratoryValuesTest extends InFolder {
    @ParameterizedTest
    @EnumSource
    void everyKindHasSpellings(Spellings kind) {
        assertThat(kind.matches("")).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Aged 4 years and under # <=4",
                "Aged 5 to 9 years # [5, 9]",
                "AGE 90+ # >=90",
                "From 5 to 9 years # [5, 9]",
                "15 years old or more # >=15",
                "under 5 years of age # <5",
                "between 5 and 9 # [5, 9]",
                "Y_LT15 # <15",
                "y15-39 # [15, 39]",
                "Y_GE85 # >=85",
                "Y7 # 7",
                "[0-4] # [0, 4]",
                "[5-10[ # [5, 10)",
                "YEARS85PLUS # >=85",
                "=     0.5 # 0.5",
                "==2 # 2",
                "<=    0.25 # <=0.25",
                "TNTC (>200) # >200",
                "ND<0.5 # <0.5"
            })
    void labelsAreRead(String label, String interval) {
        assertThat(IntervalLabel.parse(label, NumberStyle.POINT).orElseThrow().interval())
                .hasToString(interval);
    }

    @ParameterizedTest
    @ValueSource(strings = {"from 65", "agency 5", "=1+1", "Y2020", "ND>5", "TNTC<5", "aged"})
    void otherTextsAreNoLabels(String text) {
        assertThat(IntervalLabel.parse(text, NumberStyle.POINT)).isEmpty();
    }

    @Test
    void everyColumnHasItsCodesNamed() throws IOException {
        List<String> columns = IntStream.range(0, 12).mapToObj(c -> "q" + c).toList();
        Path codes = file(
                "codes.csv",
                "column,code,label"
                        + columns.stream()
                                .map(c -> "|" + c + ",8,Refused|" + c + ",9,IAP")
                                .collect(Collectors.joining()));
        String names = String.join(",", columns);
        Path answers =
                file("t.csv", "g," + names + "|a" + ",1".repeat(12) + "|a" + ",8".repeat(12) + "|b" + ",9".repeat(12));
        String said = Run.of("compare --group g --value", names, answers, "--codebook", codes)
                .succeeded()
                .err();
        columns.forEach(c -> assertThat(said).contains(c + "=8", c + "=9"));
    }

    @Test
    void oneGroupIsNotUnevenlyMissing() throws IOException {
        assertThat(Run.of("paired --value v,w --count n", file("t.csv", "v,w,n|1,2,30|3,2,20|,2,40"))
                        .succeeded()
                        .err())
                .doesNotContain("is missing in");
    }

    @Test
    void tooNumerousIsHighest() throws IOException {
        Path plates = file("t.csv", "g,v,n|a,<1,6|a,12,5|a,80,2|a,TNTC,1|b,<1,1|b,12,3|b,80,4|b,tntc,6");
        Run run = compare(plates, "--count n");
        // SciPy's kruskal, with TNTC as the highest of four levels.
        assertThat(run.number("tests.0.statistic")).isCloseTo(7.9785, within(1e-4));
        assertThat(run.err()).contains("above every number");
        assertThat(compare(plates, "--count n --cuts 100").text("counts")).isEqualTo("[[13,1],[8,6]]");
        assertThat(compare(file("u.csv", "g,v|a,5|a,>200|b,300|b,TNTC")).text("levels"))
                .isEqualTo("['5','>200','300','TNTC']");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,1+,2+,3+", "0,1,2+,3+", "<5,<10,<20,>=20", "0,10+,20+,50+"})
    void gradesNeedLevels(String levels) throws IOException {
        Path grades = file("t.csv", "g,v|a," + levels.replace(",", "|b,") + "|a," + levels.replace(",", "|a,"));
        compare(grades).refused("--levels '" + levels + "'");
        assertThat(compare(grades, "--levels", levels).text("levels"))
                .isEqualTo("['" + levels.replace(",", "','") + "']");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "0,1,1+,2,3 # true",
                "0-64,65+,75+ # true",
                "3,5,12+,15+ # false",
                "1,1+,2+,9,14 # false",
                "<1,<2,<3.3,7.2 # false",
                "<1,<2,<3.3 # false",
                "<5,>=5,<10,>=10 # false",
                "0-79,80-84,80+,85+ # false",
                "<=0.5,1,>1,>2 # false"
            })
    void otherOpenEndsAreIntervals(String values, boolean doubtful) throws IOException {
        Run run = compare(file("t.csv", "g,v|a," + values.replace(",", "|b,"))).succeeded();
        assertThat(run.out().contains("open-ends-may-be-grades")).isEqualTo(doubtful);
    }

    @ParameterizedTest
    @CsvSource({
        "Inapplicable,true",
        "Valid skip,true",
        "IAP,true",
        "Prefer not to say,true",
        "Skipped meals,false",
        "Declined a lot,false"
    })
    void labelsOfNoAnswerWarn(String label, boolean warns) throws IOException {
        Path codes = file("codes.csv", "column,code,label|v,0," + label + "|v,1,Poor|v,2,Fair");
        assertThat(compare(file("t.csv", "g,v|a,0|a,1|b,2"), "--codebook", codes)
                        .out()
                        .contains("code-may-mean-missing"))
                .isEqualTo(warns);
    }

    @ParameterizedTest
    @CsvSource({
        "999999999,v=999999999",
        "9998 9999,'v=9998,v=9999'",
        "-9 -9,v=-9",
        "-9 -8 -2 -1,'v=-9,v=-8,v=-2,v=-1'",
        "-2 -1 -1,''",
        "99 99,v=99",
        "99,''",
        "70 99 99,''",
        "5000,''",
        "-6 -9 -9,''"
    })
    void outlyingCodesWarnWithOrWithoutCuts(String values, String advice) throws IOException {
        Path records = file("t.csv", "g,v|a,1|a,12|b,30|b," + values.replace(" ", "|b,"));
        for (String flags : List.of("", "--cuts 10")) {
            String said = compare(records, flags).succeeded().err();
            assertThat(said.contains(advice.isEmpty() ? "--missing" : "--missing '" + advice + "'"))
                    .as(said)
                    .isEqualTo(!advice.isEmpty());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--cuts 2,100"})
    void underSuppressionAnOutlyingCodeIsOnlyOnStandardError(String flags) throws IOException {
        Path records = file("t.csv", "g,v,n|a,1,20|a,2,30|b,1,25|b,3,10|b,99999998,1");
        Path out = folder.resolve("out");
        Run run = compare(records, flags, "--count n --suppress-below 11 --output", out)
                .succeeded();
        assertThat(run.err()).contains("v=99999998");
        assertThat(run.out()).doesNotContain("99999998");
        for (String name : List.of("report.html", "run.json", "result.json")) {
            assertThat(Files.readString(out.resolve(name))).as(name).doesNotContain("99999998");
        }
    }

    @Test
    void unevenlyMissingValuesWarn() throws IOException {
        String present = "g,v,n|a,1,30|a,2,30|b,1,50|b,2,45|b,,5|";
        assertThat(compare(file("a.csv", present + "a,,40"), "--count n").err())
                .contains("40% of the records of group 'a', and in 5%");
        assertThat(compare(file("b.csv", present + "c,NA,40"), "--count n").err())
                .contains("100% of the records of group 'c'");
        assertThat(compare(file("c.csv", present + "a,,8|c,,2"), "--count n").err())
                .doesNotContain("is missing in");
    }

    @Test
    void dataAreNeverAdvisedAway() throws IOException {
        assertThat(compare(file("a.csv", "g,v|a,1|b,5 bis 9")).err())
                .contains("--levels")
                .doesNotContain("--missing", "--on-bad");
        assertThat(compare(file("b.csv", "g,v|a,1|b,overgrown")).err())
                .contains(">200")
                .doesNotContain("ND", "--missing");
        assertThat(compare(file("c.csv", "g,v|a,low|b,Very good"), "--levels low,high")
                        .err())
                .contains("Add it")
                .doesNotContain("--missing", "--on-bad");
        compare(file("d.csv", "g,v|a,low|b,Refused"), "--levels low,high").refused("--missing");
    }

    @Test
    void onlyDatesAmongBandsAreBlamedOnExcel() throws IOException {
        compare(file("a.csv", "g,v|a,0-4|b,2026-05-09")).refused("Excel");
        Run declared = compare(file("b.csv", "g,v|a,2026-05-08|b,2026-05-09"), "--date-format v=yyyy-MM-dd");
        assertThat(declared.err()).contains("is a date").doesNotContain("Excel");
        LocalSpark.session();
        Run typed = compare(List.of("--sql", "SELECT 'a' AS g, DATE '2026-05-09' AS v"));
        assertThat(typed.err()).contains("is a date").doesNotContain("Excel");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "compare --group g --value v",
                "compare --group g --value v --groups a,b",
                "compare --group g --value v --cluster w",
                "paired --group g --value v,w",
                "hazards --group g --value v"
            })
    void theReasonsAreGivenIfEveryRowIsExcluded(String command) throws IOException {
        Run.of(command, file("t.csv", "g,v,w|a,,1|b,,2|,3,1"))
                .refused("Every row", "2 for 'missing value'", "1 for 'missing group'");
    }
}
