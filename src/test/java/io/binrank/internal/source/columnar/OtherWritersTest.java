package io.binrank.internal.source.columnar;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.StoredCells;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Time;
import io.binrank.table.Cuts;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected cells are those that resources/parquet/write.py gave to pyarrow and fastparquet. */
class OtherWritersTest extends InFolder {
    private static Path written(String name) {
        return Path.of("src/test/resources/parquet", name + ".parquet");
    }

    private static List<String> groups(Object... arguments) {
        Run run = Run.of("compare --value v --test trend --p asymptotic --json", Run.words(arguments));
        return IntStream.range(0, 3)
                .mapToObj(g -> run.text("groups." + g + ".name"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"brotli", "brotli-v2", "lz4-raw", "lz4-bare", "split", "checked-v2", "new-types"})
    void everyCodecAndEncodingIsRead(String name) throws IOException {
        assertThat(StoredCells.of(written(name), "v")).containsExactly(1L, 2L, null, 4L, 5L, 600L);
        assertThat(StoredCells.of(written(name), "g")).containsExactly("a", "b", "a", "b", "a", "b");
    }

    @Test
    void newerTypesAreNumbersOrElseMustBeUnused() throws IOException {
        // As NumPy prints them, but for a whole number, which stays as it is.
        assertThat(StoredCells.of(written("new-types"), "half"))
                .containsExactly(0.1, -2.5, 65504.0, 6e-8, 0.3333, Double.POSITIVE_INFINITY);
        assertThat(StoredCells.table(written("new-types")).storedType("place")).contains(ColumnType.OTHER);
        Run.of("compare --group place --value v", written("new-types")).refused("'place'", "raw bytes");
        compare(written("variant-unused")).succeeded();
    }

    @Test
    void aVersion2PageIsCheckedAgainstItsChecksum() throws IOException {
        byte[] bytes = Files.readAllBytes(written("checked-v2"));
        // The two bytes of the value 600.
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("X\2\0\0")]++;
        compare(file("t.parquet", bytes)).refused("checksum");
    }

    @Test
    void hivesOrcNeedsNoExtension() throws IOException {
        // pyarrow.orc.read_table
        assertThat(compare(written("types").resolveSibling("hive-orc")).number("n"))
                .isEqualTo(25_000);
        assertThat(compare(file("text", "ORCID,g,v|1,a,1|2,b,2|")).number("n")).isEqualTo(2);
    }

    /** The first row group holds 0 and the greatest time, and the second the least and a finite one. */
    @ParameterizedTest
    @CsvSource({
        "day, DATE, 9999-12-31",
        "millis, INSTANT, 9999-12-31 00:00:00",
        "nanos, INSTANT, 1969-12-31 23:59:59.999999"
    })
    void infiniteTimesKeepTheirOrderAndTheirRowGroups(String column, ColumnType.Kind kind, String finite)
            throws IOException {
        assertThat(StoredCells.of(written("extremes"), column).get(3)).hasToString(finite);
        NumberRule rule =
                new NumberRule.BinnedTimes(kind, new long[] {-Time.DAY, Time.DAY}, List.of("early", "now", "late"));
        assertThat(cellsLeft(column, rule, "late"::equals)).startsWith("now", "late");
        assertThat(cellsLeft(column, rule, "early"::equals)).hasSize(2).startsWith("early");
    }

