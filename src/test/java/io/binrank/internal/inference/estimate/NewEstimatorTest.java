package io.binrank.internal.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.LocalSpark;
import io.binrank.api.CompareSpec;
import io.binrank.api.CountSpec;
import io.binrank.api.NamedEstimate;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.source.ReadOptions;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An estimator that the product does not have, written once, reaches every output under every variance method. */
class NewEstimatorTest extends InFolder {
    private static final Measure MEAN = new Measure("mean", "average", Measure.Unit.VALUE);
    private static final String RECORDS = "g,v,w,c,h|a,1,2,1,x|a,4,1,2,x|a,2.5,3,3,x|a,7,1,4,y|a,3,2,5,y|a,3,1,6,y|"
            + "b,5,1,1,x|b,9,2,2,x|b,6,1,3,x|b,3,4,4,y|b,12,1,5,y|b,8,2,6,y";
    private static final CountSpec COLUMNS = CountSpec.group("g").value("v");
    private static final CompareSpec TEST = CompareSpec.of(
                    RankTest.of(Scores.WILCOXON).with(PValue.asymptotic()))
            .withEstimator(new Mean());

    private record Mean() implements Estimator {
        @Override
        public List<Draft> estimate(Sample sample, List<int[]> pairs) {
            return sample.means(value -> value).stream()
                    .map(mean -> Draft.of(
                            mean,
                            variance -> MEAN.row(sample.name(mean.group()), Double.NaN, variance.around(mean.value()))))
                    .toList();
        }
    }

    private Source source(String rows) throws IOException {
        return new Source(new Source.Paths(List.of(file("in.csv", rows).toString())), null, ReadOptions.DETECT);
    }

    private static AnalysisReport<?> run(AnalysisJob<?> job, boolean onSpark) {
        try (ExecutionContext context = onSpark
                ? ExecutionContext.ofSession(LocalSpark.session(), JavaVocabulary.INSTANCE)
                : new ExecutionContext(null, Map.of(), Progress.SILENT, JavaVocabulary.INSTANCE, note -> {})) {
            return job.run(context);
        }
    }

