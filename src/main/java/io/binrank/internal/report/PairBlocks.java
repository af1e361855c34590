package io.binrank.internal.report;

import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.report.published.PublishedEstimates.Pair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The pairs of an analysis, as JSON and for people. */
final class PairBlocks {

    private PairBlocks() {}

    static Json json(Pair pair) {
        Superiority superiority = pair.superiority();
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
        if (superiority != null) {
            List<Double> ends = Double.isNaN(superiority.low()) ? null : List.of(superiority.low(), superiority.high());
            json.put("superiority", superiority.estimate()).put("superiority_interval", ends);
        }
        return pair.values() == null ? json : ValueBlocks.addJson(json, pair.values());
    }

    /** A table, and on a page a forest plot. Of many pairs, the furthest apart are shown. Of numbers, it says why a shift is lacking. */
    static Block section(
            List<Pair> pairs, Adjustment adjustment, double alpha, String notes, boolean numbers, Medium medium) {
        List<Pair> shown = pairs.size() <= medium.maxRows()
                ? pairs
                : pairs.stream()
                        .filter(pair -> pair.p() != null)
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.z())))
                        .limit(medium.maxRows())
                        .toList();
        String interval = Phrases.percent(1 - alpha) + " interval";
        Block.Table table = new Block.Table().left("a", "b").right("z", "p").left("method");
        table.right("p, " + Phrases.key(adjustment), "superiority", interval);
        List<Charts.Row> estimates = new ArrayList<>();
        for (Pair pair : shown) {
            Superiority over = Objects.requireNonNullElse(pair.superiority(), Superiority.UNKNOWN);
            Significance significance = pair.significance();
            table.row(
                    medium.label(pair.a()),
                    medium.label(pair.b()),
                    Numbers.statistic(
                            pair.z(),
                            2,
                            significance != null && significance.p().rounded()),
                    Phrases.pCell(pair.p(), significance != null && significance.isUpperBound()),
                    significance == null ? "-" : Phrases.method(significance),
                    Phrases.pCell(pair.adjusted(), pair.adjustedIsBound()),
                    Numbers.fixed(over.estimate(), 3),
                    Double.isNaN(over.low())
                            ? "-"
                            : Numbers.fixed(over.low(), 3) + " to " + Numbers.fixed(over.high(), 3));
            if (!Double.isNaN(over.estimate())) {
                String label = Svg.fitted(pair.a(), 185) + " vs " + Svg.fitted(pair.b(), 185);
                estimates.add(new Charts.Row(label, over.estimate(), over.low(), over.high()));
            }
        }
        List<Block> blocks = new ArrayList<>(table.outOf(pairs.size(), "pairs with a smaller z, or none"));
        blocks.add(new Block.Paragraph(
                "Superiority is the chance that a record of a is above one of b, with ties counting half." + notes));
        blocks.addAll(new ValueBlocks(alpha).ofPairs(shown, numbers, medium));
        if (medium == Medium.PAGE && !estimates.isEmpty()) {
            String caption = "Each pair's superiority with its " + interval
                    + ", not adjusted for the number of pairs. At 0.5 neither is higher.";
            blocks.add(Charts.forestPlot(
                    caption, estimates, 0.5, (from, to) -> Axis.of("Chance that the first is higher", from, to)));
        }
        return new Block.Section("Pairs", blocks);
    }
}