    @Test
    void statisticsRuleOutNeitherNanNorInfinity() throws IOException {
        NumberRule rule = new NumberRule.Binned(Cuts.at(5), List.of("low", "high"));
        assertThat(cellsLeft("x", rule, cell -> cell instanceof Double number && number.isNaN()))
                .contains(Double.NaN);
        assertThat(cellsLeft("x", rule, "high"::equals))
                .containsExactly(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    private static List<Object> cellsLeft(String column, NumberRule rule, Predicate<Object> wanted) throws IOException {
        return StoredCells.of(
                written("extremes"),
                new ScanRequest(
                        List.of(column),
                        List.of(rule),
                        new double[0],
                        ZoneOffset.UTC,
                        position -> Optional.of(wanted),
                        true));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ordered", "ordered-fast"})
    void orderedCategoriesKeepTheirOrder(String name) {
        Path path = written(name);
        assertThat(groups("--group dose", path)).containsExactly("low", "medium", "high");
        assertThat(groups("--group mg", path)).containsExactly("20", "5", "0");
        String flags = "compare --p asymptotic --json --group g --value";
        Run run = Run.of(flags, "dose", path);
        assertThat(run.text("levels")).isEqualTo("['none','low','medium','high']");
        assertThat(run.text("counts")).isEqualTo("[[0,0,1,2],[0,2,1,0]]");
        assertThat(Run.of(flags, "mg", path).text("levels")).isEqualTo("['0','5','20']");
        Run.of(flags, "loose", path).refused("--levels");
        Run.of(flags, "dose --cuts 2", path).refused("'dose'");
    }

    @Test
    void aCategoryIsNamedByItsTextAndNeverByItsRank() throws IOException {
        Path path = written("ordered");
        String flags = "compare --p asymptotic --json --group g --value dose";
        assertThat(Run.of(flags, path, "--missing 2").number("n")).isEqualTo(6);
        assertThat(Run.of(flags, path, "--missing low").number("n")).isEqualTo(4);
        assertThat(Run.of(flags, path, "--where dose<>'low'").number("n")).isEqualTo(4);
        assertThat(Identifiers.of(StoredCells.of(path, "dose").get(0))).isEqualTo("high");
    }

    @Test
    void savedCountsKeepTheOrderOfCategories() {
        Run.of("count --group mg --value dose", written("ordered"), "--output", folder.resolve("saved"))
                .succeeded();
        Run run = Run.of("compare --json", folder.resolve("saved"));
        assertThat(run.text("levels")).isEqualTo("['none','low','medium','high']");
        assertThat(run.text("groups.0.name")).isEqualTo("20");
    }

    @Test
    void filesWithOtherCategoriesGiveNoOrder() {
        Run.of("compare --group g --value dose", written("ordered"), written("ordered-fewer"))
                .refused("--levels");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"dose,low,Zero", "dose,low,Z|dose,medium,Y|dose,high,X", "dose,low,7|dose,medium,8|dose,high,9"})
    void aCodebookKeepsTheOrderOfCategories(String labels) throws IOException {
        Path path = written("ordered");
        Path codebook = file("codebook.csv", "column,code,label|" + labels);
        // New names change no figure.
        for (String columns : List.of(
                "--group dose --value v --test trend",
                "--group g --value dose",
                "--group g --value dose --where dose<>'low'")) {
            Run plain = Run.of("compare --json", columns, path);
            assertThat(Run.of("compare --json", columns, path, "--codebook", codebook)
                            .text("counts"))
                    .isEqualTo(plain.text("counts"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--where dose>loose", "--where loose<=DOSE", "--derive x=greatest(loose,dose)"})
    void sqlCannotPutCategoriesInOrder(String flags) {
        Run.of("compare --group g --value v", written("ordered"), flags)
                .refused("alphabetical", "WHEN 'none' THEN 1 WHEN 'low' THEN 2");
    }

    @Test
    void doubtsOnTheOrderOfCategoriesAreWarnings() {
        String flags = "compare --group g --value";
        Path path = written("ordered");
        assertThat(Run.of(flags, "v --where lower(dose)>=loose", path)
                        .succeeded()
                        .err())
                .contains("only the text");
        assertThat(Run.of(flags, "v --where (dose=loose)AND(v>0)", path)
                        .succeeded()
                        .err())
                .doesNotContain("only the text");
        assertThat(Run.of(flags, "mg", path).succeeded().err()).contains("not in their order, which is '20', '5'");
    }

    @Test
    void aRenamedCategoryCanStillBeNamedByItsText() throws IOException {
        Path codebook = file("codebook.csv", "column,code,label|dose,low,Zero");
        assertThat(groups("--group dose --groups low,high,medium --codebook " + codebook, written("ordered")))
                .containsExactly("Zero", "high", "medium");
    }

    @Test
    void aCodebooksLabelsServeForMissingValuesAndKeepTheOrderOfNumbers() throws IOException {
        Path path = written("ordered");
        Path codebook = file("codebook.csv", "column,code,label|dose,low,Zero|mg,5,Five|mg,0,Nil");
        Run run = Run.of("compare --json --group g --value dose --missing dose=Zero --codebook", codebook, path);
        assertThat(run.text("levels")).isEqualTo("['none','medium','high']");
        assertThat(run.number("n")).isEqualTo(4);
        assertThat(groups("--group mg --codebook " + codebook, path)).containsExactly("20", "Five", "Nil");
    }

    @Test
    void categoriesThatAreOrderedUnderAnotherNameWarn() {
        Path path = written("ordered");
        String flags = "compare --group g --value v";
        assertThat(Run.of(flags, path, "--derive p=dose --derive q=p --where q>=loose")
                        .succeeded()
                        .err())
                .contains("only the text");
        List<String> query = List.of("--sql", "SELECT * FROM (SELECT g, v, dose AS p, loose FROM t) WHERE p >= loose");
        assertThat(Run.of(flags, "--view t=" + path, query).succeeded().err()).contains("only the text");
    }
}
