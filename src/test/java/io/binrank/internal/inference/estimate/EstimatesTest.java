package io.binrank.internal.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.api.CompareSpec;
import io.binrank.api.ComparisonResult;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.inference.Simulation;
import io.binrank.score.Scores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Quartiles, shares, ratios and shifts. Expected values are from R 4.2 unless a comment names another source. */
class EstimatesTest extends InFolder {
    private Path records() throws IOException {
        return file(
                "records.csv",
                IntStream.range(0, 45)
                        .mapToObj(i -> "abc".charAt(i % 3) + "," + (i * i % 7 + i % 3) + "," + i % 2 + ","
                                + (i * 17 % 45 + 6.25 * (i % 3)))
                        .collect(Collectors.joining("|", "g,v,s,u|", "")));
    }

    private static void holds(Run run, String estimate, String interval, double... expected) {
        assertThat(new double[] {run.number(estimate), run.number(interval + ".0"), run.number(interval + ".1")})
                .containsExactly(expected, within(1e-9));
    }

    /** {@code prop.test(correct = FALSE)}, and the formulas of Greenland and Robins. */
    @Test
    void sharesAndTheirRatios() throws IOException {
        Run run = compare(records(), "--threshold 3 --pairs all --strata s");
        holds(
                run,
                "groups.0.thresholds.0.share",
                "groups.0.thresholds.0.interval",
                4 / 15.0,
                0.108974533257,
                0.519504340560);
        holds(run, "pairs.0.thresholds.0.ratio", "pairs.0.thresholds.0.interval", 0.5, 0.191411538731, 1.306086360612);
    }

    /** {@code svycontrast} of the Mantel-Haenszel ratio's logarithm, and Woodruff's interval on all weighted differences. */
    @Test
    void theyFollowASurveyDesign() {
        String flags =
                "compare jobs/data/survey-people.xpt jobs/data/survey-lead.xpt --join SEQN --group HOUSING --value LEAD --json"
                        + " --survey-weight WTMEC2YR --cluster SDMVPSU --survey-strata SDMVSTRA --pairs all --threshold 3.5";
        holds(
                Run.of(flags, "--strata SEX"),
                "pairs.1.thresholds.0.ratio",
                "pairs.1.thresholds.0.interval",
                5.36073831946,
                3.44317313686,
                8.34623011607);
        holds(Run.of(flags), "pairs.1.shift", "pairs.1.shift_interval", 0.35, 0.17, 0.55);
        assertThat(Run.of(flags).text("groups.0.quartiles")).isEqualTo("[0.74,1.32,2.37]");
    }

    /** Counted by eye: of a's ten records, three surely reach 3.5, and two more may. */
    @Test
    void aThresholdInsideABandGivesBounds() throws IOException {
        Run run = compare(
                file("bands.csv", "g,v,n|a,<2,5|a,2-4.9,2|a,5+,3|b,<2,6|b,5+,4"),
                "--count n --threshold 3.5,5 --pairs all");
        assertThat(List.of(
                        run.text("groups.0.thresholds.0.share"),
                        run.text("pairs.0.thresholds.0.ratio"),
                        run.text("pairs.0.shift")))
                .containsOnly("null");
        assertThat(run.text("groups.0.thresholds.0.bounds")).isEqualTo("[0.3,0.5]");
        assertThat(run.number("groups.1.thresholds.0.share")).isEqualTo(0.4);
        assertThat(run.number("pairs.0.thresholds.1.ratio")).isCloseTo(0.75, within(1e-15));
        assertThat(run.text("warnings")).contains("3.5 lies inside a band");
        assertThat(run.text("pairs.0.shift_reason")).contains("needs numbers");
        assertThat(compare(records(), "--cuts 3 --closed right --threshold 3").text("groups.0.thresholds.0.share"))
                .isEqualTo("null");
        compare(file("words.csv", "g,v|a,low|b,high"), "--levels low,high --threshold 1")
                .refused("numbers or intervals");
    }

