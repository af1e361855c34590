package io.binrank.internal.inference.survey;

import static io.binrank.internal.inference.Simulation.least;
import static io.binrank.internal.inference.Simulation.most;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.math.Tails;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Size and coverage in surveys that draw two clusters from each stratum. A value is standard normal, a fifth of its variance is its
 * cluster's, and it is known by one of five bands. The groups do not differ.
 */
@Tag("study")
class SurveyStudyTest {
    private static final double[] CUTS = {-1, -0.3, 0.3, 1};
    private static final double TOP_SHARE = Math.exp(Tails.logNormalTail(1));
    private static final Selection SELECTION = new Selection(
            new RowGrouping("g", List.of(), List.of(), List.of()),
            new ValueColumns.Separate(List.of("v")),
            new Binning.Distinct(),
            new RowRules(
                    null,
                    new MissingCodes(List.of()),
                    RowRules.OnBad.FAIL,
                    new SurveyDesign("w", "c", "h", SurveyDesign.LonelyCluster.FAIL),
                    UserLabels.NONE));
    private static final SurveyComparison COMPARISON = new SurveyComparison(CompareSpec.of(RankTest.of(Scores.WILCOXON))
            .withControl("1")
            .withThresholds(1)
            .analyser());

    private enum Kind {
        /** Each record has a group of its own. */
        WITHIN,
        /** Each cluster is of one group. */
        ACROSS,
        /** The first group's records above the median are drawn three times as often, and weigh a third. */
        INFORMATIVE,
        /** Four fifths of the first group, and a fifth of the others, have a limit that hides the lowest three bands. */
        OVERLAPPING,
        /** As {@link #WITHIN}, with the values themselves. */
        RAW,
        /** As {@link #WITHIN}, in two levels, of which one holds 1% of the records. */
        RARE
    }

    static Stream<Arguments> settings() {
        return Stream.of(Kind.WITHIN, Kind.ACROSS, Kind.INFORMATIVE, Kind.OVERLAPPING)
                .flatMap(kind -> Stream.of(2, 5)
                        .flatMap(groups -> Stream.of(15, 50, 1000).map(df -> Arguments.of(kind, groups, df))));
    }

    private static Analysis<ComparisonDetails> study(Random random, Kind kind, int groups, int df) {
        SurveyAggregation aggregation = new SurveyAggregation(SELECTION);
        PartialAggregate<SurveyState> all = new PartialAggregate<>(new SurveyState());
        RowAggregator<SurveyState> sink = new RowAggregator<>(aggregation, NumberStyle.POINT, all);
        List<Integer> ofClusters =
                IntStream.range(0, 2 * df).mapToObj(c -> c % groups).collect(Collectors.toList());
        Collections.shuffle(ofClusters, random);
        for (long c = 0; c < 2 * df; c++) {
            all.state().enrol(new ClusterCells.Cluster(Long.toString(c / 2), Long.toString(c % 2)), 1);
            double shared = Math.sqrt(0.2) * random.nextGaussian();
            for (int i = 0; i < (df == 15 ? 30 : df == 50 ? 10 : 2); i++) {
                int group = kind == Kind.ACROSS ? ofClusters.get((int) c) : random.nextInt(groups);
                double value = shared + Math.sqrt(0.8) * random.nextGaussian();
                boolean undersampled = kind == Kind.INFORMATIVE && group == 0 && value < 0;
                long band = Arrays.stream(CUTS).filter(cut -> cut <= value).count();
                boolean hidden = kind == Kind.OVERLAPPING && random.nextDouble() < (group == 0 ? 0.8 : 0.2) && band < 3;
                double weight = Math.exp(0.5 * random.nextGaussian()) * (undersampled ? 3 : 1);
                if (!undersampled || random.nextInt(3) == 0) {
                    sink.row(
                            new Object[] {
                                Integer.toString(group),
                                hidden
                                        ? "<3"
                                        : (Object)
                                                (kind == Kind.RAW
                                                        ? value
                                                        : kind == Kind.RARE ? Simulation.if1(value > 2.326) : band),
                                c / 2,
                                c % 2,
                                new RowSink.Numbers(new double[] {weight}, 0, 1)
                            },
                            1,
                            0);
                }
            }
        }
        return COMPARISON
                .run(aggregation.finish(List.of(all), new InputContext(location -> "", note -> {})), Adjustment.NONE)
                .get(0);
    }

