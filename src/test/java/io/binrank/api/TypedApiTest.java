package io.binrank.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.Examples;
import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Density;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.inference.paired.PairedTest;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The typed API gives what the command line gives, which other tests hold to R and SciPy. */
class TypedApiTest extends InFolder {
    private static final RankTest WILCOXON = RankTest.of(Scores.WILCOXON).with(PValue.asymptotic());
    private static final CountSpec LEAD =
            CountSpec.group("housing").value("lead").count("children");
    private static final CountSpec ARTERIES = CountSpec.group("diet").value("left", "right");

    private static Dataset<Row> read(String name) {
        return LocalSpark.session().read().option("header", true).csv("jobs/data/" + name);
    }

    private static Dataset<Row> rows(String values) {
        return LocalSpark.session().sql("SELECT * FROM VALUES " + values + " t(g, v)");
    }

    @Test
    void comparisonsByCountyWithinStrataAreTheCommandLines() {
        CountSpec counts = LEAD.by("county").strata("sex", "age");
        CompareSpec spec = CompareSpec.of(WILCOXON, RankTest.jonckheere().with(PValue.asymptotic()))
                .withControl("before 1950", Adjustment.BH)
                .withAdjustmentAcrossAnalyses(Adjustment.HOLM);
        ComparisonResult result = Binrank.compare(read("surveillance.csv"), counts, spec);
        Run run = Run.of(
                "compare jobs/data/surveillance.csv --group housing --value lead --count children --by county --strata sex,age --test wilcoxon,jonckheere --p asymptotic --adjust bh --adjust-by holm --json",
                List.of("--pairs", "before 1950"));

        ComparisonResult.Analysis first = result.analyses().get(0);
        assertThat(result.tests().count()).isEqualTo(2L * result.analyses().size());
        assertThat(first.by()).containsExactly(Map.entry("county", run.text("by.county")));
        assertThat(first.test("jonckheere").statistic()).isEqualTo(run.number("tests.1.statistic"));
        assertThat(first.tests().get(0).adjustedP()).hasValue(run.number("tests.0.p_adjusted"));
        assertThat((double) first.table().orElseThrow().total()).isEqualTo(run.number("n"));
        ComparisonResult.Pair pair = first.pairs().get(1);
        assertThat(List.of(pair.a(), pair.b())).containsExactly(run.text("pairs.1.a"), "before 1950");
        assertThat(pair.adjustedP()).hasValue(run.number("pairs.1.p_adjusted"));
        assertThat(pair.superiorityInterval().orElseThrow()[0]).isEqualTo(run.number("pairs.1.superiority_interval.0"));

        CountResult.Table table =
                Binrank.count(read("surveillance.csv"), counts).tables().get(0);
        assertThat(spec.test(List.copyOf(table.strata().values()))
                        .pairs()
                        .get(1)
                        .z())
                .isEqualTo(pair.z());
    }

    @Test
    void strataOfManyLevelsAddUpToThePooledTable() {
        Dataset<Row> records = LocalSpark.session().range(300).selectExpr("id % 2 AS g", "id AS v", "id % 3 AS s");
        CountResult.Table table = Binrank.count(
                        records, CountSpec.group("g").value("v").strata("s"))
                .tables()
                .get(0);
        assertThat(table.strata().keySet()).containsExactly(List.of("0"), List.of("1"), List.of("2"));
        assertThat(table.strata().values().stream().reduce(CountTable::plus)).contains(table.pooled());
    }

    @Test
    void pairsNeedNoSpark() {
        ComparisonResult.Analysis analysis =
                CompareSpec.of(WILCOXON).withAllPairs().test(Examples.BLOOD_LEAD);
        // R's kruskal.test on the expanded table.
        assertThat(analysis.test("wilcoxon").statistic()).isCloseTo(707.596, within(5e-4));
        assertThat(analysis.pairs().get(2).pValue())
                .hasValue(Run.of("run jobs/blood-lead.conf --pairs all --p asymptotic --json")
                        .number("pairs.2.p_value"));
    }

