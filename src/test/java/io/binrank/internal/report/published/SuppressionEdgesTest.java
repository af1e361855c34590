package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Suppression at the edges of its rules. The expected outcomes are those of docs/output.md, "Small cells". */
class SuppressionEdgesTest extends InFolder {
    private Path table(int cell) throws IOException {
        return file("t.csv", "g,v,n|a,1,30|a,2,20|a,3," + cell + "|b,1,21|b,2,22|b,3,12");
    }

    @ParameterizedTest
    @CsvSource({"5, 0, false", "5, 1, true", "5, 4, true", "5, 5, false", "2, 1, true", "2, 2, false"})
    void aCellIsSmallFromOneRecordToOneBelowTheThreshold(int threshold, int cell, boolean withheld) throws IOException {
        Run run = compare(table(cell), "--count n --suppress-below", threshold).succeeded();
        assertThat(run.out().contains("a cell holds 1 to " + (threshold - 1) + " records"))
                .isEqualTo(withheld);
        assertThat(run.out().replaceAll("\\s", "").contains("[30,20," + cell + "]"))
                .isEqualTo(!withheld);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "1, true", "4, true", "5, false"})
    void theRowAccountingGoesWithAFewRowsThatAreLeftOut(int rows, boolean withheld) throws IOException {
        Path input = file("t.csv", "g,v|" + "a,1|a,2|b,1|b,2|".repeat(6) + "c,1|".repeat(rows));
        assertThat(compare(input, "--groups a,b --suppress-below 5")
                        .succeeded()
                        .out()
                        .contains("\"read\": " + (24 + rows)))
                .isEqualTo(!withheld);
    }
}
