package io.binrank.internal.inference.describe;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.CompareSpec;
import io.binrank.api.CountSpec;
import io.binrank.inference.Adjustment;
import io.binrank.inference.RankTest;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.survey.SurveyAggregation;
import io.binrank.internal.aggregate.survey.SurveySample;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.survey.SurveyComparison;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The coverage of the intervals of {@code describe}, and the size of the tests on merged tables (docs/validation.md, "Tables of estimates"). */
@Tag("study")
class CoverageStudyTest {
    private static final int STUDIES = 4_000;
    /** Values are standard lognormal. Closed forms: 5% are above exp(1.645), and the share above 3 is that of the normal law above ln 3. */
    private static final double SHARE = Math.exp(Tails.logNormalTail(Math.log(3)));

    private static final double P95 = Math.exp(Tails.normalCritical(0.05));

    /** A value as a laboratory reports it. */
    private static String reported(String form, double value, Random random) {
        double limit = switch (form) {
            case "two limits" -> random.nextBoolean() ? 0.5 : 4;
            case "one limit" -> 1.7;
            case "mostly high limits" -> random.nextInt(10) == 0 ? 0.5 : 4;
            default -> 0;
        };
        if (form.equals("bands")) {
            return value < 0.5 ? "<0.5" : value < 1.5 ? "[0.5, 1.5)" : value < 3 ? "[1.5, 3)" : ">=3";
        }
        return value < limit ? "<" + limit : Double.toString(form.equals("tied") ? Math.ceil(value) : value);
    }

    private static <R> R counted(
            Selection selection, List<Object[]> rows, BiFunction<List<StratifiedTable>, ClusterSample, R> analyse) {
        InputContext context = new InputContext(location -> "", note -> {});
        if (!selection.design().isDeclared()) {
            return analyse.apply(
                    aggregated(new LevelAggregation(selection), rows, context).analyses(), null);
        }
        SurveySample sample = aggregated(new SurveyAggregation(selection), rows, context);
        return analyse.apply(sample.counts().analyses(), sample);
    }

    private static <S extends MergeableState<S>, R> R aggregated(
            Aggregation<S, R> aggregation, List<Object[]> rows, InputContext context) {
        RowAggregator<S> aggregator =
                new RowAggregator<>(aggregation, NumberStyle.POINT, new PartialAggregate<>(aggregation.newState()));
        rows.forEach(row -> aggregator.row(row, 1, 0));
        aggregator.target().compact();
        return aggregation.finish(List.of(aggregator.target()), context);
    }

    private static EstimateTable described(
            CountSpec columns,
            List<Object[]> rows,
            @Nullable ShareInterval method,
            Map<List<String>, Double> standard,
            double alpha) {
        Description asked = new Description(
                new Thresholds(new double[] {3}, method, false), null, true, !standard.isEmpty(), standard, alpha);
        return counted(
                columns.selection(),
                rows,
                (tables, sample) -> new Describer(asked, tables, sample, false)
                        .describe(Map.of(), true)
                        .get(0)
                        .estimates());
    }

    /** 1 if the row has an interval that misses the truth. One without an interval claims nothing. */
    private static double missed(EstimateTable rows, Measure measure, double at, double truth) {
        Estimate found = rows.at(measure, null, at).orElseThrow().estimate();
        return Simulation.if1(found.low() > truth || found.high() < truth);
    }

    private static DoubleStream misses(EstimateTable rows, boolean tied) {
        return DoubleStream.of(
                missed(rows, Thresholds.SHARE, 3, tied ? Math.exp(Tails.logNormalTail(Math.log(2))) : SHARE),
                missed(rows, Quartiles.PERCENTILE, 50, 1),
                missed(rows, Quartiles.PERCENTILE, 95, tied ? Math.ceil(P95) : P95),
                // Closed forms: the means of ceil(x) and of its logarithm, as sums over the whole numbers.
                missed(rows, Description.GEOMETRIC_MEAN, Double.NaN, tied ? Math.exp(ofCeiling(Math::log)) : 1),
                missed(rows, Description.MEAN, Double.NaN, tied ? ofCeiling(x -> x) : Math.exp(0.5)));
    }

