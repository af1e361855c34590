package io.binrank.internal.source.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest extends InFolder {
    private static final String ALWAYS = "a,1,%1$s|b,2,%1$s|";

    /** The reference is Spark SQL on the typed rows. Each row has a value of its own, so the levels name the rows that pass. */
    @Tag("slow")
    @Test
    void conditionsMeanWhatTheyMeanToSpark() {
        Dataset<Row> rows = LocalSpark.session()
                .range(0, 120, 1, 1)
                .selectExpr(
                        "abs(hash(id)) % 5 AS g",
                        "id AS v",
                        "IF(id % 11 = 0, NULL, id % 23 - 5) AS i",
                        "IF(id % 13 = 0, NULL, id % 17 / 4) AS x",
                        "element_at(array('Ann', 'ann_b', 'O''X', '50%', NULL, 'Zo\u00eb', 'Bob Lee'), int(id % 7) + 1) AS `the name`",
                        "date_add(DATE '2019-12-01', int(id)) AS d",
                        "timestamp_seconds(1577836800 + id * 21600 + id % 2 / 4) AS t",
                        "IF(id % 5 = 0, NULL, id % 3 = 0) AS b",
                        "9007199254740990 + id AS big",
                        "CAST(id / 10 AS FLOAT) AS f");
        rows.write().parquet(folder + "/parquet");
        rows.write().orc(folder + "/orc");
        rows.write().option("header", true).csv(folder + "/csv");
        for (String where : List.of(
                "i > -2 AND NOT x >= 3 OR b",
                "i IN (1, 2, NULL, 7)",
                "NOT i IN (1, NULL) OR v < 9",
                "i NOT BETWEEN 0 AND 4",
                "i <=> NULL",
                "i IS DISTINCT FROM 3",
                "b IS NOT TRUE",
                "b = false",
                "b = 'true'",
                "-i % 4 == -1",
                "i / (i - 3) > 1.2",
                "1 + i * 2 - x > 9",
                "i < x",
                "abs(i) <= .3e1",
                "i > '9'",
                "x = '1.50'",
                "coalesce(i, x, 0) < 3",
                "`the name` LIKE '_nn%'",
                "`the name` LIKE '%\\%' OR `the name` LIKE '%\\_%'",
                "`the name` ILIKE 'A%'",
                "`the name` RLIKE 'o.'",
                "upper(`the name`) = \"ZO\u00cb\" OR length(`the name`) = 7",
                "`the name` > 'Bob'",
                "substr(`the name`, -3, 2) IN ('Le', 'An')",
                "string(i) < '2'",
                "d > '2020-01-15'",
                "d <= DATE '2020-1-2'",
                "year(d) = 2020 AND month(d) <> 2",
                "t <= '2020-01-10'",
                "t = '2020-01-02' OR t > '2020-01-20T06:00:00.25'",
                "t < TIMESTAMP '2020-01-10 03:00:00+05:00'",
                "t >= d",
                "big > 9007199254741001",
                "big % 10 = 3",
                "v * 9007199254740993 % 7 = 2",
                "double(f) > 5.05")) {
            assertThat(Condition.parse(where, ZoneOffset.UTC)).as(where).isPresent();
            String expected = rows.where(where).select("v").collectAsList().stream()
                    .map(row -> "'" + row.get(0) + "'")
                    .collect(Collectors.joining(",", "[", "]"));
            for (String format : List.of("parquet", "orc", "csv")) {
                assertThat(compare(folder.resolve(format), List.of("--where", where))
                                .text("levels"))
                        .as("%s in %s", where, format)
                        .isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "10001.0 10002.0 10012.0 # c NOT IN ('10002') # 2",
                "10001.0 10002.0 10012.0 # c NOT LIKE '%2' # 1",
                "10001.0 10002.0 10012.0 # c NOT LIKE '%2' AND sqrt(v) > 0 # 1",
                "01 1 1.1 1.10 # c = '1.10' # 1",
                "01 1 1.1 1.10 # c = 1 # 2",
                "250.0 250.1 251.0 # c LIKE '250.%' # 2",
                "20 NaN NA 10 # c > 18 # 1",
                "20 NaN NA 10 # c IS NULL # 2",
                "20 NaN NA 10 # NOT isnan(c) # 3",
                "20 Inf -Inf # c > 18 # 2",
                "US NA FR # c <> 'US' # 2",
                "9007199254740992 9007199254740993 # c = 9007199254740993 AND sqrt(v) > 0 # 1",
                "9007199254740992 9007199254740993 # c % 2 = 1 AND sqrt(v) > 0 # 1",
                "NA NA # c = 'NA' # 2",
                "O'Brien OBrien x # c = 'O''Brien' OR c = 'x' # 2",
                "x 7 # c <> 'x' AND c > 5 # 1",
                "x 7 # c > 5 AND c <> 'x' # 1",
                "2020-01-01 2020-01-09 # c - DATE '2020-01-02' > INTERVAL 2 DAYS OR c = '2020-01-01' # 2"
            })
    void aCellIsJudgedByWhatItHolds(String cells, String where, int passing) throws IOException {
        assertThat(run(cells, where).number("n")).isEqualTo(2 * passing);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "20 <5 # c > 18 # line 4: '<5' in column 'c' is not a number",
                "3/1/2020 12/1/2019 # c > '2020-01-01' # is not a date",
                "2020-03-01 # c > '1/2/2020' # Write it as 2026-03-01",
                "true maybe # c # neither true nor false",
                "x # \"c\" <> 'y' # backticks",
                "x # nothing = 1 # no column 'nothing'",
                "x # c = = 1 # cannot be used"
            })
    void whatCannotBeJudgedIsRefused(String cells, String where, String reason) throws IOException {
        run(cells, where).refused(reason);
    }

    @Test
    void aChoiceThatMattersIsToldOrRefused() throws IOException {
        assertThat(run("1.50 2.25", "c = '1.5'").succeeded().err()).contains("takes '1.50' in column 'c' for '1.5'");
        assertThat(run("1.1 1.10", "c = '1.1'").succeeded().err()).contains("does not take '1.10'");
        assertThat(run("9 20", "c > '18'").succeeded().err()).contains("as numbers");
        assertThat(run("M NA F", "c <> 'M'").succeeded().err()).contains("--missing NA");
        run("1.1 ".repeat(600) + "1.10", "c = '1.1'").refused("both '1.1' and '1.10'", "string(c)");
    }

    @Test
    void missingCellsAtTheTopDoNotMakeAColumnNumeric() throws IOException {
        assertThat(run("NA ".repeat(1_500) + "EU", "c IS NOT NULL").number("n")).isEqualTo(3_002);
        assertThat(run("1 ".repeat(600) + "NA EU", "c IS NOT NULL").succeeded().err())
                .contains("takes 'NA' in column 'c' as missing");
    }

    @Test
    void sparkSeesAFloatAsItWasWritten() {
        LocalSpark.session()
                .sql("SELECT id % 2 g, id v, float(id / 10) f FROM range(10)")
                .write()
                .parquet(folder + "/p");
        assertThat(compare(folder + "/p", List.of("--where", "f <= 0.3 AND sqrt(v) >= 0"))
                        .number("n"))
                .isEqualTo(4);
    }

    @Test
    void emptyTextAndMissingCodes() throws IOException {
        Path path = file(
                "t.csv",
                "g,v,c|" + ALWAYS.formatted("") + ALWAYS.formatted("999").repeat(2)
                        + ALWAYS.formatted("20").repeat(4));
        assertThat(compare(path, "--where c=''").number("n")).isEqualTo(2);
        assertThat(compare(path, "--where c>18 --missing 999").number("n")).isEqualTo(8);
    }

    /** Binomial: 2,000 rows at one half have a standard deviation of 22. Whole tallies would give 0, 1,000 or 2,000. */
    @Test
    void aRandomFilterTakesEachRowOnItsOwn() throws IOException {
        Run run = compare(file("t.csv", "g,v|" + "a,1|b,2|".repeat(1000)), "--where rand(1)<0.5");
        assertThat(List.of(run.number("groups.0.n"), run.number("groups.1.n"))).allMatch(n -> Math.abs(n - 500) < 80);
    }

    @Test
    void aTableHasNoNanAboveItsNumbersAndNoDoubleMatchedAsText() {
        List<String> query = List.of(
                "--sql", "SELECT id % 2 g, id v, IF(id < 4, double('NaN'), double(10000 + id)) c FROM range(10)");
        assertThat(compare(query, "--where c>18").number("n")).isEqualTo(6);
        compare(query, List.of("--where", "c NOT IN ('10004')")).refused("10002.0", "Drop the quotes");
    }

    @Test
    void theRowsOfAWideTableCanBeFiltered() throws IOException {
        Path path = file("t.csv", "g,<5,5+|a,1,2|b,3,4|c,5,6");
        assertThat(Run.of("compare --wide --json --where g<>'b'", path).text("counts"))
                .isEqualTo("[[1,2],[5,6]]");
    }

    /** Each cell is in column c of two rows, one of each group. */
    private Run run(String cells, String where) throws IOException {
        return compare(
                file(
                        "t.csv",
                        "g,v,c|"
                                + Arrays.stream(cells.split(" "))
                                        .map(ALWAYS::formatted)
                                        .collect(Collectors.joining())),
                List.of("--where", where));
    }
}
