package io.binrank.internal.aggregate.saved;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.source.listing.FileListing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Saved parts give what their records give together, which is where the expected results come from. */
class SavedLabelsTest extends InFolder {
    private static final String COLUMNS = "--group dose --value sev";
    private static final String TESTS = "compare --json --p asymptotic --test trend,wilcoxon";
    private static final String BOOK =
            "column,code,label|dose,1,none|dose,2,low|dose,3,high|dose,,Dose|sev,1,mild|sev,2,bad|sev,3,awful|sev,9,Refused|site,1,west|site,2,east";

    /** A day of records, with these doses and severities. An x is a missing severity. */
    private Path day(String name, String doses, String severities) throws IOException {
        Random random = new Random(name.hashCode());
        StringBuilder rows = new StringBuilder("dose,sev,site,w");
        for (int row = 0; row < 90; row++) {
            rows.append("|" + doses.charAt(random.nextInt(doses.length())) + ","
                    + severities.charAt(random.nextInt(severities.length())) + "," + (1 + row % 2) + ","
                    + (1 + row % 5));
        }
        return file(name + ".csv", rows.toString().replace("x", ""));
    }

    private Path saved(String name, Object... arguments) {
        Run.of("count --output", folder.resolve(name), Run.words(arguments)).succeeded();
        return folder.resolve(name);
    }

    private static String result(Object... arguments) {
        return Run.of(TESTS, Run.words(arguments)).succeeded().out();
    }

    private List<String> book(String text) throws IOException {
        return Run.words("--codebook", file("book.csv", text));
    }

    /** The folder as release 0.2.0 wrote it. */
    private static Path old(Path saved) throws IOException {
        Path file = saved.resolve(FileListing.MANIFEST);
        JsonObject manifest = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        List.of("labels", "group_orders").forEach(manifest::remove);
        manifest.getAsJsonArray("values")
                .forEach(value -> value.getAsJsonObject().remove("levels_are_labels"));
        Files.writeString(file, manifest.toString());
        return saved;
    }

