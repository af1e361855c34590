package io.binrank.internal.aggregate.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.api.Binrank;
import io.binrank.api.CompareSpec;
import io.binrank.api.ComparisonResult;
import io.binrank.api.CountSpec;
import io.binrank.inference.RankTest;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.saved.SavedClusters;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.table.ExactSums;
import io.binrank.score.Scores;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same records must give the same design-based result, however they are stored, divided, filtered or saved. */
class SurveyCountsTest extends InFolder {
    private static final String HEADER = "g,v,w,c,h,day|";
    private static final String DESIGN = "--survey-weight w --cluster c --survey-strata h";

    /** Weights span twelve orders of magnitude. The clusters above 30 have no record on the first day. */
    private static List<String> rows(long seed, int count) {
        Random random = new Random(seed);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    int cluster = random.nextInt(40);
                    return "%d,%s,%s,%d,%d,%d|"
                            .formatted(
                                    random.nextInt(3),
                                    i % 9 == 0 ? "" : i % 7 == 0 ? "<" + (1 + i % 3) : random.nextInt(12) / 2.0,
                                    i % 31 == 0 ? 0 : random.nextDouble() * (i % 5 == 0 ? 1e-9 : 1e3),
                                    cluster / 5,
                                    cluster % 5,
                                    cluster > 30 ? 2 : 1 + random.nextInt(2));
                })
                .collect(Collectors.toList());
    }

    private static String analyses(Run run) {
        return run.text("/analyses");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {DESIGN, "--survey-weight w --survey-strata h", "--cluster c"})
    void anyOrderFormatAndEngineGivesTheSameBytes(String design) throws IOException {
        LocalSpark.session();
        List<String> rows = rows(1, 3_000);
        Path whole = file("all.csv", HEADER + String.join("", rows));
        Collections.shuffle(rows, new Random(2));
        for (int part = 0; part < 3; part++) {
            file("parts/" + part + ".csv", HEADER + String.join("", rows.subList(1_000 * part, 1_000 * part + 1_000)));
        }
        Dataset<Row> frame = LocalSpark.session()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(whole.toString());
        Path parquet = folder.resolve("parquet");
        frame.write().partitionBy("day").parquet(parquet.toString());
        frame.createOrReplaceTempView("survey");
        for (String flags : List.of("--pairs all --test wilcoxon,trend", "--cuts 3,4")) {
            String expected = analyses(compare(whole, design, flags, "--where day=1"));
            assertThat(List.of(
                            compare(folder.resolve("parts"), design, flags, "--where day=1 --master local[2]"),
                            compare(parquet, design, flags, "--where day=1"),
                            compare(flags.contains("cuts") ? whole : parquet, design, flags, "--where sqrt(day)=1"),
                            compare("--table survey", design, flags, "--where day=1")))
                    .map(SurveyCountsTest::analyses)
                    .containsOnly(expected);
        }
    }

    @Test
    void filteringFirstIsAnotherDesign() throws IOException {
        List<String> rows = rows(3, 600);
        Path whole = file("all.csv", HEADER + String.join("", rows));
        Path first = file(
                "first.csv",
                HEADER + rows.stream().filter(row -> row.endsWith("1|")).collect(Collectors.joining()));
        double subpopulation = compare(whole, DESIGN, "--where day=1").number("tests.0.statistic");
        assertThat(compare(whole, DESIGN, "--by day").number("tests.0.statistic"))
                .isEqualTo(subpopulation);
        assertThat(compare(whole, DESIGN, "--by day --missing day=2").number("tests.0.statistic"))
                .isEqualTo(subpopulation);
        assertThat(compare(first, DESIGN).number("tests.0.statistic"))
                .isNotCloseTo(subpopulation, withinPercentage(0.1));

        ComparisonResult.Analysis typed = Binrank.compare(
                        LocalSpark.session().read().option("header", true).csv(whole.toString()),
                        CountSpec.group("g")
                                .value("v")
                                .surveyWeight("w")
                                .cluster("c")
                                .surveyStrata("h")
                                .where("day = '1'"),
                        CompareSpec.of(RankTest.of(Scores.WILCOXON)))
                .analyses()
                .get(0);
        assertThat(typed.test("wilcoxon").statistic()).isEqualTo(subpopulation);
        assertThat(typed.test("wilcoxon").denominatorDf()).hasValue(25);
        assertThat(typed.survey().orElseThrow().clusters()).isEqualTo(31);
    }

    @ParameterizedTest
    @ValueSource(strings = {DESIGN, "--survey-weight w --survey-strata h", "--cluster c --cuts 3,4"})
    void savedCountsAddUpToTheRecords(String design) throws IOException {
        List<String> rows = rows(4, 1_000);
        for (int day = 0; day < 2; day++) {
            Run.of(
                            "count --group g --value v --strata day",
                            design,
                            file(
                                    "days/" + day + ".csv",
                                    HEADER + String.join("", rows.subList(500 * day, 500 * day + 500))),
                            "--output",
                            folder.resolve("saved/" + day))
                    .succeeded();
        }
        String expected = compare(folder.resolve("days"), design, "--strata day --pairs all")
                .succeeded()
                .out();
        assertThat(Run.of("compare --json --pairs all", folder.resolve("saved"))
                        .succeeded()
                        .out())
                .isEqualTo(expected);
        Run.of("count", folder.resolve("saved"), "--output", folder.resolve("sum"))
                .succeeded();
        assertThat(Run.of("compare --json --pairs all", folder.resolve("sum")).out())
                .isEqualTo(expected);
    }

    @Test
    void savedCountsRefuseWhatWouldChangeTheDesign() throws IOException {
        Path file = file("all.csv", HEADER + String.join("", rows(5, 300)));
        for (String flags :
                List.of("plain", "one --survey-weight w --where day=1", "two --survey-weight w --where day=2")) {
            Run.of("count --group g --value v", file, "--output", folder + "/" + flags)
                    .succeeded();
        }
        Path one = folder.resolve("one");
        Run.of("compare", one, folder.resolve("plain")).refused("no survey design", "Count both the same way");
        Run.of("compare", one, folder.resolve("two")).refused("do not add up", "--by");
        Run.of("compare", one, "--cluster c").refused("cannot be changed");
        Run.of("compare", folder.resolve("plain"), "--cluster c").refused("no survey design");
        Run.of("compare", one, "--p exact").refused("cannot be permuted");
        Run.of("spread", one, "--groups 0,1").refused("no design-based form");
        Run.of("hazards", one, "--factor g --value v").refused("survey design");
        assertThat(Files.readString(one.resolve(FileListing.MANIFEST))).contains("\"format_version\": 2");
        List<String> cells = Files.readAllLines(one.resolve(SavedClusters.CELLS));
        Files.write(one.resolve(SavedClusters.CELLS), cells.subList(0, cells.size() - 1));
        Run.of("compare", one).refused("does not hold the counts");
    }

    @ParameterizedTest
    @ValueSource(strings = {DESIGN, "--survey-weight w --cuts 3,4"})
    void aCountStandsForRecordsOfThatWeight(String design) throws IOException {
        List<String> rows = rows(6, 200);
        Path counted = file(
                "counted.csv",
                "n," + HEADER
                        + IntStream.range(0, 200)
                                .mapToObj(i -> i % 4 + "," + rows.get(i))
                                .collect(Collectors.joining()));
        Path records = file(
                "records.csv",
                HEADER
                        + IntStream.range(0, 200)
                                .mapToObj(i -> rows.get(i).repeat(i % 4))
                                .collect(Collectors.joining()));
        assertThat(compare(counted, design, "--count n").text("tests"))
                .isEqualTo(compare(records, design).text("tests"));
    }

    @Test
    void moreLevelsThanATableHoldsGiveWhatTheirRanksDo() throws IOException {
        Random random = new Random(7);
        int size = Limits.LEVELS + 1_000;
        double[] sums = new double[2];
        StringBuilder rows = new StringBuilder("g,v,c|");
        for (int rank = 0; rank < size; rank++) {
            boolean first = random.nextInt(size) < rank;
            sums[0] += first ? (rank + 0.5) / size : 0;
            sums[1] += first ? 1 : 0;
            rows.append(first ? 0 : 1)
                    .append(',')
                    .append(rank / 7.0)
                    .append(',')
                    .append(random.nextInt(50))
                    .append('|');
        }
        assertThat(compare(file("raw.csv", rows.toString()), "--cluster c").number("groups.0.mean_rank"))
                .isCloseTo(sums[0] / sums[1], within(1e-10));
    }

    @ParameterizedTest
    @CsvSource({
        "'a,1,-1,1,1', negative weight",
        "'a,,-1,1,1', negative weight",
        "'a,1,,1,1', is missing",
        "'a,1,1,NA,1', is missing",
        "'a,1,1,1,', is missing",
        "'a,1,heavy,1,1', not a weight",
        "'a,1,1e-70,1,1', not a weight"
    })
    void aRecordNeedsItsWholeDesign(String row, String message) throws IOException {
        Path file = file("bad.csv", "g,v,w,c,h|a,1,1,1,1|b,2,1,2,1|a,,,,|" + row + "|b,3,1,1,1|");
        compare(file, DESIGN).refused("line 5", message);
        assertThat(compare(file, DESIGN, "--on-bad skip").text("/rows.used")).isEqualTo("3");
    }

    @Test
    void namesOfClustersAreNeitherCodesNorSpellings() throws IOException {
        Path file = file("names.csv", "g,v,w,c|a,1,9,9|b,2,1,9.0|a,3,1,100000|b,1,1,1e+05|a,2,1,09|b,9,1,7|");
        Run run = compare(file, "--survey-weight w --cluster c --missing 9");
        assertThat(List.of(run.text("n"), run.text("design.clusters"), run.text("design.weighted_total")))
                .containsExactly("5", "3", "13.0");
    }

    /** Against BigDecimal. */
    @Test
    void sumsAreExactInAnyOrder() {
        Random random = new Random(8);
        for (int round = 0; round < 200; round++) {
            ExactSums sums = new ExactSums(2);
            BigDecimal expected = BigDecimal.ZERO;
            for (int i = 0; i < 50; i++) {
                double term = Math.scalb(random.nextGaussian(), random.nextInt(1 + round));
                int times = 1 + random.nextInt(3);
                sums.add(0, term, times);
                expected = expected.add(new BigDecimal(term).multiply(BigDecimal.valueOf(times)));
            }
            sums.add(1, sums.exact(0));
            assertThat(List.of(sums.exact(0), sums.exact(1))).containsOnly(expected.stripTrailingZeros());
            assertThat(List.of(sums.value(0), sums.value(1))).containsOnly(Double.parseDouble(expected.toString()));
        }
    }

    @Test
    void savedPartsOfOneInputAreRefusedHoweverTheyWerePicked() throws IOException {
        Path file = file("all.csv", HEADER + String.join("", rows(5, 300)));
        for (String flags : List.of("one --groups 0,1", "two --groups 2")) {
            Run.of("count --group g --value v --survey-weight w", file, "--output", folder + "/saved/" + flags)
                    .succeeded();
        }
        Run.of("compare", folder.resolve("saved")).refused("do not add up");
    }

    @Test
    void savedCountsRememberADesignThatWasIgnored() {
        Run.of("count jobs/data/survey-people.xpt --group HOUSING --value AGE --output", folder.resolve("saved"))
                .succeeded();
        assertThat(Run.of("compare --p asymptotic --json", folder.resolve("saved"))
                        .succeeded()
                        .out())
                .contains("--survey-weight");
    }

    @Test
    void clustersWhoseNamesLookAlikeWarn() throws IOException {
        assertThat(compare(file("t.csv", "g,v,c|a,1,7|b,2,07|a,3,8|b,1,8|a,2,9|b,5,9"), "--cluster c")
                        .succeeded()
                        .out())
                .contains("07");
    }
}
