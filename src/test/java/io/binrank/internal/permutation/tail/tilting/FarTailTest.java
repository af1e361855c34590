package io.binrank.internal.permutation.tail.tilting;

import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Examples;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Vectors;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FarTailTest {
    private static final RankTest TAIL = RankTest.of(Scores.WILCOXON).with(PValue.tail());

    /** Four times the relative error of 2%, in logarithms to base 10. */
    private static final double LEEWAY = 0.035;

    /** The first two from a visit of every table in C. The others are the most extreme tables, counted by hand. */
    @Tag("study")
    @ParameterizedTest
    @CsvSource({
        "500 30 5 / 300 25 8 / 3 4 8, -11.981318",
        "34 12 3 1 / 8 17 15 10 / 1 4 13 32, -21.596618",
        // 2 / C(60, 30)
        "30 0 / 0 30, -16.771824",
        // 3! (20!)^3 / 60!
        "20 0 0 / 0 20 0 / 0 0 20, -25.983649",
        // 2 / C(20, 10)
        "1 1 1 1 1 1 1 1 1 1 0 0 0 0 0 0 0 0 0 0 / 0 0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1 1 1, -4.965577"
    })
    void knownTails(String rows, double log10) {
        TestResult result = TAIL.test(table(rows));
        assertThat(result.log10P()).isCloseTo(log10, within(LEEWAY));
        assertThat(result.significance().sampling().relativeError()).isLessThanOrEqualTo(0.02);
        assertThat(result.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1000 0 / 999 1",
                "5 5 / 5 5",
                "9 6 3 2 / 5 6 5 4 / 2 5 6 7",
                "100000 3 / 100000 40",
                "1 0 / 0 1",
                "3000 1000 / 2600 1400"
            })
    void tiedAndOrdinaryTablesAgreeWithTheExactValue(String rows) {
        assertThat(TAIL.test(table(rows)).log10P())
                .isCloseTo(TAIL.with(PValue.exact()).test(table(rows)).log10P(), within(LEEWAY));
    }

    /** The exact method, which convolves the ranks, is the reference. With ties and without, these levels are tilted in blocks. */
    @ParameterizedTest
    @CsvSource({"150, 150, 1, 0.8, TWO_SIDED", "40, 300, 1, 1.3, TWO_SIDED", "200, 200, 2, 0.6, LESS"})
    void manyLevelsAgreeWithTheExactValue(int first, int second, int tied, double shift, Alternative side) {
        Random random = new Random(first);
        double[] values = IntStream.range(0, first + second)
                .mapToDouble(i -> random.nextGaussian() + (i < first ? 0 : shift))
                .toArray();
        int[] order = Vectors.sortedIndices(values);
        long[][] counts = new long[2][order.length / tied];
        IntStream.range(0, order.length).forEach(rank -> counts[order[rank] < first ? 0 : 1][rank / tied]++);
        CountTable table = CountTable.of(counts);
        double exact = TAIL.with(side).with(PValue.exact()).test(table).log10P();
        assertThat(exact).isLessThan(-6);
        assertThat(TAIL.with(side).test(table).log10P()).isCloseTo(exact, within(LEEWAY));
    }

    @ParameterizedTest
    @ValueSource(strings = {"GREATER", "LESS"})
    void oneSided(Alternative side) {
        RankTest test = TAIL.with(side);
        assertThat(test.test(table("2 5 30 / 60 20 9")).log10P())
                .isCloseTo(
                        test.with(PValue.exact())
                                .test(table("2 5 30 / 60 20 9"))
                                .log10P(),
                        within(LEEWAY));
    }

    @Test
    void withTrillionsOfRecordsTheTailIsChiSquare() {
        TestResult result =
                TAIL.test(table("200004000000 300000000000 499996000000 / 200000000000 300000000000 500000000000"
                        + " / 199996000000 300000000000 500004000000 / 200000000000 300000000000 500000000000"));
        assertThat(result.log10P())
                .isLessThan(-40)
                .isCloseTo(result.observed().asymptoticP().log10(), within(LEEWAY));
    }

    @Test
    void tooFewDrawsAreNotTrusted() {
        TestResult result = TAIL.with(PValue.tail(55)).test(Examples.BLOOD_LEAD);
        assertThat(result.resamples()).isEqualTo(55);
        assertThat(result.warnings()).singleElement().asString().contains("Do not trust");
    }

    @Test
    void oneSeedGivesOneResultOnAnyWorkers() {
        assertThat(TAIL.on(Workers.threads(3)).test(Examples.BLOOD_LEAD))
                .usingRecursiveComparison()
                .isEqualTo(TAIL.test(Examples.BLOOD_LEAD));
    }

    /** The mean ratio of two densities, under the lower one, is 1 only if the sampler and both constants are right. */
    @ParameterizedTest
    @CsvSource({"1, 0.7, 1.5", "2, 0, 2", "3, 30, 45", "4, 1e6, 1.3e6", "19, 70, 90", "49, 500, 580"})
    void capsAreDrawnWithTheirDensities(int dimensions, double loose, double tight) {
        VonMisesFisher drawn = new VonMisesFisher(Vectors.axis(dimensions, 0), loose);
        VonMisesFisher other = new VonMisesFisher(drawn.centre(), tight);
        UniformRandomProvider random = RandomStreams.forBlock(1, 0);
        assertThat(Stream.generate(() -> drawn.draw(random))
                        .limit(100_000)
                        .mapToDouble(v -> Math.exp(other.logDensity(v) - drawn.logDensity(v)))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.015));
    }
}