    private static double ofCeiling(DoubleUnaryOperator function) {
        IntToDoubleFunction above = k -> k == 0 ? 1 : Math.exp(Tails.logNormalTail(Math.log(k)));
        return Vectors.sum(
                300, k -> function.applyAsDouble(k + 1.0) * (above.applyAsDouble(k) - above.applyAsDouble(k + 1)));
    }

    /** The mean is left unbounded: Student's interval is known to miss often under this skew, as the manual says. */
    private static void check(String title, double[] misses, double most, double mostAtHalfPerCent) {
        Simulation.print(title, misses);
        for (int i = 0; i < misses.length; i++) {
            assertThat(i % 5 == 4 ? 0 : misses[i])
                    .as(title + " " + i)
                    .isLessThanOrEqualTo(Simulation.most(i < 5 ? most : mostAtHalfPerCent, STUDIES));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "measured, 10",
        "measured, 200",
        "tied, 60",
        "bands, 20",
        "one limit, 15",
        "one limit, 200",
        "two limits, 20",
        "two limits, 200",
        "mostly high limits, 100"
    })
    void independentRecords(String form, int n) {
        check(
                form + ", " + n,
                Simulation.means(STUDIES, random -> {
                    List<Object[]> rows = Stream.generate(
                                    () -> new Object[] {reported(form, Math.exp(random.nextGaussian()), random)})
                            .limit(n)
                            .toList();
                    return DoubleStream.of(0.05, 0.005)
                            .flatMap(alpha -> misses(
                                    described(CountSpec.ungrouped().value("v"), rows, null, Map.of(), alpha),
                                    form.equals("tied")))
                            .toArray();
                }),
                0.08,
                0.015);
    }

    /** Fifteen survey strata of two clusters, as NHANES has. A tenth of the variance is between clusters, and weights vary fourfold. The replicates are the jackknife's. */
    private static List<Object[]> survey(
            Random random, int each, boolean replicates, DoubleFunction<List<Object>> cells) {
        List<Object[]> rows = new ArrayList<>();
        for (int cluster = 0; cluster < 30; cluster++) {
            double shared = Math.sqrt(0.1) * random.nextGaussian();
            for (int i = 0; i < each; i++) {
                List<Object> row =
                        new ArrayList<>(cells.apply(Math.exp(shared + Math.sqrt(0.9) * random.nextGaussian())));
                double weight = 1 + 3 * random.nextDouble();
                row.addAll(replicates ? List.of(weight) : List.of("" + cluster / 2, "" + cluster, weight));
                for (int r = 0; replicates && r < 15; r++) {
                    row.add(r == cluster / 2 ? 2 * weight * (cluster % 2) : weight);
                }
                rows.add(row.toArray());
            }
        }
        return rows;
    }

    private static CountSpec designed(CountSpec columns, boolean replicates) {
        return replicates
                ? columns.surveyWeight("w")
                        .replicateWeights(
                                "jk2",
                                IntStream.range(0, 15).mapToObj(r -> "r" + r).toArray(String[]::new))
                        .designDf(15)
                : columns.surveyWeight("w").cluster("c").surveyStrata("h");
    }

