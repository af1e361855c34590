package io.binrank.internal.source.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest extends InFolder {
    private Path json(String name, String text) throws IOException {
        return file(name, text.replace('\'', '"'));
    }

    /** Each layout holds the same 200 records, and is read in splits that cut through them. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            ignoreLeadingAndTrailingWhitespace = false,
            value = {
                "#{A}|{B}|##",
                "\ufeff#  {A}\r|  {B}\r|##",
                "#[{A},{B}]|##",
                "[#{A},{B}#,#]",
                "[|#{A},|{B}#,|#|]|",
                "#{|A|}|{|B|}|##",
                "#{A}{B}##",
                "#{A}|[|{B}|]||##"
            })
    void everyLayoutGivesAllRecords(String start, String pair, String between, String end) throws IOException {
        String records = pair.replace("A", "'g':'a','x':[{'v':9}],'v':1").replace("B", "'v':2.5,'g':'b'");
        Path path = json(
                "t.json",
                Objects.toString(start, "")
                        + String.join(Objects.toString(between, ""), Collections.nCopies(100, records))
                        + Objects.toString(end, ""));
        for (int bytes : new int[] {1 << 20, 701, 53}) {
            assertThat(compare(path, "--conf spark.sql.files.maxPartitionBytes=" + bytes)
                            .text("counts"))
                    .isEqualTo("[[100,0],[0,100]]");
        }
    }

    @Test
    void keysAreMatchedInEachRecordAndEachFile() throws IOException {
        json("in/1.json", "{'g':'a','v':1}|".repeat(1_500) + "{'G':'b',' V':2}|{'g':'b','v':NaN}");
        json("in/2.json", "{'G':'b'}|".repeat(1_500) + "{'G':'b','v':2}");
        assertThat(compare(folder + "/in").text("counts")).isEqualTo("[[1500,0],[0,2]]");
        json("in/3.json", "{'g':'b','value':2}");
        compare(folder + "/in").refused("no column 'v'", "3.json");
    }

    @Test
    void keysThatShareARecordAreDifferentColumns() throws IOException {
        assertThat(compare(json("t.json", "{'g':'a','V':7,'v':1}|{'g':'b','V':8}|{'g':'b','v':2}"))
                        .text("levels"))
                .isEqualTo("['1','2']");
    }

    @Test
    void faultsHaveTheirLines() throws IOException {
        String rows = "{'g':'a','v':1}|{'g':'b','v':2}|".repeat(600);
        String splits = "--conf spark.sql.files.maxPartitionBytes=3000";
        compare(json("t.json", rows + "{'g':'a','v':1,'v':2}"), splits).refused("line 1201", "twice");
        compare(json("t.json", "[[1, 2]]")).refused("holds no records");
        compare(json("t.json", rows + "[1]"), splits).refused("line 1201", "no record");
        compare(json("t.json", rows + "{'g':'a','v':"), splits, "--on-bad skip").refused("line 1201", "not valid JSON");
        compare(json("t.json", "[" + rows.replace("|", ",") + "{'g':'a','v':1}"))
                .refused("not valid JSON");
    }

    @Test
    void aDecimalCommaAppliesToTextAndNotToNumbers() throws IOException {
        assertThat(compare(json("t.json", "{'g':'a','v':1.234}|{'g':'b','v':'2,5'}"), "--decimal ,")
                        .text("levels"))
                .isEqualTo("['1.234','2.5']");
    }
}
