package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.PairTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.CovarianceChoice;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.LinearRankTest;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.Procedure;
import io.binrank.internal.inference.SpreadTest;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.survey.SurveyEstimates;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code compare} and {@code spread} show of a count table. */
record CompareRenderer(PublishedRun<Compare> run, GroupComparison analyser) implements CommandRenderer<Compare> {
    private static final int MAX_TERMINAL_LEVELS = 14;
    private static final int MAX_PAGE_LEVELS = 50;

    @Override
    public String question() {
        Selection selection = run.selection();
        if (selection.isWide()) {
            return "Comparison of groups";
        }
        String values = selection.values().stream().limit(3).map(run::title).collect(Collectors.joining(", "))
                + (selection.values().size() > 3 ? " and others" : "");
        return Medium.PAGE.label((analyser.procedures().stream().allMatch(test -> test.hypothesis() == Hypothesis.SCALE)
                        ? "Spread of "
                        : "")
                + values + " by " + run.title(selection.group()));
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
                    ? outcome.test().subject() + " tend to " + (up ? "rise" : "fall") + along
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
        if (significant && outcome.has(ObservedStatistic.Caveat.DIRECTION_IN_DOUBT)) {
            return "The groups differ, perhaps in spread alone: the first is not shown to be "
                    + (greater ? "higher" : "lower");
        }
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
        List<Json> groups = groupsJson(analysis);
        IntervalBlocks.addJson(json, groups, analysis, limit);
        surveyBlocks().addJson(json, groups, analysis.estimates().survey(), limit);
        Cuts cuts = analysis.estimates().foundCuts();
        json.put("groups", groups).putIfPresent("cuts", cuts == null ? null : cuts.points());
        CountBlocks.addJson(json, analysis.counts().map(Counts::table), limit);
        List<Pair> pairs = analysis.estimates().pairs();
        json.put("pairs", limit.admits("pairs", pairs.size()) ? pairs.stream().map(PairBlocks::json) : null);
    }

    private static List<Json> groupsJson(PublishedAnalysis<Compare> analysis) {
        List<Json> groups = CountBlocks.groupsJson(analysis);
        List<GroupSummary> summaries = analysis.estimates().groups();
        for (int k = 0; k < summaries.size(); k++) {
            GroupSummary summary = summaries.get(k);
            groups.get(k)
                    .put("median_level", summary.median())
                    .put("mean_score", summary.meanScore())
                    .put("mean_rank", summary.meanRank())
                    .put("z", summary.z())
                    .put("effect", summary.effect().estimate().value())
                    .put("effect_interval", summary.effect().estimate().interval());
        }
        ValueBlocks.addJson(groups, analysis.estimates().values());
        return groups;
    }

    /** Shares that were asked for, or a test of location that shows a difference, let the description lead. Otherwise the verdict does, since the description may be of noise. */
    @Override
    public Finding finding(PublishedAnalysis<Compare> analysis, String verdict) {
        TestOutcome outcome = analysis.primaryTest().orElseThrow();
        String tested = verdict.replaceFirst(
                "\\.( |$)",
                Matcher.quoteReplacement(" (" + Medium.PAGE.label(outcome.title()) + " test, "
                                + Phrases.pValues(outcome, analysis.primaryResult()) + ").")
                        + "$1");
        if (analysis.isSuppressed()) {
            return new Finding(tested, "");
        }
        StratifiedTable table = analysis.counts().orElseThrow().table();
        if (analysis.primaryResult().observed().details() instanceof SpreadTest.Details) {
            return new Finding(tested, effect(analysis, table));
        }
        Headline headline = new Headline(analysis, table, analyser.settings().alpha());
        Finding sample = headline.describe();
        if (!analysis.estimates().values().leadingShares().isEmpty()) {
            return new Finding(
                    sample.lead(),
                    (sample.more() + " The test compares all levels, and not these shares. " + tested).strip());
        }
        boolean leads = headline.hasDirection()
                && outcome.test().hypothesis() == Hypothesis.LOCATION
                && TestBlocks.isSignificant(outcome, analyser.settings().alpha());
        return leads
                ? new Finding(sample.lead(), (sample.more() + " " + tested).strip())
                : new Finding(tested, (sample.lead() + " " + sample.more()).strip());
    }

