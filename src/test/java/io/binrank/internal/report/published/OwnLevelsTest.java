package io.binrank.internal.report.published;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A published analysis looks the same whatever values the withheld records have. The site 'open' is published, and 'shut' is withheld. */
class OwnLevelsTest extends InFolder {
    private static final String COMPARE = "compare --group g --value v --pairs all ";

    /** Values that the open site has; below, between and above those; too many for tables to share; and overlapping. */
    private static final List<List<String>> WITHHELD = List.of(
            List.of("10", "20", "30"),
            List.of("3", "15", "25", "999"),
            IntStream.range(0, 70).mapToObj(i -> i + ".5").toList(),
            List.of("<25", "12", "40"));

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                COMPARE + "--threshold 25 --test wilcoxon,mood,trend --resamples 300",
                COMPARE + "--strata s --p asymptotic",
                COMPARE + "--strata t --p asymptotic",
                COMPARE + "--covariance robust --p asymptotic",
                COMPARE + "--survey-weight w --threshold 25",
                COMPARE + "--survey-weight w --strata s",
                "compare --group g --lower v --upper u --p asymptotic",
                "spread --group g --value v --p asymptotic",
                "paired --group g --value v,w --p asymptotic",
                "hazards --factor g --value v"
            })
    void theWithheldValuesLeaveNoTrace(String command) throws IOException {
        for (int levels : new int[] {4, 12}) {
            Map<String, String> first = published(command, levels, WITHHELD.get(0));
            assertThat(first.get("counts.csv")).isNotEmpty();
            for (List<String> values : WITHHELD.subList(1, command.startsWith(COMPARE) ? 4 : 3)) {
                assertThat(published(command, levels, values)).as("%s", values).containsAllEntriesOf(first);
            }
        }
    }

    /** The open site's part of each output. It has the values 10, 20 and so on, and one stratum of t has only one of them. */
    private Map<String, String> published(String command, int levels, List<String> withheld) throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("site,g,s,t,v,u,w,n");
        for (int i = 0; i < 4 * levels; i++) {
            int v = 10 * (1 + i / 4);
            int s = v == 20 ? 0 : i / 2 % 2;
            rows.append("|open,%d,%d,%b,%d,%d,%d,%d"
                    .formatted(i % 2, s, v == 30, v, v + 15, 1 + random.nextInt(60), 5 + random.nextInt(9)));
        }
        for (int i = 0; i < withheld.size(); i++) {
            // The variances of a survey depend on its number of records, which therefore stays the same.
            int count = i == 0 ? 100 - withheld.size() : 1;
            rows.append("|shut,%d,0,false,%s,1000,7,%d".formatted(i % 2, withheld.get(i), count));
        }
        Path out = folder.resolve("out");
        Run run = Run.of(
                        command,
                        file("t.csv", rows.toString()),
                        "--count n --by site --suppress-below 5 --adjust-by none --overwrite --output",
                        out)
                .succeeded();
        Map<String, String> parts = new TreeMap<>(Map.of("text", run.out().split("site shut", -1)[0]));
        try (Stream<Path> files = Files.list(out)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".csv")).toList()) {
                parts.put(
                        file.getFileName().toString(),
                        Files.readAllLines(file).stream()
                                .filter(line -> line.startsWith("open"))
                                .collect(Collectors.joining("\n")));
            }
        }
        String page = Files.readString(out.resolve("report.html"));
        parts.put("page", page.substring(page.indexOf("site open"), page.indexOf("site shut")));
        parts.put("json", new Run(0, Files.readString(out.resolve("result.json")), "").text("/analyses.0"));
        return parts;
    }

    @Test
    void aValueThatOnlyWithheldRecordsHaveIsNotNamedAsALevel() throws IOException {
        Path input = file("t.csv", "c,g,v,n|A,u,1,50|A,v,2,40|A,v,87.3,1|B,u,1,30|B,u,2,20|B,v,1,10|B,v,2,30");
        String flags = "--count n --by c --suppress-below 5";
        assertThat(compare(input, flags).text("/analyses.1.levels")).isEqualTo("['1','2']");
        assertThat(compare(input, flags, "--cuts 2,80").text("/analyses.1.levels"))
                .contains(">=80");
    }

    @Test
    void scoresAndSharesKeepToTheirLevels() throws IOException {
        Path input = file("t.csv", "c,g,v,w,n|A,a,1,1,30|A,a,3,3,10|A,b,1,1,10|A,b,3,1,30|B,a,0,1,1|B,b,2,1,9");
        String flags = "--count n --by c --suppress-below 5";
        Run plain = compare(input, flags);
        assertThat(plain.text("levels") + plain.text("counts")).isEqualTo("['1','3'][[30,10],[10,30]]");
        JsonObject details = plain.at("tests.0.details").getAsJsonObject();
        assertThat(details.getAsJsonArray("scores")).hasSize(2);
        Run weighted = compare(input, flags, "--survey-weight w");
        assertThat(weighted.number("groups.0.shares.1.share")).isEqualTo(0.5);
        assertThat(weighted.number("groups.1.shares.1.share")).isEqualTo(0.75);
    }

    @Test
    void customScoresAreRefusedIfTheyWouldPlaceAWithheldValue() throws IOException {
        String rows = "c,g,v,n|A,a,1,30|A,a,3,10|A,b,1,10|A,b,3,30|B,a,1,9|B,b,";
        String flags = "--count n --by c --suppress-below 5 --test custom --level-scores";
        compare(file("t.csv", rows + "2,1"), flags, "0,1,5").refused("by position", "--levels", "--cuts");
        assertThat(compare(file("t.csv", rows + "2,1"), flags, "0,1,5 --levels 1,2,3")
                        .text("levels"))
                .isEqualTo("['1','2','3']");
        assertThat(compare(file("t.csv", rows + "3,1"), flags, "0,5").text("tests.0.details.scores"))
                .isEqualTo("[0.0,5.0]");
    }

    @Test
    void aSmallGroupThatIsLeftOutHasNoSizeInTheRowAccounting() throws IOException {
        Path input = file("in.csv", "g,v|" + "a,1|a,2|b,1|b,2|".repeat(6) + "c,1|c,2|c,2|");
        String flags = "compare --group g --value v --groups a,b --suppress-below";
        assertThat(Run.of(flags, "5", input).out()).contains("Rows: withheld", "24 records");
        assertThat(Run.of(flags, "3", input).out()).contains("3 group not selected");
    }
}
