package io.binrank.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest extends InFolder {
    private static final SparkSession SPARK = LocalSpark.session();

    private static Dataset<Row> records() {
        return SPARK.sql(
                "SELECT * FROM VALUES ('a', 1.0D, 3), ('a', 2.5D, 4), ('b', 2.5D, 5), ('b', 7D, 6), ('b', NULL, 7), (NULL, 1D, 8) AS t(g, v, age)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc", "json", "csv"})
    void everyFormatGivesOneTableAndTakesAFilter(String format) {
        Path path = folder.resolve("records");
        records().repartition(2).write().format(format).option("header", true).save(path.toString());
        Run run = compare(path, "--cuts 2,5");
        assertThat(run.text("counts")).isEqualTo("[[1,1,0],[0,1,1]]");
        assertThat(run.text("/rows")).isEqualTo("{'read':6,'used':4,'excluded':{'missing group':1,'missing value':1}}");
        assertThat(compare(path, "--cuts 2,5 --where age>3").text("counts")).isEqualTo("[[0,1,0],[0,1,1]]");
    }

    @Test
    void tablesQueriesAndPartitionFolders() {
        records().createOrReplaceTempView("records");
        records().where("g IS NOT NULL").write().partitionBy("g").parquet(folder + "/parts");
        assertThat(List.of(
                        compare("--table records"),
                        compare("--sql", List.of("SELECT * FROM records")),
                        compare(folder + "/parts")))
                .allMatch(run -> run.text("counts").equals("[[1,1,0],[0,1,1]]"));
        compare("--table absent").refused("absent");
        compare("--table records --where g>3").refused("holds text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"STRING", "FLOAT", "DOUBLE", "DECIMAL(9,3)"})
    void aValueOnACutLandsOnOneSideWhateverItsType(String type) {
        String query =
                "SELECT g, CAST(v AS " + type + ") v FROM VALUES ('a', '0.1'), ('a', '0.7'), ('b', '3.3') AS t(g, v)";
        assertThat(compare("--cuts 0.1,0.7,3.3 --sql", List.of(query)).text("counts"))
                .isEqualTo("[[0,1,1,0],[0,0,0,1]]");
        assertThat(compare("--cuts 0.1,0.7,3.3 --closed right --sql", List.of(query))
                        .text("counts"))
                .isEqualTo("[[1,1,0,0],[0,0,1,0]]");
    }

    @Test
    void unreadableValuesAndFilesAreNeverSilentNulls() throws IOException {
        compare(file("a.json", "{\"g\":\"a\",\"v\":1}|{\"g\":\"b\",\"v\":\"x1\"}"))
                .refused("'x1'");
        compare(file("b.json", "{\"g\":\"a\",\"v\":1}|{\"g\":\"b\",\"v\":")).refused("b.json");
        compare(file("c.parquet", "PAR1 and no more")).refused("c.parquet");
    }

    @Test
    void jdbcIsReadAndItsPasswordNeverShown() throws SQLException {
        String url = "jdbc:h2:" + folder.resolve("db");
        try (Connection connection = DriverManager.getConnection(url, "ann", "hunter22");
                java.sql.Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t(g VARCHAR(9), v DECIMAL(5, 2))");
            statement.execute("INSERT INTO t VALUES ('a', 1), ('a', 2.5), ('b', 2.5), ('b', 7)");
        }
        String jdbc = "--input-format jdbc --option user=ann --option dbtable=t --option url=" + url;
        assertThat(compare(jdbc, "--option password=hunter22").text("counts")).isEqualTo("[[1,1,0],[0,1,1]]");
        Run failed = compare(jdbc + ";PASSWORD=hunter33;NONSENSE=1");
        failed.refused("jdbc");
        assertThat(failed.err()).doesNotContain("hunter33");
    }

    /** Notes of many lines look like rows themselves, so that pieces do guess their starts wrongly. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 40})
    void quotedNewlinesNearASplitNeverChangeTheCount(int lines) throws IOException {
        Random random = new Random(lines);
        StringBuilder text = new StringBuilder("g,v,note|");
        long[][] counts = new long[2][3];
        for (int i = 0; i < 400; i++) {
            int k = random.nextInt(2);
            int j = random.nextInt(3);
            counts[k][j]++;
            text.append(k + "," + j + ",\"" + "|0,0,x".repeat(random.nextInt(lines + 1)) + "\"|");
        }
        Path path = file("t.csv", text.toString());
        LocalSpark.with(
                "spark.sql.files.maxPartitionBytes",
                Long.toString(text.length() / 23),
                () -> assertThat(compare(path, "--master local[2]").text("counts"))
                        .isEqualTo(Arrays.deepToString(counts).replace(" ", "")));
    }

    @Test
    void aFaultInALaterPieceHasItsTrueLine() throws IOException {
        Path path = file("t.csv", "g,v|" + "a,1|b,2|".repeat(500) + "b,oops|a,1|");
        LocalSpark.with(
                "spark.sql.files.maxPartitionBytes",
                "700",
                () -> compare(path, "--master local[2]").refused("line 1002"));
    }

    @Test
    void aRandomFilterOnTextIsRefusedSinceEqualRowsAreCountedTogether() throws IOException {
        compare(file("rows.csv", "g,v|a,1|a,1|b,2|b,3|"), List.of("--where", "rand(1) < 0.5"))
                .refused("rand(1)", "is random");
    }
}
