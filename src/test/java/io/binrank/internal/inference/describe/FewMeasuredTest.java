package io.binrank.internal.inference.describe;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Estimates that rest on a few measured values among many limits. */
class FewMeasuredTest extends InFolder {
    /** The fit puts all 100 records of {@code <5} at 2, which they need not be near. */
    @Test
    void oneMeasuredValueDoesNotPlaceAHundredNonDetects() throws IOException {
        Run run = Run.of(
                "describe --json --value v --count n --threshold 3.5 --percentiles 50",
                file("few.csv", "v,n|<5,100|2,1|7,10"));
        assertThat(run.estimate(0, "share", null, 3.5)
                        .getAsJsonArray("interval")
                        .get(1)
                        .getAsDouble())
                .isGreaterThan(0.8);
        assertThat(run.estimate(0, "share", null, 3.5).get("flags").toString()).contains("turnbull", "unreliable");
        assertThat(run.estimate(0, "percentile", null, 50).get("interval")).hasToString("[null,5.0]");
        assertThat(run.estimate(0, "percentile", null, 50).get("flags").toString())
                .contains("few-measured");
    }

    @Test
    void aPercentileBelowALimitIsFlaggedIfItRestsOnOneRecord() throws IOException {
        Run run = Run.of(
                "describe --json --group g --value v --count n",
                file("low.csv", "g,v,n|a,<1,1|a,<10,200|a,12,5|b,<1,50|b,2,5|b,>9,20"));
        assertThat(run.estimate(0, "percentile", "a", 50).get("flags").toString())
                .contains("few-measured");
        assertThat(Stream.of(50, 95)
                        .map(at -> run.estimate(0, "percentile", "b", at).toString()))
                .noneMatch(row -> row.contains("turnbull"));
    }
}
