package io.binrank.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.Analysis;
import io.binrank.inference.Comparison;
import io.binrank.inference.Effects;
import io.binrank.inference.Finding;
import io.binrank.inference.GroupSummary;
import io.binrank.inference.Pair;
import io.binrank.inference.Pairs;
import io.binrank.inference.Request;
import io.binrank.inference.TestResult;
import io.binrank.input.tally.Census;
import io.binrank.math.Vectors;
import io.binrank.table.Counted;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code compare} and {@code spread} show of a count table. */
record CompareView(Census census, Request request) implements View<Counted, Effects> {
    private static final int MOST_LEVELS = 14;
    private static final Set<String> OF_SPREAD = Set.of("mood", "ansari", "klotz", "spread");
    private static final Set<String> OF_LOCATION =
            Set.of("wilcoxon", "normal", "laplace", "median", "savage", "sugiura-h");

    @Override
    public String question() {
        return request.tests().equals(List.of("spread")) ? "Do the groups differ in spread?" : "Do the groups differ?";
    }

    @Override
    public String claim(Finding finding, boolean found) {
        TestResult result = requireNonNull(finding.result());
        Alternative side = result.observed().side();
        if (finding.test().equals("trend") || finding.test().equals("jonckheere")) {
            boolean up = side == Alternative.TWO_SIDED ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
            String along = finding.test().equals("trend") && request.groupScores().length > 0
                    ? " as the group scores rise"
                    : " along the groups";
            return found
                    ? "Values tend to " + (up ? "rise" : "fall") + along
                    : "No " + (side == Alternative.TWO_SIDED ? "trend" : up ? "rise" : "fall") + " is shown";
        }
        boolean spread = OF_SPREAD.contains(finding.test());
        boolean shift = found && result.observed().mayBeShift();
        if (side == Alternative.TWO_SIDED) {
            return (found ? "The groups differ" : "No difference is shown")
                    + (spread ? " in spread" : "")
                    + (shift ? " or in location" : "");
        }
        boolean greater = side == Alternative.GREATER;
        if (finding.test().equals("custom")) {
            return "The first group's scores are " + (found ? "" : "not shown to be ") + (greater ? "higher" : "lower");
        }
        return "The first group is " + (found ? "" : "not shown to be ")
                + (spread ? (greater ? "more" : "less") + " spread out" : greater ? "higher" : "lower")
                + (shift ? ", or shifted," : "");
    }

    @Override
    public Counted outline(Counted counts) {
        return counts;
    }

    @Override
    public List<Counted> tables(Counted counts, @Nullable Effects effects) {
        return List.of(counts);
    }

    @Override
    public List<Pair> pairs(Effects effects) {
        return effects.pairs();
    }

    @Override
    public String size(Counted counts) {
        return Words.size(counts) + " and " + Numbers.count(counts.pooled().filledLevels(), "level", "levels")
                + (counts.strata().size() > 1
                        ? ", compared within " + Numbers.count(counts.strata().size()) + " strata"
                        : "");
    }

    @Override
    public void json(Json json, Counted counts, @Nullable Effects effects, Room room) {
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
        List<Pair> pairs = effects == null ? List.of() : effects.pairs();
        json.put(
                "pairs",
                room.holds("pairs", pairs.size())
                        ? pairs.stream()
                                .map(pair ->
                                        PairBlocks.json(pair, counts.groups().names(), room.withheld()))
                        : null);
    }