    @Override
    public List<Block> across(PublishedRun<Compare> all) {
        return EffectsChart.of(all, analyser.thresholds(), analyser.settings().alpha());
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
        Double effect = observed.effectSize();
        return effect == null
                ? ""
                : "The groups account for " + Numbers.significant(100 * effect, 2) + "% of the variation in the scores"
                        + (table.strata().size() > 1 ? " within strata" : "") + " (effect size "
                        + Numbers.significant(effect, 2) + ").";
    }

    /** A page goes from the estimates down to the tests, and a terminal ends near its prompt with them. */
    @Override
    public List<Block> sections(PublishedAnalysis<Compare> analysis, Block tests, Medium medium) {
        double alpha = analyser.settings().alpha();
        Optional<StratifiedTable> table = analysis.counts().map(Counts::table).filter(own -> own.total() > 0);
        List<Block> estimates = new ArrayList<>(new ValueBlocks(alpha).thresholds(analysis, medium));
        table.ifPresent(own -> estimates.add(new Block.Section("Groups", groups(analysis, own, medium))));
        List<Block> counts = table.map(own -> counts(analysis, own, medium)).orElse(List.of());
        List<Block> tested = new ArrayList<>(List.of(tests));
        if (medium == Medium.PAGE
                && table.isPresent()
                && analysis.primaryTest().isPresent()
                && analysis.primaryResult().observed().effectSize() != null) {
            tested.add(new Block.Paragraph(effect(analysis, table.get())));
        }
        tested.addAll(IntervalBlocks.whichStatistic(analysis.estimates().choice()));
        List<Pair> pairs = analysis.estimates().pairs();
        List<Block> paired = analyser.pairs() == null || pairs.isEmpty()
                ? List.of()
                : List.of(PairBlocks.section(
                        pairs,
                        analyser.pairs().adjustment(),
                        alpha,
                        pairNotes(analysis),
                        analysis.estimates().values().hasQuartiles(),
                        medium));
        return (medium == Medium.PAGE
                        ? Stream.of(estimates, paired, counts, tested)
                        : Stream.of(counts, estimates, tested, paired))
                .flatMap(List::stream)
                .toList();
    }

    private List<Block> counts(PublishedAnalysis<Compare> analysis, StratifiedTable table, Medium medium) {
        List<Block> sections = new ArrayList<>();
        SurveyEstimates survey = analysis.estimates().survey();
        boolean percentages = medium == Medium.PAGE && !run.selection().design().isDeclared();
        List<Block> counts = new ArrayList<>(CountBlocks.table(
                table, medium == Medium.PAGE ? MAX_PAGE_LEVELS : MAX_TERMINAL_LEVELS, percentages, medium));
        if (survey != null) {
            sections.add(surveyBlocks().section(analysis.groups().names(), survey, medium));
            table.table().ifPresent(pooled -> counts.addAll(surveyBlocks().shares(pooled, survey, medium)));
        }
        sections.add(new Block.Section("Counts", counts));
        if (table.overlaps()) {
            sections.add(new Block.Section(
                    "Limits and bands", IntervalBlocks.limitsAndBands((CountTable) table.pooled(), medium)));
        }
        return sections;
    }

    private List<Block> groups(PublishedAnalysis<Compare> analysis, StratifiedTable table, Medium medium) {
        List<Block> groups = new ArrayList<>(
                GroupBlocks.summaries(analysis, table, analyser.settings().alpha(), medium));
        groups.addAll(GroupBlocks.testDetails(analysis, medium));
        SurveyEstimates survey = analysis.estimates().survey();
        if (medium != Medium.PAGE || (survey == null && run.selection().design().isDeclared())) {
            return groups;
        }
        String title = run.selection().isWide() ? "Value" : Medium.PAGE.label(run.title(analysis.value()));
        if (table.overlaps()) {
            groups.addAll(DistributionChart.of(
                    analysis.groups().names(), analysis.estimates().distributions(), title));
            return groups;
        }
        Charts.Shares drawn = survey == null
                ? Charts.Shares.ofRecords(table)
                : new Charts.Shares(table.groups(), survey.weighted(), "weight");
        List<Block> ofNumbers =
                ValueCharts.of(drawn, table, analysis.estimates().values(), title);
        groups.addAll(
                ofNumbers.isEmpty()
                        ? List.of(
                                Charts.stackedBars(
                                        drawn, "Each group's " + drawn.of() + " by level; darker is higher."),
                                Charts.cumulativeCurves(drawn))
                        : ofNumbers);
        return groups;
    }

