package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonParser;
import io.binrank.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that Delta Lake and Iceberg wrote. The expected counts are those of the rows in {@link Lakehouse}, counted from its statements. */
@Tag("cluster")
class TablesIT {
    private static final String LIVE = "[[2,1],[1,2]]";
    private static final String LATER = "[[2,1],[2,2]]";
    private static final Map<String, Run> RUNS = new HashMap<>();

    @TempDir
    static Path folder;

    private static String jars;

    @BeforeAll
    static void changeTheTables() throws Exception {
        jars = Servers.jars("tables") + "/*";
        Submit.run(
                        "3",
                        "--master local[2] --class",
                        Lakehouse.class.getName(),
                        "--jars",
                        Submit.JAR + "," + jars,
                        Submit.application(Lakehouse.class, folder),
                        folder)
                .succeeded()
                .out()
                .lines()
                // VACUUM prints a line of its own.
                .filter(line -> line.startsWith("{"))
                .forEach(line -> RUNS.put(
                        JsonParser.parseString(line)
                                .getAsJsonObject()
                                .get("name")
                                .getAsString(),
                        new Gson().fromJson(line, Run.class)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "iceberg"})
    void overwrittenAndDeletedRowsAreNotCounted(String format) {
        for (String way : List.of(" path", " name", " query")) {
            assertThat(RUNS.get(format + way).text("counts")).as(way).isEqualTo(LIVE);
        }
        assertThat(RUNS.get(format + " later").text("counts")).isEqualTo(LATER);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "iceberg"})
    void aRecordRepeatsItsVersion(String format) throws Exception {
        Path record = folder.resolve(format + "-path/run.json");
        // Delta counts from 0: create, insert, overwrite, delete.
        assertThat(Files.readString(record))
                .containsPattern("\"version\": \"" + (format.equals("delta") ? "3" : "\\d{9,}") + "\"");
        for (Run repeat : List.of(
                RUNS.get(format + " repeat name"), Run.ofProcess(Submit.launcher(jars, "run", record, "--json")))) {
            assertThat(repeat.succeeded().out())
                    .isEqualTo(RUNS.get(format + " path").out());
            assertThat(repeat.err()).contains("recorded version").doesNotContain("not the same run");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "iceberg"})
    void aQueryWhoseTableHasChangedSaysSo(String format) {
        assertThat(RUNS.get(format + " repeat query").text("counts")).isEqualTo(LATER);
        assertThat(RUNS.get(format + " repeat query").err()).contains("was not read at version", "not the same run");
    }

    @Test
    void optionsChooseAVersionOfANamedTable() {
        assertThat(RUNS.get("delta earlier").text("groups")).contains("old");
        assertThat(RUNS.get("iceberg branch").text("counts")).isEqualTo("[[2,2],[2,2]]");
        assertThat(RUNS.get("iceberg repeat side").text("counts")).isEqualTo("[[2,2],[2,2]]");
        RUNS.get("delta branch").refused("would ignore");
    }

    @Test
    void aColumnGoesByItsPresentName() {
        assertThat(RUNS.get("iceberg renamed").text("counts")).isEqualTo(LATER);
        assertThat(RUNS.get("iceberg repeat renamed").succeeded().err()).contains("has other columns than it had");
    }

    @Test
    void anExpiredVersionIsRefused() {
        RUNS.get("iceberg expired").refused("no longer has the recorded version");
    }

    @Test
    void aVacuumedVersionIsRefusedEvenWhereSparkWouldSkipItsFiles() throws Exception {
        RUNS.get("delta whole").succeeded();
        Run.ofProcess(Submit.launcher(
                        jars,
                        "run",
                        folder.resolve("delta-whole/run.json"),
                        "--conf spark.sql.files.ignoreMissingFiles=true"))
                .refused("lacks a file", "vacuumed");
    }

    @Test
    void aBorrowedSessionThatSkipsFilesIsNamed() {
        assertThat(RUNS.get("borrowed session").succeeded().err()).contains("ignoreMissingFiles is on");
        assertThat(RUNS.get("delta name").err()).doesNotContain("ignoreMissingFiles");
    }

    @Test
    void aQueryOfADamagedFileIsRefusedEvenWhereSparkWouldSkipIt() throws Exception {
        Files.writeString(folder.resolve("plain/z.parquet"), "cut short in a copy");
        Run.ofProcess(Submit.launcher(
                        jars,
                        "compare --group g --value v --conf spark.sql.files.ignoreCorruptFiles=true --sql",
                        List.of("SELECT * FROM parquet.`" + folder.resolve("plain") + "`")))
                .refused("z.parquet");
    }
}
