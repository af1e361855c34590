package io.binrank.internal.inference.survey;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The guard of a design-based test when few records differ from the rest. */
class RareValuesTest extends InFolder {
    /** By hand, 0, 6 and 6 events in 30, 300 and 300 records have a chi-square of 0.61, and p = 0.74. The first group shows no variance. */
    @Test
    void replicatesGuardTheMainTestForRareValues() throws IOException {
        String rows = IntStream.range(0, 630)
                .mapToObj(i -> (i < 30 ? "a" : i < 330 ? "b" : "c") + "," + (i >= 30 && i % 51 == 0 ? 9 : 1) + ",19"
                        + IntStream.range(0, 20)
                                .mapToObj(r -> r == i % 20 ? ",0" : ",20")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining(
                        "|",
                        "g,v,w" + IntStream.range(0, 20).mapToObj(r -> ",r" + r).collect(Collectors.joining()) + "|",
                        ""));
        assertThat(Run.of(
                                "compare --json --group g --value v --survey-weight w --replicate-weights r* --replicate-method jk1",
                                file("rare.csv", rows))
                        .number("tests.0.p_value"))
                .isGreaterThan(0.3);
    }
}
