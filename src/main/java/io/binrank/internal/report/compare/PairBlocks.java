package io.binrank.internal.report.compare;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TestJson;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.chart.Svg;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The pairs of an analysis, as JSON and for people. */
@Internal
public final class PairBlocks {

    private PairBlocks() {}

    /** The pairs of an analysis. One of a group against the rest has its tests at the thresholds, and no estimates of its own. */
    static Stream<Json> json(PublishedAnalysis<ComparisonDetails> analysis) {
        ComparisonDetails details = analysis.details();
        return IntStream.range(0, details.pairs().size())
                .mapToObj(i -> json(details.pairs().get(i), analysis, details.againstRest())
                        .putIfPresent(
                                "threshold_tests",
                                details.atThresholds().isEmpty()
                                        ? null
                                        : details.atThresholds().entrySet().stream()
                                                .map(entry -> new Json()
                                                        .put("at", entry.getKey())
                                                        .putAll(json(
                                                                entry.getValue().get(i), analysis, true)))
                                                .toList()));
    }

    /** A pair's test. */
    public static Json json(PairResult pair) {
        Significance significance = pair.significance();
        Significance.Sampling sampling = significance == null ? null : significance.sampling();
        Json json = new Json()
                .put("a", pair.a())
                .put("b", pair.b())
                .put("z", pair.z())
                .putAll(TestJson.designDf(significance))
                .putProbability("p_value", "log10_p", pair.p())
                .put("p_method", significance == null ? null : Phrases.method(significance))
                .putProbability("p_adjusted", "log10_p_adjusted", pair.adjusted())
                .putIfPresent("resamples", pair.maxTResamples() > 0 ? pair.maxTResamples() : null);
        if (sampling != null) {
            json.put("p_interval", sampling.interval().stream().map(Json::value).toList())
                    .put("resamples", sampling.resamples())
                    .put("exceedances", TestJson.exceedances(sampling));
        }
        return json;
    }

    private static Json json(PairResult pair, PublishedAnalysis<?> analysis, boolean againstRest) {
        Json json = json(pair);
        if (analysis.isSuppressed() || againstRest) {
            return json;
        }
        Estimate superiority = analysis.estimates().first(ComparisonDetails.SUPERIORITY, pair.a(), pair.b());
        json.put("superiority", superiority.value()).put("superiority_interval", superiority.interval());
        return ValueBlocks.addJson(json, pair, analysis.estimates());
    }

    /** A table, and on a page a forest plot. Of many pairs, the furthest apart are shown.  */
    static Block section(
            PublishedAnalysis<ComparisonDetails> analysis,
            Adjustment adjustment,
            double alpha,
            String notes,
            Medium medium) {
        List<PairResult> pairs = analysis.details().pairs();
        List<PairResult> shown = shown(pairs, medium);
        String interval = Phrases.percent(1 - alpha) + " interval";
        Block.Table table = head(adjustment).right("superiority", interval);
        List<Charts.Row> estimates = new ArrayList<>();
        for (PairResult pair : shown) {
            Estimate over = analysis.estimates().first(ComparisonDetails.SUPERIORITY, pair.a(), pair.b());
            table.row(cells(
                    pair, medium, Numbers.fixed(over.value(), 3), Phrases.ends(over, end -> Numbers.fixed(end, 3))));
            if (!Double.isNaN(over.value())) {
                String label = Svg.fitted(pair.a(), 185) + " vs " + Svg.fitted(pair.b(), 185);
                estimates.add(Charts.Row.of(label, over));
            }
        }
        List<Block> blocks = new ArrayList<>(table.outOf(pairs.size(), "pairs with a smaller z, or none"));
        blocks.add(new Block.Paragraph(
                "Superiority is the chance that a record of a is above one of b, with ties counting half." + notes));
        blocks.addAll(new ValueBlocks(alpha, medium).ofPairs(analysis, shown));
        if (medium == Medium.PAGE && !estimates.isEmpty()) {
            String caption = "Each pair's superiority with its " + interval
                    + ", not adjusted for the number of pairs. At 0.5 neither is higher.";
            blocks.add(Charts.forestPlot(
                    caption, estimates, 0.5, (from, to) -> Axis.of("Chance that the first is higher", from, to)));
        }
        return new Block.Section("Pairs", blocks);
    }

    /** The table of the pairs' tests alone. */
    public static List<Block> tests(List<PairResult> pairs, Adjustment adjustment, Medium medium) {
        Block.Table table = head(adjustment);
        shown(pairs, medium).forEach(pair -> table.row(cells(pair, medium)));
        return table.outOf(pairs.size(), "pairs with a smaller z, or none");
    }

    private static List<PairResult> shown(List<PairResult> pairs, Medium medium) {
        return pairs.size() <= medium.maxRows()
                ? pairs
                : pairs.stream()
                        .filter(pair -> pair.p() != null)
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.z())))
                        .limit(medium.maxRows())
                        .toList();
    }

    private static Block.Table head(Adjustment adjustment) {
        return new Block.Table().left("a", "b").right("z", "p").left("method").right("p, " + Phrases.key(adjustment));
    }

    private static String[] cells(PairResult pair, Medium medium, String... more) {
        Significance significance = pair.significance();
        return Stream.concat(
                        Stream.of(
                                medium.label(pair.a()),
                                medium.label(pair.b()),
                                Numbers.statistic(
                                        pair.z(),
                                        2,
                                        significance != null && significance.p().rounded()),
                                Phrases.pCell(pair.p(), significance != null && significance.isUpperBound()),
                                significance == null ? "-" : Phrases.method(significance),
                                Phrases.pCell(pair.adjusted(), pair.adjustedIsBound())),
                        Stream.of(more))
                .toArray(String[]::new);
    }
}