    /** {@code wilcox.test(conf.int = TRUE)}, exact and then with 70 values a group; {@code quantile(type = 2)}. */
    @Test
    void shiftsAndQuartiles() throws IOException {
        Run small = Run.of("compare --group g --value u --pairs all --p asymptotic --json", records());
        holds(small, "pairs.0.shift", "pairs.0.shift_interval", -8.25, -20.25, 3.75);
        assertThat(small.text("groups.0.quartiles")).isEqualTo("[9.0,21.0,33.0]");
        Path large = file(
                "large.csv",
                IntStream.range(0, 140)
                        .mapToObj(j -> j % 2 + "," + j * 37 % 101 / (j % 2 == 0 ? 10.0 : 7.0))
                        .collect(Collectors.joining("|", "g,v|", "")));
        holds(compare(large, "--pairs all"), "pairs.0.shift", "pairs.0.shift_interval", -1.885714285714, -3.3, -0.5);
    }

    /** Brute force: all differences, and the sorted records. */
    @Test
    void theyAreThoseOfTheRecords() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            int width = 2 + random.nextInt(40);
            int[][] values = {
                random.ints(2 + random.nextInt(30), -width, width).sorted().toArray(),
                random.ints(2 + random.nextInt(30), 0, width).sorted().toArray()
            };
            int[] next = new int[2];
            ComparisonResult.Analysis found = CompareSpec.of(
                            RankTest.of(Scores.WILCOXON).with(PValue.asymptotic()))
                    .withAllPairs()
                    .test(Simulation.table(new int[] {values[0].length, values[1].length}, k -> values[k][next[k]++]));
            int[] differences = Arrays.stream(values[0])
                    .flatMap(a -> Arrays.stream(values[1]).map(b -> a - b))
                    .sorted()
                    .toArray();
            assertThat(found.pairs().get(0).shift().orElseThrow().value()).isEqualTo(quartile(differences, 2));
            assertThat(found.estimates().get(0).quartiles().orElseThrow())
                    .containsExactly(quartile(values[0], 1), quartile(values[0], 2), quartile(values[0], 3));
        }
    }

    private static double quartile(int[] sorted, int quarters) {
        return (sorted[(sorted.length * quarters - 1) / 4] + sorted[sorted.length * quarters / 4]) / 2.0;
    }

    /** Closed form: b is a less 0.1, and the differences are symmetric about that. */
    @Test
    void aShiftOfTrillionsOfRecordsIsFormedInDecimal() throws IOException {
        Run run = compare(file("t.csv", "g,v,n|a,0.3,3e12|a,1.1,2e12|b,0.2,3e12|b,1.0,2e12"), "--count n --pairs all");
        assertThat(run.text("pairs.0.shift") + run.text("pairs.0.shift_interval"))
                .isEqualTo("0.1[0.1,0.1]");
    }

    /** Closed form: with three records each, no outcome has a two-sided p-value under 0.1. */
    @Test
    void tinyGroupsHaveNoInterval() throws IOException {
        Run run = compare(file("t.csv", "g,v|a,1|a,2|a,4|b,8|b,16|b,32"), "--pairs all");
        assertThat(run.number("pairs.0.shift")).isEqualTo(-14);
        assertThat(run.text("pairs.0.shift_interval")).isEqualTo("null");
        assertThat(run.text("pairs.0.shift_reason")).contains("too few");
    }

    /** Counted by eye: wherever a's limited records lie, its upper quartile is 6. */
    @Test
    void limitsThatOverlapLeaveSomeQuartilesDetermined() throws IOException {
        Run run = compare(
                file("t.csv", "g,v,n|a,<5,60|a,6,20|a,9,20|b,<1,10|b,2,40|b,4,30|b,7,20|c,2,50|c,8,50"), "--count n");
        assertThat(IntStream.range(0, 3).mapToObj(k -> run.text("groups." + k + ".quartiles")))
                .containsExactly("[null,null,6.0]", "[2.0,3.0,4.0]", "[2.0,5.0,8.0]");
    }
}
