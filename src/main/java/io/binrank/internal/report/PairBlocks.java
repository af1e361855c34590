package io.binrank.internal.report;

import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.Superiority;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The pairs of an analysis, in each form. */
final class PairBlocks {
    private PairBlocks() {}

    static Json json(PairResult pair, List<String> groups, boolean withheld) {
        Superiority superiority = pair.superiority();
        Significance significance = pair.significance();
        Significance.Sampling sampling = significance == null ? null : significance.sampling();
        Json json = new Json()
                .put("a", groups.get(pair.a()))
                .put("b", groups.get(pair.b()))
                .put("z", pair.z())
                .putProbability("p_value", "log10_p", pair.p())
                .put("p_method", significance == null ? null : Words.key(significance.method()))
                .putProbability("p_adjusted", "log10_p_adjusted", pair.adjusted())
                .putIfPresent("resamples", pair.maxTResamples() > 0 ? pair.maxTResamples() : null);
        if (sampling != null) {
            json.put("p_interval", sampling.interval().stream().map(Json::value).toList())
                    .put("resamples", sampling.resamples())
                    .put("exceedances", sampling.exceedances());
        }
        return withheld
                ? json
                : json.put("superiority", superiority.estimate())
                        .put(
                                "superiority_interval",
                                Double.isNaN(superiority.low())
                                        ? null
                                        : List.of(superiority.low(), superiority.high()));
    }

    /** A table, and on a page a forest plot. Of many pairs, the furthest apart are shown. */
    static Block section(
            List<PairResult> pairs, List<String> groups, Adjustment adjustment, double alpha, String notes, Room room) {
        List<PairResult> shown = pairs.size() <= room.rows()
                ? pairs
                : pairs.stream()
                        .filter(pair -> pair.p() != null)
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.z())))
                        .limit(room.rows())
                        .toList();
        String interval = Words.percent(1 - alpha) + " interval";
        Block.Grid grid = new Block.Grid(
                "llrrlr", "a", "b", "z", "p", "method", "p, " + Words.key(adjustment), "superiority", interval);
        List<Charts.Estimate> estimates = new ArrayList<>();
        for (PairResult pair : shown) {
            Superiority over =
                    room.withheld() ? new Superiority(Double.NaN, Double.NaN, Double.NaN) : pair.superiority();
            Significance significance = pair.significance();
            grid.row(
                    room.label(groups.get(pair.a())),
                    room.label(groups.get(pair.b())),
                    Numbers.fixed(pair.z(), 2),
                    Words.cell(pair.p(), significance != null && significance.isBound()),
                    significance == null ? "-" : Words.key(significance.method()),
                    Words.cell(pair.adjusted(), pair.adjustedIsBound()),
                    Numbers.fixed(over.estimate(), 3),
                    Double.isNaN(over.low())
                            ? "-"
                            : Numbers.fixed(over.low(), 3) + " to " + Numbers.fixed(over.high(), 3));
            if (!Double.isNaN(over.estimate())) {
                estimates.add(new Charts.Estimate(
                        Svg.fitted(groups.get(pair.a()), 185) + " vs " + Svg.fitted(groups.get(pair.b()), 185),
                        over.estimate(),
                        over.low(),
                        over.high()));
            }
        }
        List<Block> blocks =
                new ArrayList<>(TestBlocks.withRest(grid, pairs.size(), "pairs with a smaller z, or none"));
        blocks.add(new Block.Paragraph(
                "Superiority is the chance that a record of a is above one of b, with ties counting half." + notes));
        if (room.isPage() && !estimates.isEmpty()) {
            blocks.add(Charts.forest(
                    "Each pair's superiority with its " + interval
                            + ", not adjusted for the number of pairs. At 0.5 neither is higher.",
                    estimates,
                    0.5,
                    (from, to) -> Axis.of("Chance that the first is higher", from, to)));
        }
        return new Block.Section("Pairs", blocks);
    }
}
