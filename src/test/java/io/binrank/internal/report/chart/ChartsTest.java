package io.binrank.internal.report.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.permutation.NullDistribution;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChartsTest extends InFolder {
    /** Closed form: the size of the sum of four signs is 0, 2 or 4. */
    @Test
    void singleValuesFillTheGapsBetweenThemAndStayAboveZero() {
        double[] values = {0, 2, 4};
        NullDistribution law =
                Charts.widened(new NullDistribution(values, values, new double[] {6 / 16.0, 8 / 16.0, 2 / 16.0}));
        assertThat(IntStream.range(0, 3).mapToObj(i -> law.from(i) + " " + law.to(i) + " " + law.probability(i)))
                .containsExactly("0.0 1.0 0.375", "1.0 3.0 0.5", "3.0 5.0 0.125");
    }

    @Test
    void logAxesHaveRoundTicksWhereTheyBelong() {
        assertThat(Axis.ofLogs("", -0.95, 0.95).ticks())
                .containsEntry(Math.log(1.6), "1.6")
                .containsEntry(0.0, "1");
        assertThat(Axis.ofLogs("", -0.002, 0.002).ticks().values())
                .contains("0.999", "1", "1.001")
                .doesNotHaveDuplicates();
        assertThat(Axis.ofLogs("", -5000, 5000).ticks()).containsEntry(0.0, "1");
    }

    @Test
    void theFindingOfHazardsNamesAnEffectThatWasTested() throws IOException {
        Run.of(
                        "hazards jobs/data/arteries.csv --value left --factor diet --design months --hypothesis diet --output",
                        folder.resolve("out"))
                .succeeded();
        assertThat(Files.readString(folder.resolve("out/report.html")))
                .containsPattern("clearest effect is that of diet.{1,8}fat on left")
                .contains("wald-term, months");
    }
}