    @Override
    public String effect(Counted counts, Analysis<Effects> analysis, Effects effects, Room room) {
        Optional<TestResult> spread = analysis.headline()
                .map(Finding::result)
                .filter(result -> result.detail("v").isPresent());
        if (spread.isPresent()) {
            double ratio = Arrays.stream(spread.get().detail("u").orElseThrow()).sum()
                    / Arrays.stream(spread.get().detail("v").orElseThrow()).sum();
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
        String size = analysis.headline()
                .map(Finding::result)
                .map(result -> result.observed().effect())
                .map(effect -> "The groups account for " + Numbers.significant(100 * effect, 2)
                        + "% of the variation in the scores" + within + " (effect size "
                        + Numbers.significant(effect, 2) + "). ")
                .orElse("");
        return size + "Mean percentiles" + within + " range from " + Numbers.fixed(100 * ranks[order[0]], 1) + " ("
                + room.label(counts.groups().names().get(order[0])) + ") to " + Numbers.fixed(100 * ranks[high], 1)
                + " (" + room.label(counts.groups().names().get(high)) + "); the average is 50.";
    }

    @Override
    public List<Block> sections(Counted counts, Analysis<Effects> analysis, Block tests, Room room) {
        Effects effects = analysis.estimates();
        List<Block> sections = new ArrayList<>();
        if (!room.withheld() && counts.total() > 0) {
            sections.add(
                    new Block.Section("Counts", TableBlocks.counts(counts, room.isPage() ? 50 : MOST_LEVELS, room)));
            List<Block> groups =
                    new ArrayList<>(effects == null ? List.of() : groups(counts, analysis, effects.groups(), room));
            analysis.findings().stream()
                    .map(Finding::result)
                    .filter(result -> result != null && result.detail("u").isPresent())
                    .findFirst()
                    .ifPresent(result -> groups.addAll(
                            request.spacings() != null ? spacings(counts, result, room) : zeros(counts, result, room)));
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
    private String pairNotes(Counted counts) {
        String scores = new Comparison(request).leadingScores().name();
        boolean oneSided =
                requireNonNull(request.pairs()).side(request.settings(), counts.groups()) != Alternative.TWO_SIDED;
        return (OF_SPREAD.contains(scores) || scores.equals("custom")
                        ? " z and p compare the " + scores + " scores, and not which group is higher."
                        : "")
                + (oneSided
                        ? " The p-values are one-sided ("
                                + Words.key(request.settings().alternative()) + ")."
                        : "")
                + (counts.strata().size() > 1 ? " Each pair is compared within the strata that hold both groups." : "");
    }

    /** All groups in order, or of many, those furthest from the average. They are marked high or low only if neither the leading test nor any of location says that nothing is shown. */
    private List<Block> groups(Counted counts, Analysis<Effects> analysis, List<GroupSummary> groups, Room room) {
        double alpha = request.settings().alpha();
        boolean marked = analysis.headline().isPresent()
                && analysis.findings().stream()
                        .filter(finding -> finding.result() != null)
                        .filter(finding ->
                                finding.equals(analysis.headline().get()) || OF_LOCATION.contains(finding.test()))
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

    private static List<Block> zeros(Counted counts, TestResult result, Room room) {
        double[][] columns = Stream.of("zero_share", "u", "mean_rank")
                .map(key -> result.detail(key).orElseThrow())
                .toArray(double[][]::new);
        Block.Grid grid = new Block.Grid("lr", "", "zeros, %", "U", "mean rank");
        IntStream.range(0, counts.groups().size())
                .limit(room.rows())
                .forEach(k -> grid.row(
                        room.label(counts.groups().names().get(k)),
                        Numbers.fixed(100 * columns[0][k], 1),
                        Numbers.significant(columns[1][k], 3),
                        Numbers.fixed(columns[2][k], 1)));
        List<Block> blocks =
                new ArrayList<>(TestBlocks.withRest(grid, counts.groups().size(), "more groups"));
        blocks.add(new Block.Paragraph(
                "U is the chance that the group holds the largest value, when one is drawn from each."));
        return blocks;
    }

    private static List<Block> spacings(Counted counts, TestResult result, Room room) {
        double[][] columns = Stream.of("quantiles", "u", "window_u", "v", "window_v")
                .map(key -> result.detail(key).orElseThrow())
                .toArray(double[][]::new);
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
        Pairs pairs = request.pairs();
        return "The groups were compared by "
                + request.tests().stream().map(CompareView::test).collect(Collectors.joining(", and by ")) + "."
                + (strata.isEmpty()
                        ? ""
                        : " Scores and permutations stayed within strata of " + String.join(" and ", strata) + ".")
                + (pairs == null
                        ? ""
                        : " Pairs of groups were compared by Dunn's (1964) contrasts of the "
                                + new Comparison(request).leadingScores().name() + " scores"
                                + (pairs.adjustment() == Adjustment.NONE
                                        ? ", without adjustment"
                                        : ", adjusted by " + Words.adjustment(pairs.adjustment()))
                                + ". The table of pairs names the method of each p-value. Each probability of superiority has the interval of "
                                + "Brunner and Munzel (2000), with pseudo-records as in Agresti and Caffo (2000).");
    }

    private static String test(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "wilcoxon" -> "the Kruskal-Wallis test for grouped data, corrected for ties (Park and Kim 2009)";
            case "pearson" -> "Pearson's chi-square test, without a continuity correction";
            case "trend" -> "a linear trend test on Wilcoxon scores";
            case "jonckheere" -> "the Jonckheere-Terpstra test, corrected for ties";
            case "sugiura-v" -> "Sugiura's (1964) V test for data with zeros";
            case "sugiura-h" -> "Sugiura's (1964) H test for data with zeros";
            case "bhapkar" -> "Bhapkar's (1961) V test, corrected for ties";
            case "spread" -> "Jha's test of spread, which compares the spacings of order statistics around quantiles";
            default -> "the linear rank test for grouped data with " + name + " scores (Park and Kim 2009)";
        };
    }
}
