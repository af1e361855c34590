package io.binrank.internal.report.published;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that suppression withholds can be found in any output. The expected figures are sums of the tests' own inputs. */
class SuppressionTest extends InFolder {
    private static final String COMPARE = "compare --group g --value v,w --pairs all --test wilcoxon,sugiura-v,trend";
    private static final Pattern WHOLE_NUMBER =
            Pattern.compile("(?<![\\w.#-])\\d+(?:,\\d{3})*(?=\\.0\\b|\\.?(?![\\w.]))");
    private static final Pattern FRACTION = Pattern.compile("\\d+\\.\\d{12,}(?:E-?\\d+)?");
    /** The keys of the JSON result that docs/output.md says are withheld. */
    private static final Set<String> WITHHELD_KEYS = Set.of(
            "n",
            "rows_without_value",
            "counts",
            "levels",
            "cuts",
            "median_level",
            "mean_score",
            "mean_rank",
            "effect_size",
            "details",
            "null_distribution",
            "superiority",
            "superiority_interval",
            "quartiles",
            "thresholds",
            "shift",
            "shift_interval",
            "responses");

    @Test
    void onlyThePolicySeesRawResults() {
        Set<String> raw = Stream.of(
                        AggregationResult.class,
                        Analysis.class,
                        Findings.class,
                        Findings.Candidate.class,
                        AnalysisCounts.class,
                        ResponseCounts.class,
                        HazardsResults.class,
                        ModelData.class)
                .map(Class::getName)
                .collect(Collectors.toSet());
        noClasses()
                .that(resideInAPackage("io.binrank.internal.report..")
                        .and(DescribedPredicate.not(belongToAnyOf(
                                SuppressionPolicy.class, OwnLevels.class, Findings.class, Findings.Candidate.class))))
                .and()
                .doNotHaveSimpleName("SavedCountsReport")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "are raw results", (JavaClass type) -> raw.contains(type.getName())))
                .check(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("io.binrank.internal.report"));
    }

    @Test
    void aRedactedTestHoldsOnlyItsStatisticAndPValue() {
        CountTable table = CountTable.of(new long[] {3, 9, 4}, new long[] {8, 2, 5});
        TestResult all = RankTest.of(Scores.WILCOXON).with(PValue.exact()).test(table);
        TestResult kept = new RoundedResults(TestSettings.DEFAULT, null).of(all);
        assertThat(all.nullDistribution()).isPresent();
        assertThat(all.detail("t")).isPresent();
        assertThat(all.observed().effectSize()).isNotNull();
        assertThat(kept.nullDistribution()).isEmpty();
        assertThat(kept.observed().details().vectors()).isEmpty();
        assertThat(kept.covariance()).isEmpty();
        assertThat(kept.observed().effectSize()).isNull();
        assertThat(kept.criticalValue()).isEmpty();
        assertThat(kept.attainedLevel()).isEmpty();
    }

    /**
     * A property over seeded random tables: neither a cell, margin or total of the site with a small cell, nor a number that
     * the unsuppressed result has under a withheld key, is in any output. Only w has the small cell, and v has the same records.
     */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                COMPARE + " --resamples 200",
                "compare --group g --value v,w --pairs all --threshold 1,3 --test fligner,pearson --ties average --strata e --p asymptotic",
                "compare --group g --value v,w --pairs all --strata e --p asymptotic",
                "spread --group g --groups a,b --value v,w --p asymptotic",
                "paired --group g --value v,w --test signed-rank,sign,symmetry,friedman --weights equal --p asymptotic",
                "hazards --factor g --value v,w",
                "hazards --factor g --value w --event e"
            })
    void noOutputHoldsAWithheldFigure(String command) throws IOException {
        for (int seed = 1; seed <= 3; seed++) {
            List<InputRow> rows = randomRows(new Random(seed));
            Path input = write(rows);
            String flags = command + " --count n --by site";
            Set<String> withheld = sums(rows);
            withheld.add(Long.toString(Files.size(input)));
            Set<String> fractions = new HashSet<>();
            Set<String> allowed = new HashSet<>();
            for (JsonElement analysis :
                    Run.of(flags, input, "--json").at("/analyses").getAsJsonArray()) {
                boolean rare = analysis.getAsJsonObject().get("by").toString().contains("rare");
                collect(analysis, rare ? fractions : allowed, allowed);
            }
            fractions.removeAll(allowed);
            assertThat(fractions).isNotEmpty();

            Path out = folder.resolve("out" + seed);
            Run text = Run.of(flags, input, "--suppress-below 5 --svg --output", out)
                    .succeeded();
            Run json = Run.of(flags, input, "--suppress-below 5 --json").succeeded();
            Map<String, String> outputs =
                    new HashMap<>(Map.of("text", text.out(), "json", json.out(), "errors", text.err()));
            try (Stream<Path> files = Files.list(out)) {
                for (Path file :
                        files.filter(path -> !path.toString().endsWith(".crc")).toList()) {
                    outputs.put(file.getFileName().toString(), content(file));
                }
            }
            assertThat(outputs).containsKeys("run.json", "report.html", "results.parquet");
            assertThat(outputs.get("counts.csv")).contains("common").doesNotContain("rare");
            outputs.forEach((name, output) -> {
                assertThat(wholeNumbers(output)).as(name).doesNotContainAnyElementsOf(withheld);
                assertThat(FRACTION.matcher(output)
                                .results()
                                .map(MatchResult::group)
                                .filter(fractions::contains))
                        .as(name)
                        .isEmpty();
            });
        }
    }

    @Test
    void theSearchFindsTheFiguresOfAnUnsuppressedRun() throws IOException {
        List<InputRow> rows = randomRows(new Random(1));
        Run run = Run.of(COMPARE, write(rows), "--p asymptotic --count n --by site")
                .succeeded();
        assertThat(wholeNumbers(run.out()).stream().filter(sums(rows)::contains))
                .hasSizeGreaterThan(20);
    }

    @Test
    void runJsonHasTheSizesOfTheInputOnlyIfNothingIsWithheld() throws IOException {
        Path input = file("t.csv", "g,v|a,1|a,1|a,2|a,2|b,1|b,1|b,2|b,2");
        compare(input, "--suppress-below 2 --output", folder.resolve("whole")).succeeded();
        compare(input, "--suppress-below 3 --output", folder.resolve("withheld"))
                .succeeded();
        assertThat(content(folder.resolve("whole/run.json"))).contains("\"bytes\": 35");
        assertThat(content(folder.resolve("withheld/run.json")))
                .contains("t.csv")
                .doesNotContainPattern("bytes.: \\d");
    }

    @Test
    void powerForAStudyOfAnotherSizeIsWithheldSinceItGivesThisSize() throws IOException {
        Path input = file("t.csv", "g,v,n|a,1,70|a,2,3|a,3,60|b,1,50|b,2,40|b,3,90");
        String flags = "hazards --factor g --value v --count n --json --power-at 1";
        Run whole = Run.of(flags, input, "--power-records 1000");
        // The noncentrality is (1000 / n) / variance.
        assertThat(Math.round(1000 / whole.number("power.noncentrality") / whole.number("covariance.0.0")))
                .isEqualTo(313);
        assertThat(Run.of(flags, input, "--power-records 1000 --suppress-below 5")
                        .succeeded()
                        .out())
                .doesNotContain("noncentrality");
        assertThat(Run.of(flags, input, "--suppress-below 5").succeeded().out()).contains("noncentrality");
    }

    @Test
    void aReasonDoesNotTellOfALoneRecord() throws IOException {
        Path input = file("t.csv", "c,g,x,n|A,u,1,50|A,u,2,60|A,v,1,70|A,v,2,40|B,u,1,50|B,u,2,60|B,v,2,1");
        String flags = "hazards --group g --value x --count n --by c --json";
        assertThat(Run.of(flags, input).text("/analyses.1.reason")).contains("one record");
        assertThat(Run.of(flags, input, "--suppress-below 5").succeeded().out()).doesNotContain("one record");
    }

    @Test
    void savedRecordsThatAreLeftOutAreWithheldWithTheRowAccounting() throws IOException {
        Path input = file(
                "t.csv", "site,g,v,w,n|rare,a,1,1,3|rare,b,2,2,50|rare,c,1,1,7351|common,a,1,1,50|common,b,2,2,50");
        Path saved = folder.resolve("saved");
        Run.of("count --group g --value v,w --count n --by site", input, "--output", saved)
                .succeeded();
        String flags = "--by site --groups a,b";
        assertThat(compare(saved, flags).succeeded().out()).contains("7,351 saved records");
        assertThat(compare(saved, flags, "--suppress-below 5").succeeded().out())
                .contains("# saved records")
                .doesNotContain("7,351");
    }

    private record InputRow(String site, String group, int v, int w, int event, long count) {}

    /** Counts of seven digits, which no other number of an output equals by chance, and one small one. */
    private static List<InputRow> randomRows(Random random) {
        List<InputRow> rows = new ArrayList<>();
        for (String site : List.of("common", "rare")) {
            for (String group : List.of("a", "b", "c")) {
                for (int cell = 0; cell < 32; cell++) {
                    int v = cell % 4;
                    int w = cell / 4 % 4;
                    // Group a of the rare site has no large cell with v below w, nor with w = 3.
                    boolean absent = site.equals("rare") && group.equals("a") && (v < w || w == 3);
                    if (!absent) {
                        rows.add(new InputRow(site, group, v, w, cell / 16, 1_000_000 + random.nextInt(1_000_000)));
                    }
                }
            }
        }
        rows.add(new InputRow("rare", "a", 1, 3, 1, 1 + random.nextInt(4)));
        return rows;
    }

    private Path write(List<InputRow> rows) throws IOException {
        return file(
                "t.csv",
                rows.stream()
                        .map(row ->
                                "|%s,%s,%d,%d,%d,%d".formatted(row.site, row.group, row.v, row.w, row.event, row.count))
                        .collect(Collectors.joining("", "site,g,v,w,e,n", "")));
    }

    /** The rare site's records by every subset of group, v, w, event and sign of v - w, and the total of all sites. */
    private static Set<String> sums(List<InputRow> rows) {
        Map<List<Object>, Long> sums = new HashMap<>();
        for (InputRow row : rows) {
            sums.merge(List.of(), row.count, Long::sum);
            List<Object> labels = List.of(row.group, row.v, row.w, row.event, Integer.compare(row.v, row.w));
            for (int subset = 0; row.site.equals("rare") && subset < 32; subset++) {
                List<Object> key = new ArrayList<>();
                for (int i = 0; i < labels.size(); i++) {
                    key.add((subset >> i & 1) == 1 ? labels.get(i) : "all");
                }
                sums.merge(key, row.count, Long::sum);
            }
        }
        return sums.values().stream()
                .filter(sum -> sum > 1000)
                .map(String::valueOf)
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Adds the long fractions of some JSON to a set, which becomes the withheld one below a withheld key. */
    private static void collect(JsonElement json, Set<String> withheld, Set<String> current) {
        if (json.isJsonObject()) {
            json.getAsJsonObject()
                    .asMap()
                    .forEach(
                            (key, value) -> collect(value, withheld, WITHHELD_KEYS.contains(key) ? withheld : current));
        } else if (json.isJsonArray()) {
            json.getAsJsonArray().forEach(item -> collect(item, withheld, current));
        } else {
            FRACTION.matcher(json.toString()).results().forEach(found -> current.add(found.group()));
        }
    }

    /** The whole numbers of a text. A comma may be a thousands mark or a separator, so both readings are given. */
    private static List<String> wholeNumbers(String text) {
        return WHOLE_NUMBER
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .flatMap(number -> Stream.concat(Stream.of(number.replace(",", "")), Stream.of(number.split(",", -1))))
                .toList();
    }

    private static String content(Path file) throws IOException {
        if (!file.toString().endsWith(".parquet")) {
            return Files.readString(file);
        }
        StringBuilder text = new StringBuilder();
        try (ParquetReader<Group> reader = ParquetReader.builder(
                        new GroupReadSupport(), new org.apache.hadoop.fs.Path(file.toUri()))
                .build()) {
            for (Group row = reader.read(); row != null; row = reader.read()) {
                text.append(row);
            }
        }
        return text.toString();
    }

    /** The values of the rare site have digits that nothing else has. */
    @Test
    void quartilesAndShiftsAreWithheld() throws IOException {
        Path input = file("t.csv", "c,g,v,n|A,u,1717,50|A,u,1818,2|A,v,4949,40|B,u,1,30|B,u,2,20|B,v,1,10|B,v,2,30");
        String flags = "--count n --by c --pairs all --threshold 2";
        assertThat(compare(input, flags).text("pairs.0.shift")).isEqualTo("-3232.0");
        Path out = folder.resolve("out");
        compare(input, flags, "--suppress-below 5 --svg --output", out).succeeded();
        try (Stream<Path> files = Files.list(out)) {
            for (Path file :
                    files.filter(path -> !path.toString().endsWith(".crc")).toList()) {
                assertThat(wholeNumbers(content(file).replace("-", " ")))
                        .as("%s", file)
                        .doesNotContain("1717", "4949", "3232");
            }
        }
    }
}
