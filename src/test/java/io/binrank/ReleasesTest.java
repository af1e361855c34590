package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release stored still opens, and still gives that release's results. The fixtures are never written again. */
class ReleasesTest extends InFolder {
    private static final Path RELEASES = Path.of("src/test/releases");

    /** The results that a later version corrected, by release and job, as patterns of their paths. */
    private static final Map<String, String> CORRECTED = Map.of(
            // The interval of a far-tail p-value no longer has a fitted factor.
            "0.1.0/blood-lead", ".*/tests/0/(log10_)?p_interval",
            // Likewise; pairs are now weighted within strata, and superiority has a wider interval.
            "0.1.0/surveillance",
                    ".*/tests/\\d/(log10_)?p_interval|.*/pairs/\\d/(z|p_value|log10_p|(log10_)?p_adjusted|superiority_interval)",
            // The expected covariance has taken the place of the robust one.
            "0.2.0/laboratories",
                    ".*/covariance_method|.*/groups/\\d/z|.*/tests/0/(statistic|(log10_)?p_\\w+|log10_p|exceedances|critical_value|details/covariance|null_distribution)");

    /** Each release with each of its jobs, as "0.1.0/blood-lead". */
    static List<String> jobs() throws IOException {
        try (Stream<Path> files = Files.walk(RELEASES)) {
            return files.filter(file -> file.toString().endsWith(".conf"))
                    .map(file -> RELEASES.relativize(file)
                            .toString()
                            .replace("/jobs/", "/")
                            .replace(".conf", ""))
                    .sorted()
                    .toList();
        }
    }

    /** A copy of the release's folder of this job's results, beside a copy of its jobs. */
    private Path released(String job) throws IOException {
        PathUtils.copyDirectory(RELEASES.resolve(job).getParent(), folder);
        return folder.resolve("results").resolve(Path.of(job).getFileName());
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("jobs")
    void aJobFileGivesItsResultsAgainAndItsRunRecordRepeatsThem(String job) throws IOException {
        Path old = released(job);
        Path now = folder.resolve("now");
        Run.of("run", folder.resolve("jobs").resolve(old.getFileName() + ".conf"), "--output", now)
                .succeeded();
        boolean counts = Files.exists(old.resolve("_binrank.json"));
        String result = counts ? "_binrank.json" : "result.json";
        holds(
                json(now.resolve(result)),
                json(old.resolve(result)),
                "",
                counts ? "/parts/0" : CORRECTED.getOrDefault(job, ""));
        try (Stream<Path> files = Files.list(old)) {
            for (Path table :
                    files.filter(file -> file.toString().endsWith(".csv")).toList()) {
                List<String> lines = Files.readAllLines(now.resolve(table.getFileName()));
                assertThat(lines).hasSameSizeAs(Files.readAllLines(table));
                assertThat(lines.get(0).split(",", -1))
                        .containsSubsequence(Files.readAllLines(table).get(0).split(",", -1));
            }
        }

        // The old record is run into the old folder, which must be known for a result that may be replaced.
        Path record = file(
                "run.json",
                Files.readString(old.resolve(counts ? "_run.json" : "run.json")).replace("/release/", folder + "/"));
        Run.of("run", record, "--overwrite --output", old).succeeded();
        assertThat(old.resolve(result)).hasSameTextualContentAs(now.resolve(result));
    }

    @Test
    void releasedCountsAddUpWithNewOnes() throws IOException {
        Path old = released("0.1.0/incremental-count");
        Path days = folder.resolve("jobs/data/days");
        Path fresh = folder.resolve("fresh");
        String columns = "--group water --value lead --cuts 2,3.5,10";
        Run.of("count", days.resolve("2026-03-02.csv"), columns, "--output", fresh)
                .succeeded();
        assertThat(Run.of("compare", folder.resolve("jobs/data/saved/2026-03-01"), fresh, old, columns, "--json")
                        .succeeded()
                        .out())
                .isEqualTo(Run.of("compare", days, columns, "--json").out());
    }

    @ParameterizedTest
    @CsvSource({"1, ''", "2, --survey-weight WTMEC2YR --cluster SDMVPSU --survey-strata SDMVSTRA"})
    void savedCountsOfEachFormatVersionGiveTheirResultsAndThoseOfTheirRecords(int version, String design)
            throws IOException {
        Path saved = RELEASES.resolve("0.2.0/results/saved/version-" + version);
        assertThat(json(saved.resolve("_binrank.json"))
                        .getAsJsonObject()
                        .get("format_version")
                        .getAsInt())
                .isEqualTo(version);
        Run now = Run.of("compare", saved, "--pairs all --json").succeeded();
        holds(JsonParser.parseString(now.out()), json(Path.of(saved + ".json")), "", "");
        Path data = RELEASES.resolve("0.2.0/jobs/data");
        Run records = Run.of(
                "compare",
                data.resolve("survey-people.xpt"),
                data.resolve("survey-lead.xpt"),
                "--join SEQN --group HOUSING --value LEAD --cuts 1,2,3.5 --pairs all --json --codebook",
                data.resolve("survey-codebook.csv"),
                design);
        for (String part : List.of("groups", "tests", "pairs")) {
            holds(now.at(part), records.at(part), part, "");
        }
    }

    private static JsonElement json(Path file) throws IOException {
        return JsonParser.parseString(Files.readString(file));
    }

    /** Every old key is still there with its value, to rounding. Keys may be added, and warnings reworded. */
    private static void holds(JsonElement now, JsonElement old, String path, String corrected) {
        assertThat(now).as(path).isNotNull();
        if (path.endsWith("/warnings") || (!path.isEmpty() && path.matches(corrected))) {
            return;
        }
        if (old.isJsonObject()) {
            old.getAsJsonObject()
                    .asMap()
                    .forEach((key, value) -> holds(now.getAsJsonObject().get(key), value, path + "/" + key, corrected));
        } else if (old.isJsonArray()) {
            assertThat(now.getAsJsonArray().size())
                    .as(path)
                    .isEqualTo(old.getAsJsonArray().size());
            for (int i = 0; i < old.getAsJsonArray().size(); i++) {
                holds(now.getAsJsonArray().get(i), old.getAsJsonArray().get(i), path + "/" + i, corrected);
            }
        } else if (old.isJsonPrimitive() && old.getAsJsonPrimitive().isNumber()) {
            assertThat(now.getAsDouble())
                    .as(path)
                    .isCloseTo(old.getAsDouble(), within(1e-9 * Math.abs(old.getAsDouble())));
        } else {
            assertThat(now).as(path).isEqualTo(old);
        }
    }
}
