package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.CovarianceChoice;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.LinearRankTest;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.SpreadTest;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.inference.SugiuraTest;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.survey.SurveyEstimates;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.report.published.PublishedEstimates.Compare;
import io.binrank.internal.report.published.PublishedEstimates.Pair;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What {@code compare} and {@code spread} show of a count table. */
record CompareRenderer(Selection selection, GroupComparison analyser, Set<CovarianceChoice> choices)
        implements CommandRenderer<Compare> {
    private static final int MAX_TERMINAL_LEVELS = 14;
    private static final int MAX_PAGE_LEVELS = 50;

    @Override
    public String question() {
        return analyser.procedures().stream().allMatch(SpreadTest.class::isInstance)
                ? "Do the groups differ in spread?"
                : "Do the groups differ?";
    }

    @Override
    public String conclusion(TestOutcome outcome, boolean significant) {
        TestResult result = requireNonNull(outcome.result());
        Alternative side = result.observed().side();
        Hypothesis hypothesis = outcome.test().hypothesis();
        if (hypothesis == Hypothesis.TREND || hypothesis == Hypothesis.TREND_IN_GROUP_SCORES) {
            boolean up = side == Alternative.TWO_SIDED ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
            String along =
                    hypothesis == Hypothesis.TREND_IN_GROUP_SCORES ? " as the group scores rise" : " along the groups";
            return significant
                    ? "Values tend to " + (up ? "rise" : "fall") + along
                    : "No " + (side == Alternative.TWO_SIDED ? "trend" : up ? "rise" : "fall") + " is shown";
        }
        boolean spread = hypothesis == Hypothesis.SCALE;
        boolean shift = significant && result.observed().mayBeShift();
        if (side == Alternative.TWO_SIDED) {
            return (significant ? "The groups differ" : "No difference is shown")
                    + (spread ? " in spread" : "")
                    + (shift ? " or in location" : "");
        }
        boolean greater = side == Alternative.GREATER;
        if (hypothesis == Hypothesis.MEAN_SCORE) {
            return "The first group's scores are " + (significant ? "" : "not shown to be ")
                    + (greater ? "higher" : "lower");
        }
        return "The first group is " + (significant ? "" : "not shown to be ")
                + (spread ? (greater ? "more" : "less") + " spread out" : greater ? "higher" : "lower")
                + (shift ? ", or shifted," : "");
    }

    @Override
    public String sizeDetail(StratifiedTable table) {
        int strata = table.strata().size();
        return " and "
                + Numbers.count(
                        table.pooled().nonEmptyLevelCount(),
                        table.overlaps() ? "interval" : "level",
                        table.overlaps() ? "distinct intervals and values" : "levels")
                + (strata > 1 ? ", compared within " + Numbers.count(strata) + " strata" : "");
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<Compare> analysis, JsonSizeLimit limit) {
        List<Json> groups = CountBlocks.groupsJson(analysis);
        List<GroupSummary> summaries = analysis.estimates().groups();
        for (int k = 0; k < summaries.size(); k++) {
            GroupSummary summary = summaries.get(k);
            groups.get(k)
                    .put("median_level", summary.median())
                    .put("mean_score", summary.meanScore())
                    .put("mean_rank", summary.meanRank())
                    .put("z", summary.z());
        }
        IntervalBlocks.addJson(json, groups, analysis, limit);
        surveyBlocks().addJson(json, groups, analysis.estimates().survey(), limit);
        Cuts cuts = analysis.estimates().foundCuts();
        json.put("groups", groups).putIfPresent("cuts", cuts == null ? null : cuts.points());
        CountBlocks.addJson(json, analysis.counts().map(Counts::table), limit);
        List<Pair> pairs = analysis.estimates().pairs();
        json.put("pairs", limit.admits("pairs", pairs.size()) ? pairs.stream().map(PairBlocks::json) : null);
    }

    @Override
    public String effect(PublishedAnalysis<Compare> analysis, StratifiedTable table) {
        IntFunction<String> name =
                k -> Medium.PAGE.label(analysis.groups().names().get(k));
        ObservedStatistic observed = analysis.primaryResult().observed();
        if (observed.details() instanceof SpreadTest.Details spread) {
            double ratio =
                    Arrays.stream(spread.u()).sum() / Arrays.stream(spread.v()).sum();
            return "Around the chosen quantiles, the values of " + name.apply(0) + " lie "
                    + Numbers.significant(ratio, 3) + " times as far apart as those of " + name.apply(1) + ".";
        }
        double[] ranks = analysis.estimates().groups().stream()
                .mapToDouble(GroupSummary::meanRank)
                .toArray();
        List<String> ascending = Arrays.stream(Vectors.sortedIndices(ranks))
                .filter(k -> !Double.isNaN(ranks[k]))
                .mapToObj(k -> Numbers.fixed(100 * ranks[k], 1) + " (" + name.apply(k) + ")")
                .toList();
        String within = table.strata().size() > 1 ? " within strata" : "";
        Double effect = observed.effectSize();
        String size = effect == null
                ? ""
                : "The groups account for " + Numbers.significant(100 * effect, 2) + "% of the variation in the scores"
                        + within + " (effect size " + Numbers.significant(effect, 2) + "). ";
        return size + "Mean percentiles" + within + " range from " + ascending.get(0) + " to "
                + ascending.get(ascending.size() - 1) + "; the average is 50.";
    }

    @Override
    public List<Block> sections(PublishedAnalysis<Compare> analysis, Block tests, Medium medium) {
        List<Block> sections = new ArrayList<>();
        analysis.counts().map(Counts::table).filter(table -> table.total() > 0).ifPresent(table -> {
            int maxLevels = medium == Medium.PAGE ? MAX_PAGE_LEVELS : MAX_TERMINAL_LEVELS;
            SurveyEstimates survey = analysis.estimates().survey();
            List<Block> counts = new ArrayList<>(CountBlocks.table(table, maxLevels, medium));
            if (survey != null) {
                sections.add(surveyBlocks().section(analysis.groups().names(), survey, medium));
                table.table().ifPresent(pooled -> counts.addAll(surveyBlocks().shares(pooled, survey, medium)));
            }
            sections.add(new Block.Section("Counts", counts));
            if (table.overlaps()) {
                sections.add(new Block.Section(
                        "Limits and bands", IntervalBlocks.limitsAndBands((CountTable) table.pooled(), medium)));
            }
            List<Block> groups = new ArrayList<>(groupSummaries(analysis, table, medium));
            groups.addAll(testDetails(analysis, medium));
            if (medium == Medium.PAGE && table.overlaps()) {
                groups.addAll(DistributionChart.of(
                        analysis.groups().names(), analysis.estimates().distributions()));
            } else if (medium == Medium.PAGE
                    && (survey != null || !selection.design().isDeclared())) {
                Charts.Shares drawn = survey == null
                        ? Charts.Shares.ofRecords(table)
                        : new Charts.Shares(table.groups(), survey.weighted(), "weight");
                groups.add(Charts.stackedBars(drawn, "Each group's " + drawn.of() + " by level; darker is higher."));
                groups.add(Charts.cumulativeCurves(drawn));
            }
            sections.add(new Block.Section("Groups", groups));
        });
        sections.add(tests);
        sections.addAll(IntervalBlocks.whichStatistic(analysis.estimates().choice()));
        List<Pair> pairs = analysis.estimates().pairs();
        if (analyser.pairs() != null && !pairs.isEmpty()) {
            double alpha = analyser.settings().alpha();
            sections.add(PairBlocks.section(pairs, analyser.pairs().adjustment(), alpha, pairNotes(analysis), medium));
        }
        return sections;
    }

    /** What the pairs' z compares, where that is not what their superiority describes. */
    private String pairNotes(PublishedAnalysis<Compare> analysis) {
        LinearRankTest leading = analyser.scoringTest();
        Alternative side = requireNonNull(analyser.pairs()).side(analyser.settings(), analysis.groups());
        String scores = " z and p compare the " + leading.key() + " scores, and not which group is higher.";
        String oneSided = " The p-values are one-sided ("
                + Phrases.key(analyser.settings().alternative()) + ").";
        String within = selection.design().isDeclared()
                ? " z is adjusted for the strata, and superiority is of those that hold both groups."
                : " Each pair is compared within the strata that hold both groups.";
        CovarianceChoice choice = analysis.estimates().choice();
        return (choice.overlaps() ? " It is not given, since intervals that overlap do not determine it." : "")
                + (choice.refitsPairs() ? " Each pair is fitted and scored on its own two groups." : "")
                + (leading.hypothesis() == Hypothesis.LOCATION ? "" : scores)
                + (side == Alternative.TWO_SIDED ? "" : oneSided)
                + (analysis.estimates().stratified() ? within : "");
    }

    /** All groups in order, or of many, those furthest from the average. They are marked high or low only if the primary test and every test of location are significant. */
    private List<Block> groupSummaries(PublishedAnalysis<Compare> analysis, StratifiedTable counts, Medium medium) {
        List<GroupSummary> groups = analysis.estimates().groups();
        if (groups.isEmpty()) {
            return List.of();
        }
        double alpha = analyser.settings().alpha();
        TestOutcome primary = analysis.primaryTest().orElse(null);
        boolean marked = primary != null
                && analysis.tests().stream()
                        .filter(one -> one.equals(primary) || one.test().hypothesis() == Hypothesis.LOCATION)
                        .allMatch(one -> one.result() == null || TestBlocks.isSignificant(one, alpha));
        boolean stratified = counts.strata().size() > 1;
        long[] totals = counts.groupTotals();
        Block.Table table = new Block.Table().left("").right("records", stratified ? "pooled median" : "median");
        SurveyEstimates survey = analysis.estimates().survey();
        table.right("mean percentile" + (stratified ? " within strata" : "")
                        + (survey == null ? "" : " (" + Phrases.percent(1 - alpha) + " interval)"))
                .left(marked ? "runs" : "");
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(groups.get(k).z())))
                .limit(medium.maxRows())
                .sorted()
                .forEach(k -> table.row(
                        medium.label(analysis.groups().names().get(k)),
                        Numbers.count(totals[k]),
                        medium.label(groups.get(k).median()),
                        survey == null
                                ? Numbers.fixed(100 * groups.get(k).meanRank(), 1)
                                : Phrases.percentWithInterval(
                                        survey.groups().get(k).meanRank()),
                        marked ? highOrLow(groups.get(k), groups.size(), alpha) : ""));
        List<Block> blocks = new ArrayList<>(table.outOf(groups.size(), "groups nearer the average"));
        if (stratified) {
            blocks.add(new Block.Paragraph(
                    (medium == Medium.PAGE ? "The counts, medians and charts" : "The counts and medians")
                            + " pool the strata; the percentiles and tests compare within them. "
                            + "The two can point opposite ways when the groups lie in different strata."));
        }
        return blocks;
    }

    /** "high" or "low" if the group's mean rank differs from the average, with Bonferroni's correction for the number of groups. */
    private static String highOrLow(GroupSummary group, int groups, double alpha) {
        boolean unusual =
                Math.abs(group.skewAdjustedZ()) >= Tails.normalCritical(alpha / 2 / (groups == 2 ? 1 : groups));
        return !unusual ? "" : group.z() > 0 ? "high" : "low";
    }

    /** The details of the first test that has any for people to read. */
    private static List<Block> testDetails(PublishedAnalysis<Compare> analysis, Medium medium) {
        for (TestOutcome outcome : analysis.tests()) {
            TestResult result = outcome.result();
            StatisticDetails details = result == null ? null : result.observed().details();
            if (details instanceof SpreadTest.Details spread) {
                return spacings(analysis.groups().names(), spread, medium);
            } else if (details instanceof SugiuraTest.Details zeros) {
                return zeroShares(analysis.groups().names(), zeros, medium);
            }
        }
        return List.of();
    }

    private static List<Block> zeroShares(List<String> groups, SugiuraTest.Details details, Medium medium) {
        Block.Table table = new Block.Table().left("").right("zeros, %", "U", "mean rank");
        for (int k = 0; k < Math.min(groups.size(), medium.maxRows()); k++) {
            table.row(
                    medium.label(groups.get(k)),
                    Numbers.fixed(100 * details.zeroShare()[k], 1),
                    Numbers.significant(details.u()[k], 3),
                    Numbers.fixed(details.meanRank()[k], 1));
        }
        List<Block> blocks = new ArrayList<>(table.outOf(groups.size(), "more groups"));
        blocks.add(new Block.Paragraph(
                "U is the chance that the group holds the largest value, when one is drawn from each."));
        return blocks;
    }

    private static List<Block> spacings(List<String> groups, SpreadTest.Details details, Medium medium) {
        double[][] columns = {details.quantiles(), details.u(), details.windowU(), details.v(), details.windowV()};
        Block.Table table = new Block.Table()
                .left("quantile")
                .right("U (" + medium.label(groups.get(0)) + ")", "window")
                .right("V (" + medium.label(groups.get(1)) + ")", "window");
        IntStream.range(0, columns[0].length)
                .forEach(i -> table.row(Arrays.stream(columns)
                        .map(column -> Numbers.significant(column[i], 7))
                        .toArray(String[]::new)));
        return List.of(
                table,
                new Block.Paragraph("U and V grow with the distance between a group's values around the quantile."));
    }

    @Override
    public String methods() {
        return new CompareMethods(selection, analyser, choices).paragraph();
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<Compare> run) {
        return selection.design().isDeclared() ? Map.of("shares", SurveyBlocks.shareTable(run)) : Map.of();
    }

    private SurveyBlocks surveyBlocks() {
        return new SurveyBlocks(selection.design(), analyser.settings().alpha());
    }
}
