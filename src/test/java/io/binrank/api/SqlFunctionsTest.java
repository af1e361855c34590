package io.binrank.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Examples;
import io.binrank.LocalSpark;
import io.binrank.inference.RankTest;
import io.binrank.score.Scores;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqlFunctionsTest {
    private static final SparkSession SPARK = LocalSpark.session().newSession();

    @BeforeAll
    static void register() {
        SqlFunctions.register(SPARK);
        long[][] counts = Examples.BLOOD_LEAD.counts();
        String cells = IntStream.range(0, 21)
                .mapToObj(i -> "(%d, %d, %d)".formatted(i / 7, i % 7, counts[i / 7][i % 7]))
                .collect(Collectors.joining(","));
        SPARK.sql("SELECT * FROM VALUES " + cells + " t(g, v, n)")
                .repartition(5)
                .createOrReplaceTempView("lead");
    }

    private static Row struct(String call, String from) {
        return SPARK.sql("SELECT " + call + " FROM " + from).first().getStruct(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void recordsAndCountsGiveThePapersStatistic(String ansi) {
        SPARK.conf().set("spark.sql.ansi.enabled", ansi);
        Row counted = struct("binrank_test(g, v, n)", "lead");
        // R's kruskal.test on the expanded table.
        assertThat(counted.<Double>getAs("statistic")).isCloseTo(707.596, within(5e-4));
        assertThat(counted.<Double>getAs("p_value"))
                .isEqualTo(
                        RankTest.of(Scores.WILCOXON).test(Examples.BLOOD_LEAD).pValue());
        assertThat(struct("binrank_test(g, v)", "lead LATERAL VIEW explode(sequence(1, n)) e"))
                .isEqualTo(counted);
    }

    @Tag("slow")
    @Test
    void aPValueBelowTheRangeOfADoubleIsNullAndNotZero() {
        Row row = struct("binrank_test(g, v, 3 * n, 'pearson')", "lead");
        assertThat(row.<Object>getAs("p_asymptotic")).isNull();
        assertThat(row.<Double>getAs("log10_p_asymptotic")).isLessThan(-400);
    }

    @Test
    void eachSqlGroupHasItsOwnResultOrReason() {
        String from = "VALUES (1,'a','low'),(1,'a','mid'),(1,'b','high'),(1,'b',NULL),(2,'a','low') t(c, g, v)";
        List<Row> rows = SPARK.sql("SELECT r.* FROM (SELECT c, binrank_test(g, v, 'wilcoxon', 'low,mid,high') r FROM "
                        + from + " GROUP BY c) ORDER BY c")
                .collectAsList();
        // By hand: of the three places of b, the two ends are as extreme.
        assertThat(rows.get(0).<Double>getAs("p_value")).isCloseTo(2 / 3.0, within(1e-12));
        assertThat(rows.get(0).<Long>getAs("rows_excluded")).isEqualTo(1);
        assertThat(rows.get(1).<String>getAs("reason")).contains("one group");
        assertThat(struct("binrank_test(g, v)", "lead WHERE n < 0").<String>getAs("status"))
                .isEqualTo("undefined");
        assertThat(struct("binrank_counts(g, v, 'low,mid,high')", from).json())
                .isEqualTo(
                        "{'groups':['a','b'],'levels':['low','mid','high'],'counts':[[2,1,0],[0,0,1]],'rows_excluded':1}"
                                .replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "binrank_test(g) | lead | Call it as binrank_test(group, value",
                "binrank_test(g, v, n, string(n)) | lead | with constants",
                "binrank_counts(g, v, n, 'a', 'b') | lead | Call it as binrank_counts",
                "binrank_test(g, v, 'none') | lead | no test 'none'",
                "binrank_test(g, v, n / 2) | lead | Survey weights",
                "binrank_test(g, IF(v = 1, 'low', 'high')) | lead | levels => 'high,low'",
                "binrank_test(g, v, cuts => 5) | lead | Give each argument once",
                "binrank_test(g, v, n, count => n) | lead | Give each argument once",
                "binrank_test(id % 2, id) | range(10001) | limit of 10,000 levels"
            })
    void mistakesAreNamed(String call, String from, String message) {
        assertThatThrownBy(() -> struct(call, from)).hasStackTraceContaining(message);
    }

    @Test
    void adviceIsWhatAQueryCanDo() {
        Row trend = struct("binrank_test(g, v, 'trend')", "VALUES ('5mg', 1), ('10mg', 2), ('placebo', 3) t(g, v)");
        assertThat(trend.getList(trend.fieldIndex("warnings")))
                .singleElement()
                .asString()
                .contains("numbered labels from CASE");
        assertThatThrownBy(() -> struct("binrank_test(g, v, 'custom')", "lead"))
                .hasStackTraceContaining("SQL cannot give");
    }

    @Test
    void numbersAreReadAsInADataFrame() {
        String from = "VALUES (0D, 0.7F), (-0D, 0.7F), (1E10, 2F), (double('NaN'), 2F), (0D, float('NaN')) t(g, v)";
        // By hand.
        assertThat(struct("binrank_counts(g, v)", from).json())
                .isEqualTo(
                        "{'groups':['0','10000000000'],'levels':['0.7','2'],'counts':[[2,0],[0,1]],'rows_excluded':2}"
                                .replace('\'', '"'));
    }

    @Test
    void argumentsMayBeNamedAndLevelsNeedNoTestBeforeThem() {
        String from = "VALUES ('a', 'low', 2), ('a', 'high', 1), ('b', 'high', 3) t(g, v, n)";
        assertThat(List.of(
                        "g, v, n, 'low,high'",
                        "g, v, n, levels => 'low,high'",
                        "levels => 'low,high', count => n, value => v, group => g"))
                .extracting(arguments -> struct("binrank_test(" + arguments + ")", from))
                .containsOnly(struct("binrank_test(g, v, n, 'wilcoxon', 'low,high')", from));
        assertThat(SPARK.sql("DESCRIBE FUNCTION binrank_test").collectAsList().toString())
                .contains("binrank_test(group, value", "p_value");
    }
}
