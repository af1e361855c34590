package io.binrank.internal.source.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each table has the counts 40, 10, 3 and 25, 20, 9, under another kind of heading. */
class WideHeadingTest extends InFolder {
    private Run wide(String rows, String flags) throws IOException {
        return Run.of("compare --wide --p asymptotic --json", file("t.csv", rows), flags == null ? "" : flags);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "area,<5,5-9,10+,|East,40,10,3,53|West,25,20,9,54 #",
                "area,<5,5-9,10+|East,40,10,3,53|West,25,20,9,54 #",
                "area,no,maybe,yes,|East,40,10,3,53|West,25,20,9,54 # --levels no,maybe,yes",
                "area,Lead,,,Total|,<5,5-9,10+,|East,40,10,3,53|West,25,20,9,54 # --group area",
                "area,Grade,,,Total|,10,20,50,|East,40,10,3,53|West,25,20,9,54 #",
                "area,<5,,5-9,,10+,|,n,%,n,%,n,%|East,40,75.5,10,18.9,3,5.7|West,25,46.3,20,37,9,16.7 #",
                "area,no,,maybe,,yes,|,n,%,n,%,n,%|East,40,75,10,19,3,6|West,25,46,20,37,9,17 # --levels no,maybe,yes",
                ",,,,|,area,<5,5-9,10+|,East,40,10,3|,West,25,20,9|,,,,|,Source: the county,,, #",
                "band,<5,5-9,10+|area,,,|East,40,10,3|West,25,20,9 # --group area",
                "\"<5\" \"5-9\" \"10+\"|\"East\" 40 10 3|\"West\" 25 20 9 #",
                "no;maybe;yes|East;40;10;3|West;25;20;9 # --levels no,maybe,yes",
                "no,maybe,yes,|East,40,10,3|West,25,20,9 # --levels no,maybe,yes",
                "0;5;20|East;40;10;3|West;25;20;9 #",
                "dose,10,20,30|East,40,10,3|West,25,20,9 #",
                ",0,5,20|East,40,10,3|West,25,20,9 #",
                "Nurses,10,20,30|East,40,10,3|West,25,20,9 # --levels 10,20,30",
                "area,<5,5-9,10+|All races,65,30,12|East,40,10,3|West,25,20,9 #"
            })
    void theHeadingIsFoundFromTheShape(String rows, String flags) throws IOException {
        Run run = wide(rows, flags);
        assertThat(run.text("counts")).isEqualTo("[[40,10,3],[25,20,9]]");
        assertThat(run.text("groups.0.name")).isEqualTo("East");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "North,10,20,30|East,40,10,3|West,25,20,9 ## may be its header or a group's counts",
                "Table 1|North,7,2,30|East,40,10,3|West,25,20,9 ## may be its header",
                "area,no,maybe,yes,|North,1,2,3,6|East,40,10,3,53|West,25,20,9,54 ## 'no', 'maybe', 'yes'",
                "no;maybe;yes|North;1;2;3|East;40;10;3|West;25;20;9 ## 'no', 'maybe', 'yes'",
                "<5,5-9,10+|40,10,3|25,20,9 ## no column of groups",
                "<5,5-9,10+,|40,10,3,53|25,20,9,54 ## no column of groups",
                "no,maybe,yes|40,10,3|25,20,9 # --levels no,maybe,yes # no column of groups",
                "area,<5,5-9,10+,|East,40,10,3,50|West,25,20,9,54 ## not the sum",
                "area,<5,5-9,ten up|East,40,10,3|West,25,20,9 ## `, 'ten up' cannot be read`",
                "area,<5,9-May,10+|East,40,10,3|West,25,20,9 ## Excel makes one",
                "area,<5,5-9,10+|All races,70,30,12|East,40,10,3|West,25,20,9 ## add up to 65"
            })
    void twoReadingsAreRefused(String rows, String flags, String cause) throws IOException {
        wide(rows, flags).refused(cause);
    }

    @Test
    void recordsThatRWroteWithRowNumbersAreRead() throws IOException {
        assertThat(compare(file("t.txt", "\"g\" \"v\"|\"1\" \"a\" 5|\"2\" \"b\" 3|"))
                        .text("counts"))
                .isEqualTo("[[0,1],[1,0]]");
        compare(file("t.csv", "g,v|1,5,5|2,3,5|")).refused("3 fields");
    }
}