    @Test
    void scoresThatBorrowANameAreNotTakenForItsOwner() {
        RankTest squares =
                RankTest.of(Scores.integrating("wilcoxon", u -> u * u)).with(PValue.asymptotic());
        RankTest trend = RankTest.trend().with(PValue.asymptotic());
        assertThat(CompareSpec.of(squares, trend)
                        .test(Examples.BLOOD_LEAD)
                        .test("trend")
                        .statistic())
                .isEqualTo(trend.test(Examples.BLOOD_LEAD).statistic());
    }

    @Test
    void suppressionReachesTypedResults() {
        ComparisonResult result = Binrank.compare(
                read("arteries.csv"),
                CountSpec.group("diet").value("left"),
                CompareSpec.of(WILCOXON).withAllPairs().withSuppressionBelow(5));
        ComparisonResult.Analysis analysis = result.analyses().get(0);
        TestResult test = analysis.test("wilcoxon");
        assertThat(List.of(
                        result.excludedRows(),
                        analysis.table(),
                        analysis.groupSizes(),
                        analysis.pairs().get(0).superiorityInterval(),
                        test.covariance(),
                        test.detail("t")))
                .containsOnly(Optional.empty());
        assertThat(test.pValue()).isBetween(0.0, 1.0);
    }

    @Tag("slow")
    @Test
    void pairedAndHazardsAreTheCommandLines() throws IOException {
        PairedResult paired = Binrank.paired(
                read("arteries.csv"),
                ARTERIES,
                PairedSpec.of(
                        PairedTest.signedRank().droppingZeros(),
                        PairedTest.sign().droppingZeros()));
        Run run = Run.of(
                "paired jobs/data/arteries.csv --group diet --value left,right --test signed-rank,sign --zeros drop --json");
        assertThat(paired.json()).isEqualTo(run.out());
        assertThat(paired.analyses().get(0).test("signed-rank, group control").pValue())
                .isEqualTo(run.number("tests.0.p_value"));

        HazardsResult hazards = Binrank.hazards(
                read("arteries.csv"),
                CountSpec.ungrouped().value("left", "right"),
                HazardsSpec.withDefaults()
                        .withFactors("diet")
                        .withCovariates("months")
                        .withContrast(List.of("left:months"), new double[] {1})
                        .withPowerAt(new double[] {0.1}, 500)
                        .withAlpha(0.1));
        run = Run.of(
                "hazards jobs/data/arteries.csv --value left,right --factor diet --design months --power-at 0.1 --power-records 500 --alpha 0.1 --json --contrast",
                file("contrast.csv", "left:months|1|"));
        HazardsResult.Analysis model = hazards.analyses().get(0);
        assertThat(model.coefficients().get(1).interval())
                .containsExactly(run.number("coefficients.1.interval.0"), run.number("coefficients.1.interval.1"));
        assertThat(model.test("contrast").pValue()).isEqualTo(run.number("tests.2.p_value"));
        assertThat(model.power()).hasValue(run.number("power.power"));
    }

    @Test
    void powerIsTheCommandLines() {
        PowerResult plan = PowerSpec.of(RankTest.of(Scores.NORMAL).withAlpha(0.01))
                .withDensity(Density.LOGISTIC, 25, 6)
                .withBestCuts(4)
                .withShifts(0, 2)
                .withTargetPower(0.9)
                .withSimulation(200)
                .plan();
        Run run = Run.of(
                "power --test normal --alpha 0.01 --density logistic --location 25 --scale 6 --best-cuts 4 --shifts 0,2 --target-power 0.9 --simulate 200 --json");
        assertThat(plan.json()).isEqualTo(run.out());
        assertThat((double) plan.sizes()[0]).isEqualTo(run.number("/sizes.0"));
        assertThat(plan.simulatedPower()).hasValue(run.number("/simulated_power"));
    }

    @Test
    void specificationsAreImmutable() {
        double[] shifts = {0, 0.5};
        PowerSpec spec = PowerSpec.of(WILCOXON).withShifts(shifts).withSizes(50);
        String before = spec.plan().json();
        shifts[1] = 2;
        assertThat(spec.withSizes(500).plan().json()).isNotEqualTo(before);
        assertThat(spec.plan().json()).isEqualTo(before);
    }

