package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Suppression by cell, against a reader who solves a linear program in all that a run publishes. */
class CellSuppressionTest extends InFolder {
    private static final int LEAST = 5;
    private static final double[] THRESHOLDS = {2, 4};
    private static final int BANDS = 3;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("attacks", 24));
    }

    /** A count of the table: the records of a year and a county, either of which is empty for all, from a band up. */
    private record Count(String year, String county, int fromBand) {}

    /** The true table, and what a reader knows of how far its cells can be from the truth. */
    private static final class Attack {
        final List<List<String>> lines = new ArrayList<>();
        final List<Integer> cells = new ArrayList<>();
        final LinearProgram known = new LinearProgram();
        final Set<Count> published = new HashSet<>();
        final Set<Count> withheld = new LinkedHashSet<>();

        double[] terms(Count count) {
            return Vectors.of(
                    cells.size(),
                    i -> i % BANDS >= count.fromBand
                                    && List.of("", lines.get(i / BANDS).get(0)).contains(count.year)
                                    && List.of("", lines.get(i / BANDS).get(1)).contains(count.county)
                            ? 1
                            : 0);
        }

        double truth(double[] terms) {
            return Vectors.sum(terms.length, i -> terms[i] * cells.get(i));
        }

        void learn(Count count) {
            if (published.add(count)) {
                known.atMost(terms(count), 0);
                known.atMost(Vectors.scaled(terms(count), -1), 0);
            }
        }

        double range(double[] terms) {
            return known.greatest(terms) + known.greatest(Vectors.scaled(terms, -1));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noWithheldCountCanBeNarrowedToOneValue(int seed) throws IOException {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Attack attack = new Attack();
        StringBuilder rows = new StringBuilder("year,county,v,n|");
        int counties = 2 + random.nextInt(5);
        int years = 1 + random.nextInt(3);
        for (int line = 0; line < years * counties; line++) {
            if (line < 2 || random.nextInt(8) > 0) {
                attack.lines.add(List.of("y" + line / counties, "county" + (char) ('A' + line % counties)));
                int size = 1 + (int) Math.exp(6 * random.nextDouble());
                for (int band = 0; band < BANDS; band++) {
                    attack.cells.add((band == 0 ? 1 : 0)
                            + random.nextInt(1 + size / (1 + 2 * band)) * (size < 3 ? band % 2 : 1));
                    rows.append(String.join(",", attack.lines.get(attack.lines.size() - 1)) + "," + (1 + 2 * band) + ","
                            + attack.cells.get(attack.cells.size() - 1) + "|");
                }
            }
        }
        Path input = file("in.csv", rows.toString());
        // The reader has both commands' folders, and knows that no cell is negative and that a line which is listed has
        // a record.
        for (String command : List.of(
                "describe", "compare --suppress cells --p asymptotic --pairs " + (seed % 2 == 0 ? "rest" : "all"))) {
            Path out = folder.resolve(command.substring(0, 7));
            Run.of(
                            command,
                            input,
                            "--by year --group county --value v --count n --threshold 2,4 --svg --suppress-below "
                                    + LEAST,
                            "--output",
                            out)
                    .succeeded();
            read(out, attack);
        }
        attack.lines.stream()
                .map(line -> attack.terms(new Count(line.get(0), line.get(1), 0)))
                .forEach(size -> attack.known.atMost(Vectors.scaled(size, -1), attack.truth(size) - 1));
        IntStream.range(0, attack.cells.size())
                .forEach(i -> attack.known.atMost(
                        Vectors.scaled(Vectors.axis(attack.cells.size(), i), -1), attack.cells.get(i)));
        for (Count count : attack.withheld) {
            assertThat(attack.range(attack.terms(count)))
                    .as("%s beside %s of %s", count, attack.published, rows)
                    .isGreaterThan(1 - 1e-6);
            double[] below =
                    Vectors.plus(attack.terms(new Count(count.year, count.county, 0)), -1, attack.terms(count));
            assertThat(!isSmall(attack.truth(below)) || attack.range(below) > 1 - 1e-6)
                    .as("below %s of %s", count, rows)
                    .isTrue();
        }
        assertThat(attack.published).isNotEmpty().noneMatch(count -> isSmall(attack.truth(attack.terms(count))));
    }

    private static boolean isSmall(double count) {
        return count > 0 && count < LEAST;
    }

    /** Any figure of a line, in any file, is taken to give away all the counts that it depends on. */
    private static void read(Path out, Attack attack) throws IOException {
        JsonObject result = JsonParser.parseString(Files.readString(out.resolve("result.json")))
                .getAsJsonObject();
        for (JsonElement element : result.getAsJsonArray("analyses")) {
            JsonObject analysis = element.getAsJsonObject();
            String year = text(analysis.getAsJsonObject("by"), "year");
            BiConsumer<String, String> learn = (county, at) -> IntStream.range(0, BANDS)
                    .filter(band -> band == 0
                            || at.isEmpty()
                            || (!at.equals("size") && THRESHOLDS[band - 1] == Double.parseDouble(at)))
                    .forEach(band -> attack.learn(new Count(year, county, band)));
            List<String> groups = objects(analysis, "groups")
                    .map(group -> text(group, "name"))
                    .toList();
            objects(analysis, "estimates").forEach(row -> {
                String name = text(row, "name");
                String at = name.equals("records") ? "size" : name.matches("share.*|.*expected") ? text(row, "at") : "";
                if (Stream.of("value", "se", "interval", "bounds", "count", "n")
                        .anyMatch(key -> !row.get(key).isJsonNull())) {
                    learn.accept(text(row, "group"), name.equals("expected") ? "size" : at);
                    Stream.of(text(row, "versus"))
                            .filter(versus -> !versus.isEmpty() || name.endsWith("expected"))
                            .forEach(versus -> learn.accept(versus, at));
                } else if (name.matches("records|share")) {
                    attack.withheld.add(new Count(
                            year,
                            text(row, "group"),
                            at.equals("size") ? 0 : 1 + Arrays.binarySearch(THRESHOLDS, Double.parseDouble(at))));
                }
            });
            objects(analysis, "groups")
                    .filter(group -> !text(group, "n").isEmpty())
                    .forEach(group -> learn.accept(text(group, "name"), "size"));
            Stream.concat(objects(analysis, "tests"), objects(analysis, "threshold_tests"))
                    .filter(test -> !text(test, "p_value").isEmpty())
                    .forEach(test -> groups.forEach(group -> learn.accept(group, text(test, "at"))));
            objects(analysis, "pairs")
                    .flatMap(pair -> Stream.concat(Stream.of(pair), objects(pair, "threshold_tests")))
                    .filter(pair ->
                            !text(pair, "p_value").isEmpty() || !text(pair, "z").isEmpty())
                    .forEach(pair -> Stream.of(text(pair, "a"), text(pair, "b").replace("rest", ""))
                            .forEach(group -> learn.accept(group, text(pair, "at"))));
            if (!text(analysis, "counts").isEmpty()) {
                groups.forEach(group -> learn.accept(group, ""));
            }
        }
        if (!result.get("rows").isJsonNull()) {
            attack.learn(new Count("", "", 0));
        }
        readTables(out, attack);
        readCharts(out, attack);
    }

    private static void readTables(Path out, Attack attack) throws IOException {
        Map<String, String> revealing =
                Map.of("counts", "count", "groups", "mean_rank", "thresholds", "share", "estimates", "count");
        for (String name : List.of("counts", "groups", "thresholds", "estimates", "table")) {
            Path path = out.resolve(name + ".csv");
            for (NamedCsvRecord row : Files.exists(path) ? rows(path) : List.<NamedCsvRecord>of()) {
                String county = row.findField("county")
                        .or(() -> row.findField("group"))
                        .orElseThrow()
                        .replace("All", "");
                for (int band = 0; band < BANDS; band++) {
                    String at = band == 0 ? "" : Interval.number(THRESHOLDS[band - 1]);
                    String key =
                            !name.equals("table") ? revealing.get(name) : band == 0 ? "records" : "% at or above " + at;
                    if (row.getField(key).matches("[\\d.E-]+")
                            && (band == 0 || row.findField("at").orElse(at).startsWith(at))) {
                        attack.learn(new Count(row.getField("year").replace("All", ""), county, band));
                    }
                }
            }
        }
    }

    private static List<NamedCsvRecord> rows(Path path) throws IOException {
        try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(path)) {
            return reader.stream().toList();
        }
    }

    /** A county whose count at the first threshold is withheld in every year must be in no chart. */
    private static void readCharts(Path out, Attack attack) throws IOException {
        String charts = Pattern.compile("<svg.*?</svg>")
                .matcher(Files.readString(out.resolve("report.html")))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining());
        attack.lines.stream()
                .map(line -> line.get(1))
                .filter(charts::contains)
                .forEach(county -> assertThat(attack.published)
                        .as(county)
                        .anyMatch(count -> count.county.equals(county) && count.fromBand == 1));
    }

    private static Stream<JsonObject> objects(JsonObject parent, String key) {
        return text(parent, key).isEmpty()
                ? Stream.empty()
                : parent.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject);
    }

    private static String text(JsonObject parent, String key) {
        JsonElement node = parent.get(key);
        return node == null || node.isJsonNull() ? "" : node.isJsonPrimitive() ? node.getAsString() : node.toString();
    }

    /** The counties whose count at 5 is withheld, of a table with each county's records below and above. */
    private List<String> withheld(String table) throws IOException {
        return Run.of(
                        "describe --json --wide --threshold 5 --suppress-below 5",
                        file("wide.csv", "county,<5,5+|" + table))
                .at("estimates")
                .getAsJsonArray()
                .asList()
                .stream()
                .map(JsonElement::getAsJsonObject)
                .filter(row ->
                        text(row, "name").equals("share") && text(row, "value").isEmpty())
                .map(row -> text(row, "group"))
                .toList();
    }

    /** Closed form: with x + y fixed, x can fall by its 2 and rise by the 5 of y; once y is published too, it cannot move. */
    @Test
    void theAttackFindsWhatATotalGivesAway() {
        Attack attack = new Attack();
        attack.lines.addAll(List.of(List.of("y", "A"), List.of("y", "B")));
        attack.cells.addAll(List.of(9, 9, 2, 9, 9, 5));
        attack.known.atMost(new double[] {0, 0, -1, 0, 0, 0}, 2);
        attack.known.atMost(new double[] {0, 0, 0, 0, 0, -1}, 5);
        attack.learn(new Count("", "", 2));
        assertThat(attack.range(attack.terms(new Count("y", "A", 2)))).isCloseTo(7, within(1e-9));
        attack.learn(new Count("y", "B", 2));
        assertThat(attack.range(attack.terms(new Count("y", "A", 2)))).isCloseTo(0, within(1e-9));
    }

    @Test
    void onlyTheSmallestOtherCellIsAdded() throws IOException {
        assertThat(withheld("A,900,100|B,90,12|C,20,2|D,70,0|E,95,50")).containsExactly("B", "C");
        assertThat(withheld("A,900,100|B,90,3|C,20,2|D,70,0|E,95,50")).containsExactly("B", "C");
        assertThat(withheld("A,900,100|B,2,30|C,20,20")).containsExactly("B", "C");
    }

    /** Zeros are published, so two withheld counts that add up to 2 would both be 1. */
    @Test
    void twoOnesDoNotProtectEachOther() throws IOException {
        assertThat(withheld("A,900,100|B,90,1|C,20,1|D,70,9")).containsExactly("B", "C", "D");
    }

    /** A's expected count would give the north's total, and so B's count. */
    @Test
    void expectedCountsDoNotGiveAStratumsTotalAway() throws IOException {
        String flags = "--count n --strata s --threshold 5 --pairs rest --suppress cells --suppress-below 5";
        String rows =
                "g,s,v,n|A,north,1,90|A,north,7,30|B,north,1,40|B,north,7,2|C,south,1,80|C,south,7,40|D,%s,1,50|D,%1$s,7,3";
        assertThat(compare(file("apart.csv", rows.formatted("south")), flags)
                        .estimate(0, "expected", "A", 5)
                        .get("value")
                        .isJsonNull())
                .isTrue();
        assertThat(compare(file("together.csv", rows.formatted("north")), flags)
                        .estimate(0, "expected", "A", 5)
                        .get("value")
                        .isJsonNull())
                .isFalse();
    }

    /** With the weights 12.5 and 40 known, the total's weighted share would be a second equation in the two withheld counts. */
    @Test
    void aWithheldLineHidesItsWeight() throws IOException {
        String flags = "--json --group g --value v --count n --survey-weight w --threshold 5 --suppress-below 5";
        Path input = file("in.csv", "g,v,w,n|A,1,12.5,57|A,9,12.5,3|B,1,40,71|B,9,40,10|C,1,7,90|C,9,7,33");
        Run run = Run.of("describe --survey-strata g", flags, input);
        Run rest = Run.of("compare --pairs rest --suppress cells", flags, input);
        // By hand: 861 x 668.5 / 4851 = 118.65, and 231 over that is 1.9469.
        assertThat(text(rest.estimate(0, "expected", "C", 5), "value")).isEqualTo("119.0");
        assertThat(text(rest.estimate(0, "observed_expected", "C", 5), "value")).isEqualTo("1.95");
        assertThat(Stream.of("A", "B", "C")
                        .map(group -> run.estimate(0, "records", group, null))
                        .map(row -> text(row, "value") + "/" + text(row, "n")))
                .containsExactly("/60", "/81", "861.0/123");
        assertThat(text(run.estimate(0, "share", null, 5), "value")).matches("0\\.\\d{1,3}");
    }

    /** By subtraction, the exact means of totals would give the values of a withheld line. A large line keeps what says nothing of its few high values. */
    @Test
    void meansThatTouchWithheldCountsAreRounded() throws IOException {
        String rows = IntStream.range(0, 300)
                .mapToObj(i -> (i < 2 ? "Tiny" : i < 10 ? "Small" : i < 110 ? "Large" : "Other") + ","
                        + (i % 100 == 50 || i == 5 || i > 280 ? 7.3 : (i * 37 % 47 + 1) / 10.0))
                .collect(Collectors.joining("|", "g,v|", ""));
        Run run = Run.of("describe --json --group g --value v --threshold 5 --suppress-below 5", file("in.csv", rows));
        for (String group : Arrays.asList(null, "Large")) {
            assertThat(text(run.estimate(0, "geometric_mean", group, null), "value"))
                    .matches("\\d\\.\\d{1,2}");
        }
        assertThat(text(run.estimate(0, "percentile", "Large", 50), "value")).isNotEmpty();
        assertThat(text(run.estimate(0, "percentile", "Large", 95), "value")
                        + text(run.estimate(0, "mean", "Small", null), "value"))
                .isEmpty();
    }
}