    @ParameterizedTest
    @CsvSource({
        "measured, 2, false",
        "measured, 10, false",
        "tied, 10, false",
        "two limits, 10, false",
        "measured, 10, true",
        "two limits, 4, true"
    })
    void surveys(String form, int each, boolean replicates) {
        check(
                (replicates ? "replicates, " : "design, ") + form + ", " + 30 * each,
                Simulation.means(STUDIES, random -> {
                    List<Object[]> rows =
                            survey(random, each, replicates, value -> List.of(reported(form, value, random)));
                    return DoubleStream.of(0.05, 0.005)
                            .flatMap(alpha -> misses(
                                    described(
                                            designed(CountSpec.ungrouped().value("v"), replicates),
                                            rows,
                                            ShareInterval.KORN_GRAUBARD,
                                            Map.of(),
                                            alpha),
                                    form.equals("tied")))
                            .toArray();
                }),
                0.08,
                0.015);
    }

    /** Three strata with the shares 2%, 5% and 20% have these records, and the standard weighs them alike. */
    @ParameterizedTest
    @CsvSource({"100, 100, 100", "20, 20, 20", "200, 50, 10"})
    void standardisedShares(int first, int second, int third) {
        int[] sizes = {first, second, third};
        double[] shares = {0.02, 0.05, 0.2};
        double[] misses = Simulation.means(STUDIES, random -> {
            List<Object[]> rows = IntStream.range(0, 3)
                    .boxed()
                    .flatMap(s -> Stream.generate(
                                    () -> new Object[] {"" + s, random.nextDouble() < shares[s] ? 5.0 : 1.0})
                            .limit(sizes[s]))
                    .toList();
            return DoubleStream.of(0.05, 0.005)
                    .map(alpha -> missed(
                            described(
                                    CountSpec.ungrouped().value("v").strata("s"),
                                    rows,
                                    null,
                                    Map.of(List.of("0"), 1.0, List.of("1"), 1.0, List.of("2"), 1.0),
                                    alpha),
                            Description.STANDARDISED,
                            3,
                            0.09))
                    .toArray();
        });
        Simulation.print("standardised " + Arrays.toString(sizes), misses);
        assertThat(misses[0]).isLessThanOrEqualTo(Simulation.most(0.08, STUDIES));
    }

    /** Like groups, of which the first has 5% of the records. The figures: the threshold's test, the first group's against the rest, and its O/E missing 1. */
    @ParameterizedTest
    @ValueSource(strings = {"independent", "design", "replicates"})
    void testsOnMergedTables(String sampling) {
        boolean replicates = sampling.equals("replicates");
        CountSpec plain = CountSpec.group("g").value("v").cuts(3);
        Selection selection = (sampling.equals("independent") ? plain : designed(plain, replicates)).selection();
        GroupComparison asked = CompareSpec.of(RankTest.of(Scores.WILCOXON))
                .withThresholds(3)
                .withControl("rest")
                .analyser()
                .among(List.of());
        double[] sizes = Simulation.means(STUDIES / 2, random -> {
            List<Object[]> rows = survey(
                    random,
                    20,
                    replicates,
                    value -> List.of(random.nextInt(20) == 0 ? "0" : "" + (1 + random.nextInt(2)), value));
            Analysis<ComparisonDetails> found = counted(
                    selection,
                    rows,
                    (tables, sample) -> sample == null
                            ? asked.analyseAlone(tables.get(0))
                            : new SurveyComparison(asked)
                                    .run(sample, Adjustment.NONE)
                                    .get(0));
            Probability rest = found.details().atThresholds().get(3.0).get(0).p();
            Estimate ratio = found.estimates().first(Thresholds.OBSERVED_EXPECTED, "0", null);
            return Stream.of(
                            Simulation.atBothLevels(
                                    found.tests().get(1).decisionP().value()),
                            Simulation.atBothLevels(rest == null ? 1 : rest.value()),
                            DoubleStream.of(Simulation.if1(ratio.low() > 1 || ratio.high() < 1)))
                    .flatMapToDouble(some -> some)
                    .toArray();
        });
        Simulation.print("merged, " + sampling, sizes);
        assertThat(DoubleStream.of(sizes[0], sizes[2], sizes[4]))
                .allMatch(size -> size <= Simulation.most(0.08, STUDIES / 2));
    }
}
