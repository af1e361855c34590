package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.BruteForce;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agreement with other tools. Expected values are from R 4.2 and coin 1.4 on {@link #records}, unless a comment names another source. */
class AgreementTest extends InFolder {
    private static final int ROWS_OF_COMPARE = 25;

    /** The column w has no ties. */
    private Path records() throws IOException {
        return file(
                "records.csv",
                IntStream.range(0, 45)
                        .mapToObj(i -> "%s,%d,%d,%d,%d,%d"
                                .formatted(
                                        "abc".charAt(i % 3),
                                        i * i % 7 + i % 3,
                                        i % 2,
                                        i * i % 11,
                                        i * 5 % 8,
                                        i * i * 37 % 1009))
                        .collect(Collectors.joining("|", "g,v,s,x,y,w|", "")));
    }

    /** The p-values of the page's R calls, row by row. The sampled one is from 4 million draws. */
    @Test
    void theCallsOfOtherToolsGiveTheirPValues() throws IOException {
        double[] fromR = {
            0.001866919040,
            0.00110225,
            0.0512459486082,
            0.774840301727,
            0.048769217202,
            0.048827933814,
            0.00108019168492,
            0.00103159591156,
            0.00194101617465,
            0.00249467372516,
            0.239563360239,
            0.32945759209,
            0.0991695398559,
            0.094095469593,
            0.951532484584,
            0.426510432888,
            0.000201755187,
            0.263552477283,
            0.000395027478094,
            0.279016313211,
            0.00039578481756,
            0.00107599817645,
            0.000222943887,
            0.00221721532649,
            0.002218577201,
            0.438620053133,
            0.434782387166,
            0.401717839269,
            0.408175391157,
            0.348888879449,
            0.348736660139,
            0.274298827396
        };
        List<MatchResult> rows = Pattern.compile("(?m)^.*`(--.*)` \\|$")
                .matcher(Files.readString(Path.of("docs/from-other-tools.md")))
                .results()
                .toList();
        assertThat(rows).hasSameSizeAs(fromR);
        for (int row = 0; row < fromR.length; row++) {
            String flags = rows.get(row).group(1);
            String value = rows.get(row).group().contains("untied") ? "w" : "v";
            double p = Run.of(
                            row < ROWS_OF_COMPARE ? "compare --group g --value " + value : "paired --value x,y",
                            records(),
                            flags,
                            flags.contains("--p ") ? "" : "--p asymptotic",
                            "--json")
                    .number("tests.0.p_value");
            // Three standard errors of the sampled one.
            double leeway = flags.contains("monte-carlo") ? 3 * Math.sqrt(fromR[row] / 99_999) : 1e-11;
            assertThat(p).as(flags).isCloseTo(fromR[row], within(leeway));
        }
    }

    /** The first is SciPy's {@code mood}. That of the median is coin's {@code independence_test} on average scores. */
    @ParameterizedTest
    @CsvSource({
        "'--groups a,b --test mood --ties average', 0.47813124530022566",
        "--test mood --ties midranks, 0.336656108329",
        "--test klotz --ties average, 0.227267521651",
        "--test ansari --ties midranks, 0.24167788184",
        "--test ansari --ties average, 0.258986734265",
        "--test median --ties average, 0.010402922067",
        "--test trend --scores normal --ties midranks, 0.00021917387914",
        "'--groups a,b --continuity --alternative greater', 0.976803114841",
        "--ties average, 0.001866919040",
        "--ties midranks, 0.001866919040"
    })
    void furtherConventions(String flags, double p) throws IOException {
        assertThat(compare(records(), flags).number("tests.0.p_value")).isCloseTo(p, within(1e-11));
    }

    /** From R's {@code lm} on the squared ranks of distances that were rounded to nine digits. coin does not round, and loses three ties. */
    @Test
    void equalDistancesTie() throws IOException {
        assertThat(compare(records(), "--test conover --ties midranks").number("tests.0.p_value"))
                .isCloseTo(0.945394759048, within(1e-11));
    }

    @Test
    void aCorrectionThatDoesNotApplyIsNotSilent() throws IOException {
        Run run = compare(records(), "--continuity");
        assertThat(run.number("tests.0.p_value")).isCloseTo(0.001866919040, within(1e-11));
        assertThat(run.text("warnings")).contains("continuity");
        assertThat(run.out()).doesNotContain("continuity_corrected");
    }

    @Test
    void distancesNeedNumbers() throws IOException {
        compare(records(), "--test fligner --cuts 3").refused("needs numbers");
        compare(file("limits.csv", "g,v|a,<1|a,2|b,3|b,7"), "--test conover").refused("needs numbers");
    }

    /** Brute force over the table of distances from the medians 2 and 10, and over the two strata of a Mantel-Haenszel test. */
    @Test
    void theNewTestsHavePermutationPValues() throws IOException {
        long[][] distances = {{1, 3, 1, 0, 0}, {1, 0, 1, 2, 1}};
        double[] scores = Arrays.stream(BruteForce.midranks(distances))
                .map(rank -> NormalDistribution.of(0, 1).inverseCumulativeProbability((1 + rank / 11) / 2))
                .toArray();
        Path spread = file("spread.csv", "g,v|a,1|a,1|a,2|a,3|a,4|b,5|b,8|b,10|b,15|b,19");
        assertThat(Run.of("compare --group g --value v --test fligner --ties midranks --p exact --json", spread)
                        .number("tests.0.p_value"))
                .isCloseTo(BruteForce.p(distances, table -> BruteForce.betweenGroups(table, scores)), within(1e-12));

        NavigableMap<Double, Double> sums = new TreeMap<>();
        BruteForce.eachTable(
                new long[][] {{4, 1}, {2, 5}},
                (first, mass) -> BruteForce.eachTable(
                        new long[][] {{3, 2}, {1, 3}},
                        (second, other) -> BruteForce.add(
                                sums, Math.abs((double) (first[0][0] + second[0][0]) - 2.5 - 20.0 / 9), mass * other)));
        Path strata = file("strata.csv", "s,g,v,n|1,a,0,4|1,a,1,1|1,b,0,2|1,b,1,5|2,a,0,3|2,a,1,2|2,b,0,1|2,b,1,3");
        assertThat(Run.of("compare --group g --value v --count n --strata s --test pearson --p exact --json", strata)
                        .number("tests.0.p_value"))
                .isCloseTo(BruteForce.tail(sums, 7 - 2.5 - 20.0 / 9), within(1e-12));
    }

    /** Brute force: the mean of phi over every rank of a level. */
    @Test
    void averageScoresOfLongRunsAreTheirSums() {
        Random random = new Random(1);
        NormalDistribution normal = NormalDistribution.of(0, 1);
        Map<Scores, DoubleUnaryOperator> functions = Map.of(
                Scores.NORMAL, normal::inverseCumulativeProbability,
                Scores.KLOTZ, u -> Math.pow(normal.inverseCumulativeProbability(u), 2),
                Scores.ANSARI, u -> Math.abs(u - 0.5),
                Scores.LAPLACE, u -> Math.signum(u - 0.5));
        for (int trial = 0; trial < 5; trial++) {
            long[][] table = {
                random.longs(4, 1, 9_000).toArray(), random.longs(4, 1, 9_000).toArray()
            };
            long[] totals = BruteForce.columnTotals(table);
            long n = Arrays.stream(totals).sum();
            functions.forEach((scores, phi) -> {
                double[] means = IntStream.range(0, 4)
                        .mapToDouble(j -> {
                            long below = Arrays.stream(totals, 0, j).sum();
                            return LongStream.rangeClosed(below + 1, below + totals[j])
                                    .mapToDouble(i -> phi.applyAsDouble(i / (n + 1.0)))
                                    .average()
                                    .orElseThrow();
                        })
                        .toArray();
                assertThat(statistic(scores.with(Ties.AVERAGE), table))
                        .isCloseTo(BruteForce.betweenGroups(table, means), withinPercentage(1e-7));
            });
        }
    }

    /** Closed form: as n grows, the mean over the ranks becomes the integral. */
    @Test
    void averageScoresOfATrillionRecordsAreTheIntegral() {
        long[][] table = {
            {100_000_000_000L, 300_000_000_000L, 100_000_000_000L},
            {200_000_000_000L, 100_000_000_000L, 200_000_000_000L}
        };
        for (Scores scores : List.of(Scores.NORMAL, Scores.SAVAGE, Scores.KLOTZ, Scores.MOOD)) {
            assertThat(statistic(scores.with(Ties.AVERAGE), table))
                    .isCloseTo(statistic(scores, table), withinPercentage(1e-6));
        }
    }

    private static double statistic(Scores scores, long[][] table) {
        return RankTest.of(scores)
                .with(PValue.asymptotic())
                .test(CountTable.of(table))
                .statistic();
    }

    /** Powers of two have a skewness of about 2. */
    @Test
    void distancesOfSkewedValuesWarn() throws IOException {
        Path skewed = file(
                "skewed.csv",
                IntStream.range(0, 24)
                        .mapToObj(i -> i % 2 + "," + (1 << i / 2) + "," + i * 7 % 24)
                        .collect(Collectors.joining("|", "g,v,even|", "")));
        assertThat(compare(skewed, "--test fligner,conover").text("warnings"))
                .contains("so the fligner test rejects too often", "so the conover test");
        assertThat(Run.of("compare --group g --value even --test fligner,conover --json", skewed)
                        .text("warnings"))
                .doesNotContain("skewed");
    }

    /** Closed form: if each record has a level of its own, the statistic equals its degrees of freedom, which are two for each record but one of a stratum. */
    @Test
    void generalAssociationTakesUntiedValues() throws IOException {
        Random random = new Random(1);
        for (int trial = 0; trial < 5; trial++) {
            Path untied = file(
                    "untied.csv",
                    IntStream.range(0, 100)
                            .mapToObj(i -> random.nextInt(3) + "," + random.nextGaussian() + "," + random.nextInt(3))
                            .collect(Collectors.joining("|", "g,v,s|", "")));
            Run run = compare(untied, "--test pearson --strata s");
            assertThat(new double[] {run.number("tests.0.df"), run.number("tests.0.statistic")})
                    .containsExactly(new double[] {194, 194}, within(1e-8));
        }
    }

    /** mantelhaen.test does not correct an excess of under half a record. */
    @Test
    void aSmallExcessWithinStrataIsNotCorrected() throws IOException {
        Path strata = file("t.csv", "s,g,v,n|1,a,0,3|1,a,1,2|1,b,0,2|1,b,1,2|2,a,0,2|2,a,1,2|2,b,0,2|2,b,1,2");
        String flags = "--count n --strata s --test pearson";
        assertThat(compare(strata, flags, "--continuity").number("tests.0.p_value"))
                .isEqualTo(compare(strata, flags).number("tests.0.p_value"))
                .isLessThan(0.9);
    }
}
