package io.binrank.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.score.Scores;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinrankTest extends InFolder {
    private static final SparkSession SPARK = LocalSpark.session();

    private static Dataset<Row> read(String name) {
        return SPARK.read().option("header", true).csv("jobs/data/" + name);
    }

    @Test
    void aDataFrameGivesWhatItsFileGivesAndItsSessionIsLeftAlone() {
        String flags = "compare --group housing --value lead --count children --by county --pairs all --p asymptotic";
        String before = SPARK.conf().getAll().toString();
        Results results = Binrank.run(read("surveillance.csv"), Run.words(flags, "--output", folder.resolve("out")));
        Run file = Run.of(flags, "jobs/data/surveillance.csv --json");

        assertThat(results.json()).isEqualTo(file.succeeded().out());
        assertThat(results.text()).contains("wilcoxon");
        Dataset<Row> saved =
                SPARK.read().parquet(folder.resolve("out/results.parquet").toString());
        assertThat(results.tests().schema()).isEqualTo(saved.schema());
        assertThat(results.tests().collectAsList()).isEqualTo(saved.collectAsList());
        assertThat(results.table("pairs").count()).isEqualTo(3 * saved.count());
        assertThat(SPARK.conf().getAll().toString()).isEqualTo(before);
        assertThat(SPARK.sparkContext().isStopped()).isFalse();
        assertThat(SPARK.sparkContext().getLocalProperty("spark.job.description"))
                .isNull();
    }

    @Test
    void hazardsHasItsCoefficients() {
        Results results = Binrank.run(read("arteries.csv"), "hazards", "--value=left,right", "--design=months");
        assertThat(results.table("coefficients")
                        .select("value")
                        .as(Encoders.STRING())
                        .collectAsList())
                .containsExactly("left", "right");
        assertThatThrownBy(() -> results.table("other")).hasMessageContaining("results, pairs");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "compare --group diet --value none | no column",
                "compare --grop diet | Did you mean",
                "compare a.csv --group diet --value left | whole input",
                "compare --group diet --value left --master local | its session",
                "'' | no command"
            })
    void mistakesAreInputErrors(String arguments, String message) {
        assertThatThrownBy(() -> Binrank.run(read("arteries.csv"), Run.words(arguments)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void powerRunsInTheSessionOfAnyDataFrame() {
        String plan = "power --shifts 0,0.3 --sizes 100,100";
        Results results = Binrank.run(LocalSpark.session().emptyDataFrame(), Run.words(plan));
        assertThat(results.text()).isEqualTo(Run.of(plan).out());
        assertThat(results.tests().first().<Long>getAs("records")).isEqualTo(200);
    }

    @Test
    void theMethodOfASurveyTestIsTheOneInItsJson() {
        ComparisonResult result = Binrank.compare(
                LocalSpark.session().range(400).selectExpr("id % 2 g", "id % 7 v", "1 + id % 3 w"),
                CountSpec.group("g").value("v").surveyWeight("w"),
                CompareSpec.of(RankTest.of(Scores.WILCOXON)));
        assertThat(result.analyses().get(0).test("wilcoxon").method()).isEqualTo(PValue.Method.DESIGN);
        assertThat(result.json()).contains("\"p_method\": \"design\"");
    }
}
