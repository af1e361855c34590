package io.binrank.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The input rules. Every expected table is counted from the few rows beside it. */
class InputRulesTest extends InFolder {
    private static final String CLEAN = "g,v|Åre,1.5|Åre,2|Åre,2|Brå,2|Brå,1234.5|";
    private static final String COUNTS = "[[0,1,1],[1,2,0]]";

    static Stream<Arguments> dialects() throws IOException {
        String text = CLEAN.replace('|', '\n');
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        for (String member : List.of(text.substring(0, 10), text.substring(10))) {
            try (OutputStream gzip = new GZIPOutputStream(zipped)) {
                gzip.write(utf8(member));
            }
        }
        return Stream.of(
                Arguments.of(utf8("\ufeff" + text), ""),
                Arguments.of(text.getBytes(StandardCharsets.UTF_16), "UTF-16"),
                Arguments.of(text.getBytes(StandardCharsets.UTF_16LE), "UTF-16"),
                Arguments.of(text.getBytes(Charset.forName("windows-1252")), "windows-1252"),
                Arguments.of(utf8(text.replace("Å", "A\u030a")), ""),
                Arguments.of(utf8(text.replace("\n", "\r")), ""),
                Arguments.of(utf8(text.replace("\n", "\r\n\r\n")), ""),
                Arguments.of(utf8(text.replace(",", "\t")), "separator tab"),
                Arguments.of(utf8(text.replace(",", " , ")), ""),
                Arguments.of(utf8(text.replace(",", ";").replace(".", ",").replace("1234", "1.234")), "decimal comma"),
                Arguments.of(utf8(text.replace("1234.5", "\"1,234.5\"")), ""),
                Arguments.of(utf8("sep=|\n" + text.replace(",", "|")), "separator"),
                Arguments.of(utf8("Lead survey, 2020\n\n" + text + "\nSource: the county\n"), "skipped 2 rows"),
                Arguments.of(utf8(text.replace("g,v", " G ,`V.`")), ""),
                Arguments.of(zipped.toByteArray(), ""));
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void everyDialectGivesTheCleanFilesResult(byte[] bytes, String told) throws IOException {
        Run run = compare(file("other.csv", bytes));
        assertThat(run.text("counts")).isEqualTo(COUNTS);
        assertThat(run.out()).isEqualTo(compare(file("clean.csv", CLEAN)).out());
        assertThat(run.err()).contains(told);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "a,65+|a,<5|b,15 – 24|b,5 to 9 ## ['<5','5 to 9','15 – 24','65+'] # [[1,0,0,1],[0,1,1,0]]",
                "a,under 1|b,≥70 µg/dL|b,\"[15,25)\" ## ['under 1','[15,25)','≥70 µg/dL'] # [[1,0,0],[0,1,1]]",
                "a,<5|a,5|b,7 ## ['<5','5','7'] # [[1,1,0],[0,0,1]]",
                "a,<5|a,3|b,10 # --cuts 10 # ['<10','>=10'] # [[2,0],[0,1]]",
                "a,10|b,11 # --cuts 10 --closed right # ['<=10','>10'] # [[1,0],[0,1]]",
                "a,high|a,low|b,low # --levels low,mid,high # ['low','mid','high'] # [[1,0,1],[1,0,0]]",
                "a,1|a,2|a,3|b,4|b,5|b,6 # --cuts quantiles:3 # ['<3','[3, 5)','>=5'] # [[2,1,0],[0,1,2]]",
                "a,1|a,1|a,1|b,1|b,1|b,6 # --cuts quantiles:3 # ['<6','>=6'] # [[3,0],[2,1]]",
                "a,1|a,-99.0|b,2 # --missing=-99 # ['1','2'] # [[1,0],[0,1]]",
                "10,1|9,2 ## ['1','2'] # [[0,1],[1,0]]"
            })
    void valuesBecomeOrderedLevels(String rows, String flags, String levels, String counts) throws IOException {
        Run run = compare(file("t.csv", "g,v|" + rows), flags == null ? "" : flags);
        assertThat(run.text("levels")).isEqualTo(levels);
        assertThat(run.text("counts")).isEqualTo(counts);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "g,v|a,0-10|b,5-15|b,20 # --test pearson # '0-10' and '5-15'",
                "g,v|a,low|b,high ## --levels",
                "g,v|a,<5|b,3 # --cuts 4 # across a cut",
                "g,v|a,1|b,1d|b,2 ## t.csv, line 3: '1d' in column 'v'",
                "g,v|a,1|b,2,3|b,2 ## line 3",
                "g,v|a,1|b,2|b ## truncated",
                "g,v|a,1|b,\"2 ## never closed",
                "g;v|a;1,234|b;2 ## --decimal",
                "g,w|a,1|b,2 ## Its columns are 'g', 'w'",
                "g,v|a,1 mg|b,2 kg ## different units",
                "g,v,n|a,1,-1|b,2,1 # --count n # not a count",
                "g,v,n|a,1,|b,2,1 # --count n # never taken as zero",
                "g,v,n|a,1,<5|b,2,1 # --count n # never taken as zero",
                "g,v,n|a,1,1.5|b,2,1 # --count n # Survey weights",
                "g,v,n|a,1,9e14|b,2,9e14 # --count n # 10^15"
            })
    void whatCannotBeReadIsRefused(String rows, String flags, String message) throws IOException {
        compare(file("t.csv", rows), flags == null ? "" : flags).refused(message);
    }

    @Test
    void everyRowIsUsedOrExcludedForAReason() throws IOException {
        Run run = compare(file("t.csv", "g,v|a,1|NA,2|a,NA|a,.|a,|,3|a,x|a,1,1|A,4"), "--on-bad skip");
        assertThat(run.text("/rows"))
                .isEqualTo(
                        "{'read':9,'used':3,'excluded':{'malformed row':1,'missing group':1,'missing value':3,'unreadable value':1}}");
        assertThat(run.err()).contains("--missing NA", "differ only in case");
    }

    @Test
    void filesAreMatchedByColumnNameAndCountedOnce() throws IOException {
        Path first = file("in/1.csv", "g,v|1,2|1,3");
        file("in/2.csv", "v,g|3,2");
        assertThat(compare(folder.resolve("in")).text("counts")).isEqualTo("[[1,1],[0,1]]");
        assertThat(compare(folder + "/in/*.csv").text("counts")).isEqualTo("[[1,1],[0,1]]");
        compare(folder.resolve("in"), first).refused("twice");
    }

    @Test
    void totalsOfAWideTableAreCheckedAndDropped() throws IOException {
        Run run = Run.of("compare --wide --json", file("a.csv", "g,<5,5+,Total|b,9.0,1,10|a,2,3,5|Total,11,4,15"));
        assertThat(run.text("counts")).isEqualTo("[[9,1],[2,3]]");
        assertThat(run.err()).contains("is a total");
        Run.of("compare --wide", file("b.csv", "g,<5,5+|b,9,1|a,2,3|Total,12,4"))
                .refused("add up to 11");
        Run.of("compare --wide", file("c.csv", "g,<5,5+|b,9,*|a,2,3")).refused("never taken as zero");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "g,low,mid,high|a,1,5,9",
                "Survey||,low,mid,high|a,1,5,9",
                "g,none,1-5,many|a,<5,7,9",
                "g,0 14,15 24,25+|a,1,5,9"
            })
    void aRowOfCountsIsNeverTakenForTheHeader(String top) throws IOException {
        Run.of("compare --wide", file("t.csv", top + "|b,4,5,6|c,7,8,2")).refused("--levels");
    }

    @Test
    void aWideTableMayHaveTitlesNumberedLevelsAndAnEmptyColumn() throws IOException {
        Run run = Run.of("compare --wide --json", file("a.csv", "Survey, 2020|,Grade,,,|g,1,2,3,|a,1,5,9,|b,4,5,6,"));
        assertThat(run.text("counts")).isEqualTo("[[1,5,9],[4,5,6]]");
        Run.of("compare --wide", file("b.csv", "g,1,2,|a,1,5,|b,4,5,6")).refused("Column 4", "no name");
    }

    @Test
    void limitsAreRefusedByName() throws IOException {
        String groups =
                IntStream.rangeClosed(0, 2000).mapToObj(k -> k + "," + k % 2).collect(Collectors.joining("|"));
        compare(file("groups.csv", "g,v|" + groups)).refused("2,000 groups");
        compare(file("line.csv", "g,v|a,1|b,2|b," + "9".repeat(20 << 20))).refused("1 MB a field");
    }

    @Test
    void aTruncatedArchiveIsRefused() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(zipped)) {
            gzip.write(utf8("g,v\n" + "a,1\nb,2\n".repeat(100_000)));
        }
        compare(file("t.csv.gz", Arrays.copyOf(zipped.toByteArray(), zipped.size() - 40)))
                .refused("t.csv.gz", "runcated");
    }
}
