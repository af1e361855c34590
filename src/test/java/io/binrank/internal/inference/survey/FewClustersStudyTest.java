package io.binrank.internal.inference.survey;

import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.api.CompareSpec;
import io.binrank.inference.Adjustment;
import io.binrank.inference.RankTest;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.aggregate.survey.ClusterCells;
import io.binrank.internal.aggregate.survey.SurveyAggregation;
import io.binrank.internal.aggregate.survey.SurveyState;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.Simulation;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.math.Tails;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Size, power and coverage in designs without survey strata that have few clusters, tiny strata or rare values. A value is standard normal,
 * and a fifth of its variance is its cluster's. With 2,000 studies the standard error is 0.5 points at the 5% level.
 */
@Tag("study")
class FewClustersStudyTest {
    private static final int STUDIES = 2_000;
    private static final double TOP_SHARE = Math.exp(Tails.logNormalTail(0.5));

    /** Takes records. */
    private interface Sink {
        void add(int group, double value, String cluster, int stratum, double weight);
    }

    private interface Sampler {
        void draw(Random random, Sink sink);
    }

    /** A value is reported as an object that binrank reads. For the power, the first group is shifted. */
    private record Setting(
            String name, boolean clustered, Sampler sampler, BiFunction<Integer, Double, Object> report, double shift) {
        Setting(String name, boolean clustered, Sampler sampler, double shift) {
            this(name, clustered, sampler, (group, value) -> Math.floor(2 * value) / 2, shift);
        }

        Analysis<ComparisonDetails> study(Random random, double by, boolean estimates) {
            SurveyAggregation aggregation = new SurveyAggregation(new Selection(
                    new RowGrouping("g", List.of(), List.of(), List.of("s")),
                    new ValueColumns.Separate(List.of("v")),
                    new Binning.Distinct(),
                    new RowRules(
                            null,
                            new MissingCodes(List.of()),
                            RowRules.OnBad.FAIL,
                            new SurveyDesign("w", clustered ? "c" : null, null, SurveyDesign.LonelyCluster.FAIL),
                            UserLabels.NONE)));
            PartialAggregate<SurveyState> all = new PartialAggregate<>(new SurveyState());
            RowAggregator<SurveyState> rows = new RowAggregator<>(aggregation, NumberStyle.POINT, all);
            sampler.draw(random, (group, value, cluster, stratum, weight) -> {
                Map<String, Object> cells = Map.of(
                        "g", Integer.toString(group),
                        "v", report.apply(group, value + (group == 0 ? by : 0)),
                        "c", cluster,
                        "s", Integer.toString(stratum),
                        "w", new RowSink.Numbers(new double[] {weight}, 0, 1));
                all.state().enrol(new ClusterCells.Cluster("", clustered ? cluster : ""), 1);
                rows.row(aggregation.layout().names().stream().map(cells::get).toArray(), 1, 0);
            });
            CompareSpec spec = CompareSpec.of(RankTest.of(Scores.WILCOXON).withSeed(random.nextLong()));
            return new SurveyComparison((estimates ? spec.withControl("1").withThresholds(0.5) : spec).analyser())
                    .run(
                            aggregation.finish(List.of(all), new InputContext(location -> "", note -> {})),
                            Adjustment.NONE)
                    .get(0);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** So many clusters for each group, whose sizes and weights are lognormal with these standard deviations of the logarithm. */
    private static Sampler clusters(int size, double ofSizes, double ofWeights, int... counts) {
        return (random, sink) -> {
            for (int k = 0; k < counts.length; k++) {
                for (int c = 0; c < counts[k]; c++) {
                    double shared = Math.sqrt(0.2) * random.nextGaussian();
                    for (long i = Math.max(1, Math.round(size * Math.exp(ofSizes * random.nextGaussian())));
                            i > 0;
                            i--) {
                        sink.add(
                                k,
                                shared + Math.sqrt(0.8) * random.nextGaussian(),
                                k + "-" + c,
                                0,
                                Math.exp(ofWeights * random.nextGaussian()));
                    }
                }
            }
        };
    }

    /** Matched sets of one unit of the first group and some of the second. A unit is a cluster of so many records. */
    private static Sampler matched(int sets, int controls, int records, double ofWeights) {
        return (random, sink) -> {
            for (int s = 0; s < sets; s++) {
                for (int unit = 0; unit <= controls; unit++) {
                    double shared = Math.sqrt(0.2) * random.nextGaussian();
                    for (int i = 0; i < records; i++) {
                        sink.add(
                                Math.min(1, unit),
                                shared + Math.sqrt(0.8) * random.nextGaussian(),
                                s + "-" + unit,
                                s,
                                Math.exp(ofWeights * random.nextGaussian()));
                    }
                }
            }
        };
    }

    static Stream<Setting> settings() {
        return Stream.of(
                new Setting("10 clusters against 60", true, clusters(8, 0, 0, 10, 60), 0.55),
                new Setting("12 of unequal size against 60", true, clusters(7, 0.7, 0, 12, 60), 0.55),
                new Setting("six groups of 10 clusters", true, clusters(8, 0, 0, 10, 10, 10, 10, 10, 10), 0.7),
                new Setting("six groups of 25 clusters", true, clusters(4, 0, 0, 25, 25, 25, 25, 25, 25), 0.5),
                new Setting("5 clusters against 5", true, clusters(20, 0, 0, 5, 5), 1),
                new Setting("10 clusters against 60, weighted", true, clusters(8, 0.3, 0.5, 10, 60), 0.55),
                new Setting("25 records against 300, weighted", false, clusters(1, 0, 0.5, 25, 300), 0.6),
                new Setting("40 matched pairs", false, matched(40, 1, 1, 0), 0.7),
                new Setting("40 matched pairs, weighted", false, matched(40, 1, 1, 0.5), 0.7),
                new Setting("50 sets of 1 and 3", false, matched(50, 3, 1, 0), 0.45),
                new Setting("12 matched pairs of clusters", true, matched(12, 1, 10, 0), 0.65));
    }

    static Stream<Setting> rareValues() {
        Function<Integer, BiFunction<Integer, Double, Object>> limits = atHigh -> (group, value) -> value > 1.881
                ? (Object) (Math.floor(10 * value) + 20)
                : group.equals(atHigh) ? "<38" : (Object) (Math.floor(4 * Math.min(value, 1.7)) + 20);
        return Stream.of(
                new Setting(
                        "3% above the limit of 30 weighted records; 1,000 without",
                        false, clusters(1, 0, 0.3, 30, 1000), limits.apply(0), 1),
                new Setting(
                        "3% above the limit of 1,000 weighted records; 30 without",
                        false, clusters(1, 0, 0.3, 30, 1000), limits.apply(1), 1),
                new Setting(
                        "3% above the limit of 12 clusters of 5; 150 without",
                        true, clusters(5, 0, 0, 12, 150), limits.apply(0), 1),
                new Setting(
                        "two levels, 3% high; 30 weighted records against 1,000",
                        false, clusters(1, 0, 0.3, 30, 1000), (group, value) -> Simulation.if1(value > 1.881), 1));
    }

    private static double p(Analysis<ComparisonDetails> analysis) {
        return analysis.primaryTest().map(test -> test.decisionP().value()).orElse(1.0);
    }

    private static double misses(double low, double high, double truth) {
        return Simulation.if1(low > truth || high < truth);
    }

    private static double misses(Estimate estimate, double truth) {
        return misses(estimate.low(), estimate.high(), truth);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void testsPairsAndIntervalsHoldTheirLevel(Setting setting) {
        double[] rates = Simulation.means(STUDIES, random -> {
            Analysis<ComparisonDetails> found = setting.study(random, 0, true);
            Function<Measure, Estimate> first =
                    measure -> found.estimates().of(measure).get(0).estimate();
            PairResult pair = found.details().pairs().get(0);
            return DoubleStream.concat(
                            Simulation.atBothLevels(p(found)),
                            DoubleStream.of(
                                    Simulation.if1(p(setting.study(random, setting.shift, false)) <= 0.05),
                                    Simulation.if1(pair.p() != null && pair.p().value() <= 0.05),
                                    misses(first.apply(ComparisonDetails.EFFECT), 0.5),
                                    misses(first.apply(ComparisonDetails.SUPERIORITY), 0.5),
                                    misses(first.apply(Thresholds.SHARE), TOP_SHARE),
                                    misses(first.apply(Thresholds.RATIO), 1)))
                    .toArray();
        });
        Simulation.print(setting.name + " | " + setting.shift, rates);
        assertThat(rates[1]).as("size at 0.5%").isLessThan(most(0.012, STUDIES));
        assertThat(rates[2]).as("power").isGreaterThan(least(0.4, STUDIES));
        assertThat(List.of(rates[0], rates[3]))
                .as("sizes")
                .allMatch(rate -> rate > least(0.03, STUDIES) && rate < most(0.07, STUDIES));
        assertThat(Arrays.stream(rates, 4, 8).boxed())
                .as("misses")
                .allMatch(rate -> rate > least(0.025, STUDIES) && rate < most(0.07, STUDIES));
    }

    @ParameterizedTest
    @MethodSource("rareValues")
    void rareValuesDoNotCollapseTheTest(Setting setting) {
        double[] rates = Simulation.means(
                STUDIES / 4,
                random -> DoubleStream.concat(
                                Simulation.atBothLevels(p(setting.study(random, 0, false))),
                                DoubleStream.of(Simulation.if1(p(setting.study(random, setting.shift, false)) <= 0.05)))
                        .toArray());
        Simulation.print(setting.name + " | " + setting.shift, rates);
        assertThat(rates[0]).as("size at 5%").isLessThan(most(0.08, STUDIES / 4));
        assertThat(rates[1]).as("size at 0.5%").isLessThan(most(0.017, STUDIES / 4));
        assertThat(rates[2]).as("power").isGreaterThan(least(0.3, STUDIES / 4));
    }
}
