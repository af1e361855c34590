package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.CompareAnalyser;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.LinearRankTest;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.PairwiseComparisons;
import io.binrank.internal.inference.Procedure;
import io.binrank.internal.inference.SpreadTest;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.SugiuraTest;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code compare} and {@code spread} show of a count table. */
record CompareView(AggregationResult<StratifiedTable> census, CompareAnalyser request)
        implements View<StratifiedTable, GroupEffects> {
    private static final int MOST_LEVELS = 14;

    @Override
    public String question() {
        return request.procedures().stream().allMatch(SpreadTest.class::isInstance)
                ? "Do the groups differ in spread?"
                : "Do the groups differ?";
    }

    @Override
    public String claim(TestOutcome finding, boolean found) {
        TestResult result = requireNonNull(finding.result());
        Alternative side = result.observed().side();
        Hypothesis hypothesis = finding.test().hypothesis();
        if (hypothesis == Hypothesis.TREND || hypothesis == Hypothesis.TREND_IN_GROUP_SCORES) {
            boolean up = side == Alternative.TWO_SIDED ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
            String along =
                    hypothesis == Hypothesis.TREND_IN_GROUP_SCORES ? " as the group scores rise" : " along the groups";
            return found
                    ? "Values tend to " + (up ? "rise" : "fall") + along
                    : "No " + (side == Alternative.TWO_SIDED ? "trend" : up ? "rise" : "fall") + " is shown";
        }
        boolean spread = hypothesis == Hypothesis.SCALE;
        boolean shift = found && result.observed().mayBeShift();
        if (side == Alternative.TWO_SIDED) {
            return (found ? "The groups differ" : "No difference is shown")
                    + (spread ? " in spread" : "")
                    + (shift ? " or in location" : "");
        }
        boolean greater = side == Alternative.GREATER;
        if (hypothesis == Hypothesis.MEAN_SCORE) {
            return "The first group's scores are " + (found ? "" : "not shown to be ") + (greater ? "higher" : "lower");
        }
        return "The first group is " + (found ? "" : "not shown to be ")
                + (spread ? (greater ? "more" : "less") + " spread out" : greater ? "higher" : "lower")
                + (shift ? ", or shifted," : "");
    }

    @Override
    public AnalysisCounts outline(StratifiedTable counts) {
        return counts;
    }

    @Override
    public List<StratifiedTable> tables(StratifiedTable counts, @Nullable GroupEffects effects) {
        return List.of(counts);
    }

    @Override
    public List<PairResult> pairs(GroupEffects effects) {
        return effects.pairs();
    }

    @Override
    public String size(StratifiedTable counts) {
        return Words.size(counts) + " and " + Numbers.count(counts.pooled().filledLevels(), "level", "levels")
                + (counts.strata().size() > 1
                        ? ", compared within " + Numbers.count(counts.strata().size()) + " strata"
                        : "");
    }

    @Override
    public void json(Json json, StratifiedTable counts, @Nullable GroupEffects effects, Room room) {
        List<Json> groups = TableBlocks.groups(counts, room);
        for (int k = 0; effects != null && !room.withheld() && k < groups.size(); k++) {
            GroupSummary summary = effects.groups().get(k);
            groups.get(k)
                    .put("median_level", summary.median())
                    .put("mean_score", summary.meanScore())
                    .put("mean_rank", summary.meanRank())
                    .put("z", summary.z());
        }
        Cuts cuts = room.withheld() ? null : census.foundCuts(counts.value()).orElse(null);
        TableBlocks.json(
                json.put("groups", groups).putIfPresent("cuts", cuts == null ? null : cuts.points()), counts, room);
        List<PairResult> pairs = effects == null ? List.of() : effects.pairs();
        json.put(
                "pairs",
                room.holds("pairs", pairs.size())
                        ? pairs.stream()
                                .map(pair ->
                                        PairBlocks.json(pair, counts.groups().names(), room.withheld()))
                        : null);
    }

    @Override
    public String effect(StratifiedTable counts, Analysis<GroupEffects> analysis, GroupEffects effects, Room room) {
        if (analysis.primaryTest()
                        .map(TestOutcome::result)
                        .map(result -> result.observed().details())
                        .orElse(new StatisticDetails.None())
                instanceof SpreadTest.Details spread) {
            double ratio =
                    Arrays.stream(spread.u()).sum() / Arrays.stream(spread.v()).sum();
            return "Around the chosen quantiles, the values of "
                    + room.label(counts.groups().names().get(0)) + " lie "
                    + Numbers.significant(ratio, 3) + " times as far apart as those of "
                    + room.label(counts.groups().names().get(1)) + ".";
        }
        double[] ranks =
                effects.groups().stream().mapToDouble(GroupSummary::meanRank).toArray();
        int[] order = Arrays.stream(Vectors.ascending(ranks))
                .filter(k -> !Double.isNaN(ranks[k]))
                .toArray();
        int high = order[order.length - 1];
        String within = counts.strata().size() > 1 ? " within strata" : "";
        String size = analysis.primaryTest()
                .map(TestOutcome::result)
                .map(result -> result.observed().effectSize())
                .map(effect -> "The groups account for " + Numbers.significant(100 * effect, 2)
                        + "% of the variation in the scores" + within + " (effect size "
                        + Numbers.significant(effect, 2) + "). ")
                .orElse("");
        return size + "Mean percentiles" + within + " range from " + Numbers.fixed(100 * ranks[order[0]], 1) + " ("
                + room.label(counts.groups().names().get(order[0])) + ") to " + Numbers.fixed(100 * ranks[high], 1)
                + " (" + room.label(counts.groups().names().get(high)) + "); the average is 50.";
    }

    @Override
    public List<Block> sections(StratifiedTable counts, Analysis<GroupEffects> analysis, Block tests, Room room) {
        GroupEffects effects = analysis.estimates();
        List<Block> sections = new ArrayList<>();
        if (!room.withheld() && counts.total() > 0) {
            sections.add(
                    new Block.Section("Counts", TableBlocks.counts(counts, room.isPage() ? 50 : MOST_LEVELS, room)));
            List<Block> groups =
                    new ArrayList<>(effects == null ? List.of() : groups(counts, analysis, effects.groups(), room));
            analysis.tests().stream()
                    .map(TestOutcome::result)
                    .filter(Objects::nonNull)
                    .map(result -> result.observed().details())
                    .map(details -> details instanceof SpreadTest.Details spread
                            ? spacings(counts, spread, room)
                            : details instanceof SugiuraTest.Details zeros
                                    ? zeros(counts, zeros, room)
                                    : List.<Block>of())
                    .filter(blocks -> !blocks.isEmpty())
                    .findFirst()
                    .ifPresent(groups::addAll);
            if (room.isPage()) {
                groups.addAll(List.of(
                        Charts.stackedBars(counts, "Each group's records by level; darker is higher.", room),
                        Charts.cumulativeCurves(counts, room)));
            }
            sections.add(new Block.Section("Groups", groups));
        }
        sections.add(tests);
        if (effects != null && request.pairs() != null && !effects.pairs().isEmpty()) {
            sections.add(PairBlocks.section(
                    effects.pairs(),
                    counts.groups().names(),
                    request.pairs().adjustment(),
                    request.settings().alpha(),
                    pairNotes(counts),
                    room));
        }
        return sections;
    }

    /** What the pairs' z compares, where that is not what their superiority describes. */
    private String pairNotes(StratifiedTable counts) {
        LinearRankTest leading = request.leadingTest();
        boolean oneSided =
                requireNonNull(request.pairs()).side(request.settings(), counts.groups()) != Alternative.TWO_SIDED;
        return (leading.hypothesis() != Hypothesis.LOCATION
                        ? " z and p compare the " + leading.key() + " scores, and not which group is higher."
                        : "")
                + (oneSided
                        ? " The p-values are one-sided ("
                                + Words.key(request.settings().alternative()) + ")."
                        : "")
                + (counts.strata().size() > 1 ? " Each pair is compared within the strata that hold both groups." : "");
    }

    /** All groups in order, or of many, those furthest from the average. They are marked high or low only if neither the leading test nor any of location says that nothing is shown. */
    private List<Block> groups(
            StratifiedTable counts, Analysis<GroupEffects> analysis, List<GroupSummary> groups, Room room) {
        double alpha = request.settings().alpha();
        boolean marked = analysis.primaryTest().isPresent()
                && analysis.tests().stream()
                        .filter(finding -> finding.result() != null)
                        .filter(finding -> finding.equals(analysis.primaryTest().get())
                                || finding.test().hypothesis() == Hypothesis.LOCATION)
                        .allMatch(finding -> Words.isShown(finding, alpha));
        boolean strata = counts.strata().size() > 1;
        long[] totals = counts.pooled().groupTotals();
        Block.Grid grid = new Block.Grid(
                "lrrrl",
                "",
                "records",
                strata ? "pooled median" : "median",
                strata ? "mean percentile within strata" : "mean percentile",
                marked ? "runs" : "");
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(groups.get(k).z())))
                .limit(room.rows())
                .sorted()
                .forEach(k -> grid.row(
                        room.label(counts.groups().names().get(k)),
                        Numbers.count(totals[k]),
                        room.label(groups.get(k).median()),
                        Numbers.fixed(100 * groups.get(k).meanRank(), 1),
                        marked ? Words.runs(groups.get(k), groups.size(), alpha) : ""));
        List<Block> blocks = new ArrayList<>(TestBlocks.withRest(grid, groups.size(), "groups nearer the average"));
        if (strata) {
            blocks.add(new Block.Paragraph((room.isPage() ? "The counts, medians and charts" : "The counts and medians")
                    + " pool the strata; the percentiles and tests compare within them. "
                    + "The two can point opposite ways when the groups lie in different strata."));
        }
        return blocks;
    }

    private static List<Block> zeros(StratifiedTable counts, SugiuraTest.Details details, Room room) {
        Block.Grid grid = new Block.Grid("lr", "", "zeros, %", "U", "mean rank");
        IntStream.range(0, counts.groups().size())
                .limit(room.rows())
                .forEach(k -> grid.row(
                        room.label(counts.groups().names().get(k)),
                        Numbers.fixed(100 * details.zeroShare()[k], 1),
                        Numbers.significant(details.u()[k], 3),
                        Numbers.fixed(details.meanRank()[k], 1)));
        List<Block> blocks =
                new ArrayList<>(TestBlocks.withRest(grid, counts.groups().size(), "more groups"));
        blocks.add(new Block.Paragraph(
                "U is the chance that the group holds the largest value, when one is drawn from each."));
        return blocks;
    }

    private static List<Block> spacings(StratifiedTable counts, SpreadTest.Details details, Room room) {
        double[][] columns = {details.quantiles(), details.u(), details.windowU(), details.v(), details.windowV()};
        List<String> names = counts.groups().names();
        Block.Grid grid = new Block.Grid(
                "lr",
                "quantile",
                "U (" + room.label(names.get(0)) + ")",
                "window",
                "V (" + room.label(names.get(1)) + ")",
                "window");
        IntStream.range(0, columns[0].length)
                .forEach(i -> grid.row(Arrays.stream(columns)
                        .map(column -> Numbers.significant(column[i], 7))
                        .toArray(String[]::new)));
        return List.of(
                grid,
                new Block.Paragraph("U and V grow with the distance between a group's values around the quantile."));
    }

    @Override
    public String methods() {
        List<String> strata = census.selection().strata();
        PairwiseComparisons pairs = request.pairs();
        return "The groups were compared by "
                + request.procedures().stream().map(Procedure::citation).collect(Collectors.joining(", and by ")) + "."
                + (strata.isEmpty()
                        ? ""
                        : " Scores and permutations stayed within strata of " + String.join(" and ", strata) + ".")
                + (pairs == null
                        ? ""
                        : " Pairs of groups were compared by Dunn's (1964) contrasts of the "
                                + request.leadingTest().key() + " scores"
                                + (pairs.adjustment() == Adjustment.NONE
                                        ? ", without adjustment"
                                        : ", adjusted by " + Words.adjustment(pairs.adjustment()))
                                + ". The table of pairs names the method of each p-value. Each probability of superiority has the interval of "
                                + "Brunner and Munzel (2000), with pseudo-records as in Agresti and Caffo (2000).");
    }
}