    @Test
    void codebooksThatDisagreeWarnOrAreRefused() throws IOException {
        Path first = saved("a", day("a", "123", "123"), COLUMNS, book(BOOK));
        Path reworded = saved("b", day("b", "123", "123"), COLUMNS, book(BOOK.replace("high", "top")));
        Path plain = saved("c", day("c", "123", "123"), COLUMNS);
        assertThat(Run.of(TESTS, first, reworded).text("warnings")).contains("code 3 of column 'dose' in two ways");
        Run.of(TESTS, first, reworded, plain).refused("no label for the code 3");
        assertThat(result(first, reworded, plain, book(BOOK))).doesNotContain("two ways", "top");
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "123, ''",
        "1234x, --by site",
        "1239, --strata site",
        "1234, --cuts 2",
        "123x, --by site --survey-weight w",
        "123, '--levels 3,2,1'"
    })
    void aCodebookMeansTheSameWheneverItIsGiven(String severities, String flags) throws IOException {
        List<String> book = book(BOOK);
        Path first = day("a", "13", "13");
        Path second = day("b", "23", severities);
        String expected = result(first, second, COLUMNS, flags, book);
        Path a = saved("a", first, COLUMNS, flags, book);
        Path b = saved("b", second, COLUMNS, flags, book);
        assertThat(List.of(result(a, b), result(b, a), result(a, b, book), result(saved("sum", b, a))))
                .containsOnly(expected);
        Path bareA = saved("bare-a", first, COLUMNS, flags);
        Path bareB = saved("bare-b", second, COLUMNS, flags);
        assertThat(List.of(result(bareA, bareB, book), result(bareB, a))).containsOnly(expected);
    }

    @Test
    void flagsTakeCodesAndColumnsTakeOtherRoles() throws IOException {
        List<String> book = book(BOOK);
        Path records = day("a", "123", "1239");
        Path saved = saved("a", records, COLUMNS, "--by site", book);
        for (String flags : List.of(
                "--group dose --groups 3,1",
                "--group site --strata dose",
                "--group dose --cuts 2",
                "--group dose --missing sev=9")) {
            assertThat(Run.of(TESTS, saved, flags).text("tests"))
                    .isEqualTo(
                            Run.of(TESTS, records, flags, "--value sev", book).text("tests"));
        }
        assertThat(Run.of(TESTS, saved, book("column,code,label|dose,1,placebo"))
                        .text("groups.0.name"))
                .isEqualTo("placebo");
    }

    @Test
    void labelsThatAreOtherCodesAreNotAppliedTwice() throws IOException {
        List<String> book = book("column,code,label|dose,1,0|dose,2,1|dose,3,2|sev,1,2|sev,2,3|sev,3,4");
        Path records = day("a", "123", "123");
        Path labelled = saved("a", records, COLUMNS, book);
        String expected = result(records, COLUMNS, book);
        assertThat(List.of(
                        result(labelled, book),
                        result(old(labelled), book),
                        result(old(saved("bare", records, COLUMNS)), book)))
                .containsOnly(expected);
        Files.delete(labelled.resolve("_run.json"));
        Run.of(TESTS, labelled, book).refused("both a code and a label");
    }

    @Test
    void bandsCannotBeLabelledOnceTheirCodesAreCut() throws IOException {
        Run.of(
                        TESTS,
                        saved("a", day("a", "12", "12"), COLUMNS, "--cuts 10"),
                        book("column,code,label|sev,1,0-9|sev,2,10-19"))
                .refused("was cut without", "--codebook");
    }

    @Test
    void ordersOfPartsAreMerged() throws IOException {
        Path first = file("a.csv", "g,1,2|none,9,1|high,2,8");
        Path second = file("b.csv", "g,1,2|none,7,2|low,5,5|high,1,6");
        assertThat(Run.of(TESTS, first, second, "--wide").text("groups.1.name")).isEqualTo("low");
        Path a = saved("a", first, "--wide");
        Path b = saved("b", second, "--wide");
        assertThat(List.of(result(a, b), result(b, a), result(old(a), old(b))))
                .containsOnly(result(second, first, "--wide"))
                .noneMatch(json -> json.contains("settle"));
        assertThat(result(a, saved("c", file("c.csv", "g,1,2|low,5,5|high,1,6"), "--wide")))
                .contains("do not settle one order", "--groups");
        assertThat(result(a, saved("d", file("d.csv", "g,1,2|high,5,5|none,1,6"), "--wide")))
                .contains("do not settle one order");

        Path one = day("one", "13", "123");
        Path two = day("two", "123", "123");
        assertThat(result(saved("one", one, COLUMNS, "--groups 3,1"), saved("two", two, COLUMNS, "--groups 3,2,1")))
                .isEqualTo(result(one, two, COLUMNS, "--groups 3,2,1"));
    }

    @Test
    void oldFoldersAreOrderedByWhatIsKnownOrWarn() throws IOException {
        List<String> book = book(BOOK);
        Path first = day("a", "13", "123");
        Path second = day("b", "23", "123");
        Path a = old(saved("a", first, COLUMNS, book));
        Path b = saved("b", second, COLUMNS, book);
        assertThat(List.of(result(b, a), result(old(b), a, book))).containsOnly(result(first, second, COLUMNS, book));
        assertThat(result(b, a)).contains("do not settle one order");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pain", "answered", "age", "lod"})
    void valueLabelsOfAFileOrderItsParts(String value) {
        String records = "src/test/resources/datasets/survey.sav --group ward --strata sex --value " + value;
        assertThat(result(saved("b", records, "--where sex=2"), saved("a", records, "--where sex=1")))
                .isEqualTo(result(records, "--where", List.of("sex IN (1, 2)")));
    }
}
