package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Notice;
import io.binrank.Run;
import io.binrank.api.Binrank;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Warnings and notes have codes, which the manual lists. With assertions on, any test that meets one without a code fails. */
class NoticesTest extends InFolder {
    private static void collect(String pattern, Path file, Set<String> codes) throws IOException {
        Pattern.compile(pattern).matcher(Files.readString(file)).results().forEach(found -> codes.add(found.group(1)));
    }

    @Test
    void theManualListsExactlyTheCodesOfTheSource() throws IOException {
        Set<String> listed = new TreeSet<>();
        collect("(?m)^\\| `([a-z-]+)` \\|", Path.of("docs/notices.md"), listed);
        Set<String> used = new TreeSet<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                collect("notice\\(\\s*\"([^\"]+)\"", file, used);
            }
        }
        assertThat(used).hasSizeGreaterThan(50).isEqualTo(listed);
    }

    @Test
    void aResultHasTheCodesOfWarningsAndNotesButNoPath() throws IOException {
        Path input = file("secret-place.csv", "g;v|a;<3|a;4|a;oops|NA;<5|NA;2|NA;6");
        Run run = compare(input, "--on-bad skip --output", folder.resolve("out"));
        assertThat(run.text("notices")).contains("{'code':'label-may-mean-missing','level':'warning','text':");
        assertThat(run.text("/notices"))
                .contains(
                        "'label-may-mean-missing'",
                        "{'code':'intervals-overlap','level':'note'",
                        "'input-rows-skipped'")
                .doesNotContain("secret-place", "oops", "layout-");
        assertThat(JsonParser.parseString(Files.readString(folder.resolve("out/run.json")))
                        .getAsJsonObject()
                        .get("notices")
                        .toString())
                .contains("layout-delimiter-detected", "oops");
    }

    @Test
    void suppressionMasksTheFiguresOfNotesEverywhere() throws IOException {
        Path input = file("in.csv", "g,v,n|a,<3,1|a,4.25,9|a,oops,1|b,<5,7|b,2,8|b,6,9");
        Run run = compare(input, "--count n --on-bad skip --suppress-below 5 --output", folder.resolve("out"));
        assertThat(run.out() + Files.readString(folder.resolve("out/run.json")))
                .contains("counts-suppressed", "intervals-overlap")
                .doesNotContain("oops", "<3", "Skipped 1");
    }

    @Test
    void aRepeatedRunOfChangedInputSaysSoInItsResult() throws IOException {
        compare(file("in.csv", "g,v|a,1|a,2|b,3"), "--output", folder.resolve("out"))
                .succeeded();
        assertThat(Run.of("run", folder.resolve("out/run.json"), "--json").text("/notices"))
                .doesNotContain("input-");
        file("in.csv", "g,v|a,1|a,2|b,3|b,4");
        assertThat(Run.of("run", folder.resolve("out/run.json"), "--json").text("/notices"))
                .contains("{'code':'input-differs-from-record','level':'warning'")
                .doesNotContain(folder.toString());
    }

    @Test
    void javaCallersGetTheCodes() throws IOException {
        Dataset<Row> records = LocalSpark.session()
                .read()
                .option("header", true)
                .csv(file("in.csv", "g,v|a,<3|a,4|b,<5|b,2|b,6").toString());
        assertThat(Binrank.run(records, "compare", "--group=g", "--value=v", "--threshold=4", "--p=asymptotic")
                        .notices())
                .anyMatch(notice -> notice.code().equals("intervals-overlap") && notice.level() == Notice.Level.NOTE)
                .anyMatch(
                        notice -> notice.code().equals("threshold-in-band") && notice.level() == Notice.Level.WARNING);
    }

    @Test
    void theSchemaIsOnTheClassPath() throws IOException {
        try (InputStream schema = Notice.class.getResourceAsStream("result.schema.json")) {
            assertThat(schema).hasContent(Files.readString(Path.of("docs/result.schema.json")));
        }
    }
}
