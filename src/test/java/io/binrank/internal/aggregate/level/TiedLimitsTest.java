package io.binrank.internal.aggregate.level;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TiedLimitsTest extends InFolder {
    private static final String ENDS = "--group g --lower lo --upper hi --count n";
    private static final String TEST = "compare --test savage --p asymptotic --json";
    private static final String TIE = "also an exact value";

    /** Half of those at risk have the event each year in both groups, so the logrank statistic is 0. Only A loses any before the end. */
    private static final String YEARS =
            "g,lo,hi,n,w|A,1,1,400,1|A,1,,240,1|A,2,2,80,1|A,2,,40,1|A,3,3,20,1|A,3,,20,1|B,1,1,400,1|B,2,2,200,1|B,3,3,100,1|B,3,,100,1";

    @Test
    void censoredTimesNeedTheirClosedEnd() throws IOException {
        Path years = file("years.csv", YEARS);
        for (String flags : List.of("", "--survey-weight w", "--by w", "--strata w")) {
            Run.of(TEST, years, ENDS, flags).refused(TIE, "--closed right", "--closed left");
        }
        Run.of("count", years, ENDS, "--output", folder.resolve("saved")).refused("--closed right");
        Run right = Run.of(TEST, years, ENDS, "--closed right");
        assertThat(right.number("tests.0.p_value")).isGreaterThan(0.99);
        assertThat(right.out()
                        + Run.of(TEST, years, ENDS, "--closed left").succeeded().out())
                .doesNotContain(TIE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--survey-weight w"})
    void aTieThatOnlyTheSumOfSavedCountsShowsIsFound(String design) throws IOException {
        Path events = file("events.csv", "g,lo,hi,n,w|A,1,1,4,1|B,1,1,4,1|B,2,2,4,1");
        Path losses = file("losses.csv", "g,lo,hi,n,w|A,1,,4,1|B,3,,4,1");
        assertThat(Run.of(TEST, events, losses, ENDS, design).succeeded().out()).contains(TIE);
        for (String closed : List.of("--closed left", "")) {
            for (Path part : List.of(events, losses)) {
                Run.of(
                                "count --overwrite",
                                part,
                                ENDS,
                                design,
                                closed,
                                "--output",
                                folder.resolve("saved").resolve(part.getFileName()))
                        .succeeded();
            }
            Run.of("count --overwrite", folder.resolve("saved"), "--output", folder.resolve("sum"))
                    .succeeded();
            assertThat(Run.of(TEST, folder.resolve("sum")).succeeded().out().contains(TIE))
                    .isEqualTo(closed.isEmpty());
        }
        // Release 0.2.0 did not have this key.
        Path manifest = folder.resolve("saved/losses.csv/_binrank.json");
        Files.writeString(manifest, Files.readString(manifest).replace("limits_in_doubt", "unknown"));
        manifest = folder.resolve("saved/events.csv/_binrank.json");
        Files.writeString(manifest, Files.readString(manifest).replace("limits_in_doubt", "unknown"));
        assertThat(Run.of(TEST, folder.resolve("saved")).succeeded().out()).contains("Count again with --closed right");
    }

    @Test
    void laboratoryLimitsAreInDoubtOnlyIfTheyHoldAnExactValue() throws IOException {
        Path results = file("lab.csv", "g,lo,hi,n|A,,3.3,5|A,3.3,3.3,2|B,,5,4|B,4,4,3|B,65,,1|A,70,70,1");
        assertThat(Run.of(TEST, results, ENDS).succeeded().out()).doesNotContain(TIE);
        assertThat(Run.of(TEST, results, ENDS, "--closed right").succeeded().out())
                .contains("blank lower end stop at 3.3");
        assertThat(compare(file("labels.csv", "g,v|A,>=1|A,1|B,>=2|B,2|A,>=3|B,3"))
                        .succeeded()
                        .out())
                .doesNotContain(TIE);
    }
}