    private static String output(AnalysisReport<?> report, String name) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        report.files("0").get(name).write(out);
        return out.toString(StandardCharsets.UTF_8);
    }

    private static double[] figures(AnalysisReport<?> report) {
        Estimate mean = report.run().analyses().get(0).estimates().first(MEAN, "a", null);
        return new double[] {mean.value(), mean.se(), mean.low(), mean.high()};
    }

    @Test
    void independentRecordsGiveStudentsInterval() throws IOException {
        AnalysisReport<?> report = run(TEST.job(source(RECORDS), COLUMNS), false);
        // R: t.test(c(1, 4, 2.5, 7, 3, 3))
        assertThat(figures(report))
                .containsExactly(
                        new double[] {3.41666666666667, 0.82073815014968, 1.30689208607816, 5.52644124725517},
                        within(1e-9));
        assertThat(report.text()).containsPattern("a +3.41667 +1.30689 to 5.52644");
        assertThat(output(report, "report.html")).contains("Estimates", "1.30689 to 5.52644");
        assertThat(output(report, "estimates.csv")).contains("\nv,mean,a,,,3.41666");
        assertThat(output(report, "result.json"))
                .contains("{\"name\": \"mean\", \"group\": \"a\", \"versus\": null, \"at\": null, \"value\": 3.41666");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDesignWeightsAndLinearisesIt(boolean onSpark) throws IOException {
        CountSpec design = COLUMNS.surveyWeight("w").cluster("c").surveyStrata("h");
        // R survey: confint(svymean(~v, subset(svydesign(~c, strata = ~h, weights = ~w), g == "a")), df = 4)
        double[] expected = {2.95, 0.58467939932924, 1.32666974362235, 4.57333025637765};
        assertThat(figures(run(TEST.job(source(RECORDS), design), onSpark))).containsExactly(expected, within(1e-9));
    }

    @Test
    void replicateWeightsNeedNoChangeToIt() throws IOException {
        String rows = Stream.of(RECORDS.split("\\|"))
                .skip(1)
                .map(row -> row
                        + IntStream.rangeClosed(1, 6)
                                .mapToObj(r -> ","
                                        + (row.split(",", -1)[3].equals("" + r)
                                                ? 0
                                                : 1.2 * Double.parseDouble(row.split(",", -1)[2])))
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("|", "g,v,w,c,h,r1,r2,r3,r4,r5,r6|", ""));
        // R survey: svymean(~v, subset(as.svrepdesign(svydesign(~c, weights = ~w), "JK1", mse = TRUE), g == "a"))
        assertThat(figures(run(TEST.job(source(rows), COLUMNS.surveyWeight("w").replicateWeights("jk1", "r*")), false))[
                        1])
                .isCloseTo(0.63975799647188, within(1e-9));
    }

    @Test
    void suppressionWithholdsItUnasked() throws IOException {
        for (AnalysisJob<?> job : List.of(
                TEST.withSuppressionBelow(5).job(source(RECORDS), COLUMNS),
                TEST.withCellSuppressionBelow(5).job(source(RECORDS), COLUMNS))) {
            AnalysisReport<?> report = run(job, false);
            for (String name : report.files("0").keySet()) {
                assertThat(output(report, name)).as(name).doesNotContain("3.41", "0.8207");
            }
            assertThat(output(report, "estimates.csv")).contains("\nv,mean,a,,,,,,,,,,,,withheld,\n");
        }
    }

    private record GeometricMean() implements Estimator {
        @Override
        public List<Draft> estimate(Sample sample, List<int[]> pairs) {
            return sample.means(Math::log).stream()
                    .map(log -> Draft.of(
                            log,
                            variance -> MEAN.row(
                                    sample.name(log.group()),
                                    Double.NaN,
                                    variance.around(log.value()).exp())))
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"<1", "8-9", "0"})
    void aGroupWithAValueThatItCannotTakeGetsAReason(String odd) throws IOException {
        for (CountSpec columns : List.of(COLUMNS, COLUMNS.surveyWeight("w").cluster("c"))) {
            EstimateTable rows = run(
                            CompareSpec.of(RankTest.of(Scores.WILCOXON).with(PValue.asymptotic()))
                                    .withEstimator(new GeometricMean())
                                    .job(source(RECORDS + "|a," + odd + ",1,1,x"), columns),
                            false)
                    .run()
                    .analyses()
                    .get(0)
                    .estimates();
            assertThat(rows.of(MEAN).get(0).value()).isNaN();
            assertThat(rows.of(MEAN).get(0).reason()).asString().contains("measured values");
            assertThat(rows.of(MEAN).get(1).estimate().interval()).isNotNull();
        }
    }

    @Test
    void aConstantGroupHasNoInterval() throws IOException {
        assertThat(figures(run(TEST.job(source("g,v|a,0.1|a,0.1|a,0.1|b,1"), COLUMNS), false))[2])
                .isNaN();
    }

    @Test
    void wordsAreRefused() throws IOException {
        AnalysisJob<?> job = TEST.job(source("g,v|a,low|a,high|b,high"), COLUMNS.levels("low", "high"));
        assertThatThrownBy(() -> run(job, false))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("numbers or intervals");
    }

    @Test
    void javaCallersGetItByName() {
        CountTable table = CountTable.of(List.of("a", "b"), List.of("1", "3"), new long[][] {{3, 1}, {1, 1}});
        NamedEstimate mean = TEST.test(table).allEstimates().stream()
                .filter(row -> row.name().equals("mean"))
                .findFirst()
                .orElseThrow();
        // Closed form: 1, 1, 1 and 3 have the mean 1.5 and the standard deviation 1.
        assertThat(mean.group()).contains("a");
        assertThat(mean.value()).hasValue(1.5);
        assertThat(mean.standardError()).hasValueCloseTo(0.5, within(1e-12));
        assertThat(mean.method()).contains("t");
    }
}