    private static double covers(double low, double high, double truth) {
        return Simulation.if1(low <= truth && truth <= high);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void testsHoldTheirSizeAndIntervalsCover(Kind kind, int groups, int df) {
        int studies = df < 1000 ? 4_000 : 1_000;
        double[] rates = Simulation.means(studies, random -> {
            Analysis<ComparisonDetails> found = study(random, kind, groups, df);
            DesignSummary.Group first = found.details().survey().groups().get(0);
            PairResult pair = found.details().pairs().get(0);
            Estimate superiority = found.estimates().first(ComparisonDetails.SUPERIORITY, pair.a(), pair.b());

            return new double[] {
                Simulation.if1(found.tests().get(0).decisionP().value() <= 0.05),
                Simulation.if1(pair.p().value() <= 0.05),
                covers(first.meanRank().low(), first.meanRank().high(), 0.5),
                first.shares().isEmpty()
                        ? Double.NaN
                        : covers(
                                first.shares().get(4).low(),
                                first.shares().get(4).high(),
                                TOP_SHARE),
                kind == Kind.OVERLAPPING ? Double.NaN : covers(superiority.low(), superiority.high(), 0.5),
                Simulation.if1(found.warnings().stream()
                        .anyMatch(warning -> warning.toString().contains("few clusters")))
            };
        });
        Simulation.print(kind + " | " + groups + " | " + df, rates);
        boolean fewClusters = kind == Kind.ACROSS && 2 * df / groups < 30;
        assertThat(rates[5])
                .isEqualTo(kind == Kind.ACROSS && 2 * df / groups < 10 ? 1 : 0, within(most(0.06, studies)));
        assertThat(Arrays.copyOf(rates, 2))
                .as("sizes")
                .satisfies(sizes -> assertThat(Arrays.stream(sizes).boxed())
                        .allMatch(size ->
                                size > least(0.03, studies) && size < most(fewClusters ? 0.13 : 0.07, studies)));
        assertThat(Arrays.stream(rates, 2, 5)
                        .filter(rate -> !Double.isNaN(rate))
                        .boxed())
                .allMatch(rate -> rate > least(0.925, studies) && rate < most(0.98, studies));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5})
    void estimatesCover(int groups) {
        double[] rates = Simulation.means(1_000, random -> {
            EstimateTable found = study(random, Kind.RAW, groups, 15).estimates();
            Estimate share = found.of(Thresholds.SHARE).get(0).estimate();
            Estimate ratio = found.of(Thresholds.RATIO).get(0).estimate();
            Estimate shift = found.of(Shifts.SHIFT).get(0).estimate();
            return new double[] {
                covers(share.low(), share.high(), TOP_SHARE),
                covers(ratio.low(), ratio.high(), 1),
                covers(shift.low(), shift.high(), 0)
            };
        });
        Simulation.print("share, ratio and shift of " + groups, rates);
        assertThat(Arrays.stream(rates).boxed())
                .allMatch(rate -> rate > least(0.925, 1_000) && rate < most(0.98, 1_000));
    }

    @Test
    void aRareLevelWarns() {
        double[] rates = Simulation.means(1_000, random -> {
            Analysis<ComparisonDetails> found = study(random, Kind.RARE, 5, 50);
            boolean defined = found.reason() == null && found.tests().get(0).result() != null;
            return new double[] {
                Simulation.if1(defined && found.tests().get(0).decisionP().value() <= 0.05),
                Simulation.if1(!defined
                        || found.warnings().stream()
                                .anyMatch(warning -> warning.toString().contains("too few records that differ")))
            };
        });
        Simulation.print("a rare level", rates);
        assertThat(rates[1]).isGreaterThan(least(0.99, 1_000));
    }
}