    /** What the pairs' z compares, where that is not what their superiority describes. */
    private String pairNotes(PublishedAnalysis<Compare> analysis) {
        LinearRankTest leading = analyser.scoringTest();
        Alternative side = requireNonNull(analyser.pairs()).side(analyser.settings(), analysis.groups());
        String scores = " z and p compare the " + leading.key() + " scores, and not which group is higher.";
        String oneSided = " The p-values are one-sided ("
                + Phrases.key(analyser.settings().alternative()) + ").";
        String within = run.selection().design().isDeclared()
                ? " z is adjusted for the strata, and superiority is of those that hold both groups."
                : " Each pair is compared within the strata that hold both groups.";
        CovarianceChoice choice = analysis.estimates().choice();
        return (choice.overlaps() ? " It is not given, since intervals that overlap do not determine it." : "")
                + (choice.refitsPairs() ? " Each pair is fitted and scored on its own two groups." : "")
                + (analyser.pairs().test() != PairTest.DUNN
                        ? " z and p are those of "
                                + (analyser.pairs().test() == PairTest.WILCOXON
                                        ? "Wilcoxon's test"
                                        : "the Brunner-Munzel test")
                                + " of each pair alone."
                        : leading.hypothesis() != Hypothesis.LOCATION
                                ? scores
                                : analyser.procedures().stream().anyMatch(Procedure::isLinear)
                                        ? ""
                                        : " z and p compare Wilcoxon scores, whatever the test.")
                + (side == Alternative.TWO_SIDED ? "" : oneSided)
                + (analysis.estimates().stratified() ? within : "");
    }

    @Override
    public String methods() {
        return new CompareMethods(run, analyser).paragraph();
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<Compare> all) {
        Map<String, TidyTable<?>> tables = new LinkedHashMap<>(Map.of("groups", groupTable()));
        if (analyser.thresholds().length > 0) {
            tables.put("thresholds", ValueBlocks.thresholdTable(all));
            tables.put("ratios", ValueBlocks.ratioTable(all));
        }
        if (all.selection().design().isDeclared()) {
            tables.put("shares", SurveyBlocks.shareTable(all));
        }
        return tables;
    }

    private TidyTable<?> groupTable() {
        return ResultTables.of(
                run,
                analysis -> {
                    List<Json> groups = groupsJson(analysis);
                    surveyBlocks()
                            .addJson(new Json(), groups, analysis.estimates().survey(), new JsonSizeLimit(true));
                    return groups.stream()
                            .map(json -> json.get("quartiles") instanceof double[] own
                                    ? json.put("lower_quartile", own[0])
                                            .put("median", own[1])
                                            .put("upper_quartile", own[2])
                                    : json)
                            .map(json -> json.put("group", json.get("name")));
                },
                ResultTables.texts("group", "median_level"),
                new ResultTables.Columns(TidyTable.Type.INTEGER, "n"),
                ResultTables.numbers("lower_quartile", "median", "upper_quartile", "mean_rank", "mean_score", "z"),
                run.selection().design().isDeclared()
                        ? ResultTables.numbers(
                                "mean_rank_interval_low",
                                "mean_rank_interval_high",
                                "weighted_total",
                                "clusters",
                                "design_effect")
                        : ResultTables.numbers(),
                ResultTables.numbers("effect", "effect_interval_low", "effect_interval_high"));
    }

    private SurveyBlocks surveyBlocks() {
        return new SurveyBlocks(run.selection().design(), analyser.settings().alpha());
    }
}
