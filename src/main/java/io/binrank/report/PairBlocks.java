package io.binrank.report;

import io.binrank.inference.Adjustment;
import io.binrank.inference.PValue;
import io.binrank.inference.Pair;
import io.binrank.inference.Superiority;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The pairs of an analysis, in each form. */
final class PairBlocks {
    private PairBlocks() {}

    static Json json(Pair pair, List<String> groups, boolean withheld) {
        Superiority superiority = pair.superiority();
        Json json = new Json()
                .put("a", groups.get(pair.a()))
                .put("b", groups.get(pair.b()))
                .put("z", pair.z())
                .putProbability("p_value", "log10_p", pair.p())
                .put("p_method", Words.key(pair.permuted() ? PValue.Method.MONTE_CARLO : PValue.Method.ASYMPTOTIC))
                .putProbability("p_adjusted", "log10_p_adjusted", pair.adjusted())
                .putIfPresent("resamples", pair.resamples() > 0 ? pair.resamples() : null);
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
    static Block section(List<Pair> pairs, List<String> groups, Adjustment adjustment, double alpha, Room room) {
        List<Pair> shown = pairs.size() <= room.rows()
                ? pairs
                : pairs.stream()
                        .filter(pair -> pair.p() != null)
                        .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.z())))
                        .limit(room.rows())
                        .toList();
        String interval = Words.percent(1 - alpha) + " interval";
        Block.Grid grid =
                new Block.Grid("llr", "a", "b", "z", "p", "p, " + Words.key(adjustment), "superiority", interval);
        List<Charts.Estimate> estimates = new ArrayList<>();
        for (Pair pair : shown) {
            Superiority over =
                    room.withheld() ? new Superiority(Double.NaN, Double.NaN, Double.NaN) : pair.superiority();
            grid.row(
                    room.label(groups.get(pair.a())),
                    room.label(groups.get(pair.b())),
                    Numbers.fixed(pair.z(), 2),
                    Words.cell(pair.p(), pair.permuted() && pair.isBound(pair.p())),
                    Words.cell(pair.adjusted(), pair.isBound(pair.adjusted())),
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
        List<Block> blocks = new ArrayList<>(TestBlocks.withRest(grid, pairs.size(), "pairs that lie closer"));
        blocks.add(new Block.Paragraph(
                "Superiority is the chance that a record of a is above one of b, with ties counting half."));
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