    @Test
    void testsWhoseSettingsDifferAreRefused() {
        assertThatThrownBy(() -> CompareSpec.of(WILCOXON, RankTest.pearson()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("same p-value method");
        assertThatThrownBy(() ->
                        PairedSpec.of(PairedTest.sign(), PairedTest.signedRank().withWeights(1, 2)))
                .isInstanceOf(InputException.class);
    }

    @Test
    void errorsAndWarningsNameMethodsUnlessTheCallerGaveFlags() {
        Dataset<Row> words = rows("('a', 'low'), ('b', 'high')");
        CountSpec counts = CountSpec.group("g").value("v");
        assertThatThrownBy(() -> Binrank.count(words, counts))
                .hasMessageContaining("levels(...)")
                .hasMessageNotContaining("--");
        assertThatThrownBy(() -> Binrank.run(words, "compare", "--group=g", "--value=v"))
                .hasMessageContaining("--levels");
        assertThat(Binrank.compare(rows("('NA', 1), ('b', 2)"), counts, CompareSpec.of(WILCOXON))
                        .warnings())
                .anyMatch(warning -> warning.contains("CountSpec.missing(...)"))
                .anyMatch(warning -> warning.contains("PValue.auto()"))
                .noneMatch(warning -> warning.contains("--"));
    }

    @Test
    void anUndefinedAnalysisSaysWhy() {
        ComparisonResult.Analysis analysis =
                CompareSpec.of(WILCOXON).test(CountTable.of(new long[] {3}, new long[] {4}));
        assertThat(analysis.undefinedReason())
                .hasValueSatisfying(reason -> assertThat(reason).contains("one level"));
        assertThatThrownBy(() -> analysis.test("wilcoxon")).isInstanceOf(UndefinedTestException.class);
    }

    @Test
    void mistakesAreRefusedWithAdviceThatJavaCanFollow() {
        CountTable table =
                CountTable.of(List.of("a", "b", "c"), List.of("1", "2"), new long[][] {{3, 1}, {0, 0}, {1, 4}});
        assertThatThrownBy(() -> CompareSpec.of(WILCOXON).withControl("b").test(table))
                .hasMessageEndingWith("Give withAllPairs(), or one of [a, c].");
        assertThatThrownBy(() -> Binrank.count(
                        read("arteries.csv"), CountSpec.ungrouped().value("left")))
                .hasMessageContaining("CountSpec.group(...)");
        assertThatThrownBy(() -> HazardsSpec.withDefaults().withPowerAt(Double.NaN))
                .hasMessageContaining("finite");
        assertThatThrownBy(() -> PowerSpec.of(RankTest.of(Scores.custom(1, 2, 5)))
                        .withShifts(0, 0.3)
                        .withSizes(100)
                        .plan())
                .hasMessageContaining("Custom scores need levels");
    }

    @Test
    void regressionsAndLifetimesAreTheCommandLines() {
        CountSpec counts = CountSpec.group("arm").value("months").event("relapsed");
        String flags = "jobs/data/trial.csv --group arm --value months --event relapsed --json";
        RegressResult.Coefficient last = Binrank.regress(
                        read("trial.csv"),
                        counts,
                        RegressSpec.withDefaults().withCovariates("age").withReference("arm", "placebo"))
                .analyses()
                .get(0)
                .coefficients()
                .get(2);
        Run run = Run.of("regress", flags, "--design age --reference arm=placebo");
        assertThat(last.term()).isEqualTo(run.text("coefficients.2.term"));
        assertThat(last.standardError()).hasValue(run.number("coefficients.2.se"));
        assertThat(Binrank.compare(read("trial.csv"), counts, CompareSpec.of(RankTest.peto()))
                        .analyses()
                        .get(0)
                        .test("peto")
                        .statistic())
                .isEqualTo(Run.of("compare", flags, "--test peto").number("tests.0.statistic"));
    }
}
