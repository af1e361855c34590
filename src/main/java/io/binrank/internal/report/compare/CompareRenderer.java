package io.binrank.internal.report.compare;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.FeaturedPair;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.survey.DesignSummary;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.EstimateBlocks;
import io.binrank.internal.report.Finding;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code compare} and {@code spread} show of a count table.
 *
 * @param byCell whether small counts are suppressed cell by cell
 * @param featured gives the two groups of an analysis's headline
 */
@Internal
public record CompareRenderer(
        PublishedRun<ComparisonDetails> run,
        GroupComparison analyser,
        boolean byCell,
        Function<PublishedAnalysis<ComparisonDetails>, Optional<FeaturedPair>> featured)
        implements CommandRenderer<ComparisonDetails> {
    private static final int MAX_TERMINAL_LEVELS = 14;
    private static final int MAX_PAGE_LEVELS = 50;

    /** The measures that have a place in the tables of groups, thresholds and pairs. Any other gets a table of its own. */
    private static final Set<Measure> PLACED = Set.of(
            Quartiles.PERCENTILE,
            Thresholds.SHARE,
            Thresholds.RATIO,
            Thresholds.EXPECTED,
            Thresholds.OBSERVED_EXPECTED,
            Description.RECORDS,
            Shifts.SHIFT,
            ComparisonDetails.EFFECT,
            ComparisonDetails.SUPERIORITY);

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
        return CompareWording.conclusion(outcome, significant);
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
    public void addJson(Json json, PublishedAnalysis<ComparisonDetails> analysis, JsonSizeLimit limit) {
        List<Json> groups = GroupFigures.json(analysis);
        IntervalBlocks.addJson(json, groups, analysis, limit);
        surveyBlocks().addJson(json, groups, analysis.details().survey(), limit);
        Cuts cuts = analysis.counts().map(Counts::foundCuts).orElse(null);
        json.putIfPresent("n", analysis.isSuppressed() ? CountBlocks.size(analysis, null) : null)
                .putIfPresent(
                        "n_comparable",
                        analysis.counts()
                                .filter(counts -> !run.selection().strata().isEmpty())
                                .map(counts -> counts.table().comparableRecords())
                                .orElse(null));
        json.put("groups", groups).putIfPresent("cuts", cuts == null ? null : cuts.points());
        CountBlocks.addJson(json, analysis.counts().map(Counts::table), limit);
        json.put("pairs", limit.admits("pairs", analysis.details().pairs().size()) ? pairs(analysis) : null);
    }

    @Override
    public Stream<Json> pairs(PublishedAnalysis<ComparisonDetails> analysis) {
        return PairBlocks.json(analysis);
    }

    @Override
    public List<Leader<ComparisonDetails>> leaders() {
        return GroupBlocks.leaders(run);
    }

    @Override
    public Optional<TestOutcome> quoted(PublishedAnalysis<ComparisonDetails> analysis) {
        return analysis.firstThresholdTest().or(analysis::primaryTest);
    }

    @Override
    public Finding finding(PublishedAnalysis<ComparisonDetails> analysis, String verdict) {
        return new CompareFinding(this, analysis).quoting(quoted(analysis).orElseThrow(), verdict);
    }

    @Override
    public Optional<Finding> untested(PublishedAnalysis<ComparisonDetails> analysis) {
        return new CompareFinding(this, analysis).againstRest();
    }

    @Override
    public Optional<SummaryTable> summary() {
        return byCell || analyser.rest() != null
                ? Optional.of(summary(run.analyses(), Integer.MAX_VALUE))
                : Optional.empty();
    }

    private SummaryTable summary(List<PublishedAnalysis<ComparisonDetails>> analyses, int mostLines) {
        SummaryTable table = new SummaryTable(run, analyses, analyser.settings().alpha(), mostLines);
        Optional.ofNullable(analyser.rest())
                .ifPresent(adjustment -> RestBlocks.addTo(table, analyser.thresholds(), adjustment));
        return table;
    }

    @Override
    public List<Block> across(PublishedRun<ComparisonDetails> all) {
        return EffectsChart.of(all, analyser.thresholds(), analyser.settings().alpha());
    }

    @Override
    public String effect(PublishedAnalysis<ComparisonDetails> analysis, StratifiedTable table) {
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

    /** A page starts with the estimates. A terminal starts with the counts, so that the tests and pairs end near the prompt. */
    @Override
    public List<Block> sections(PublishedAnalysis<ComparisonDetails> analysis, Block tests, Medium medium) {
        double alpha = analyser.settings().alpha();
        Optional<StratifiedTable> table = analysis.counts().map(Counts::table).filter(own -> own.total() > 0);
        List<Block> estimates = new ArrayList<>(new ValueBlocks(alpha, medium).thresholds(analysis));
        if (byCell && analysis.isSuppressed()) {
            estimates.add(new Block.Section(
                    "Groups", summary(List.of(analysis), Integer.MAX_VALUE).blocks(medium)));
        }
        table.ifPresent(own -> estimates.add(new Block.Section("Groups", groups(analysis, own, medium))));
        estimates.addAll(new EstimateBlocks(alpha, medium).section(analysis, PLACED));
        List<Block> counts = table.map(own -> counts(analysis, own, medium)).orElse(List.of());
        List<Block> tested = new ArrayList<>(List.of(tests));
        if (medium == Medium.PAGE
                && table.isPresent()
                && analysis.primaryTest().isPresent()
                && analysis.primaryResult().observed().effectSize() != null) {
            tested.add(new Block.Paragraph(effect(analysis, table.get())));
        }
        table.filter(own -> own.strata().size() > 1)
                .ifPresent(own -> tested.add(new Block.Paragraph((own.comparableRecords() == own.total()
                                ? "All "
                                : Numbers.count(own.comparableRecords()) + " of the ")
                        + Numbers.count(own.total())
                        + " records lie in strata that hold two groups or more, and so can be compared.")));
        tested.addAll(IntervalBlocks.whichStatistic(analysis.details().choice()));
        Adjustment rest = analyser.rest();
        List<Block> unusual = rest == null || !analysis.details().againstRest()
                ? List.of()
                : List.of(new RestBlocks(analysis, alpha)
                        .section(rest, run.selection().design().isDeclared(), medium));
        List<Block> paired = analyser.pairs() == null
                        || analysis.details().pairs().isEmpty()
                ? List.of()
                : List.of(PairBlocks.section(
                        analysis,
                        analyser.pairs().adjustment(),
                        alpha,
                        CompareWording.pairNotes(
                                analysis, analyser, run.selection().design().isDeclared()),
                        medium));
        return (medium == Medium.PAGE
                        ? Stream.of(unusual, estimates, paired, counts, tested)
                        : Stream.of(counts, estimates, tested, paired, unusual))
                .flatMap(List::stream)
                .toList();
    }

    private List<Block> counts(PublishedAnalysis<ComparisonDetails> analysis, StratifiedTable table, Medium medium) {
        List<Block> sections = new ArrayList<>();
        DesignSummary survey = analysis.details().survey();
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

    private List<Block> groups(PublishedAnalysis<ComparisonDetails> analysis, StratifiedTable table, Medium medium) {
        List<Block> groups = new ArrayList<>(
                GroupBlocks.summaries(analysis, table, analyser.settings().alpha(), medium));
        groups.addAll(GroupBlocks.testDetails(analysis, medium));
        DesignSummary survey = analysis.details().survey();
        if (medium != Medium.PAGE || (survey == null && run.selection().design().isDeclared())) {
            return groups;
        }
        String title = run.selection().isWide() ? "Value" : Medium.PAGE.label(run.title(analysis.value()));
        if (table.overlaps()) {
            groups.addAll(DistributionChart.of(
                    analysis.groups().names(), analysis.details().distributions(), title));
            return groups;
        }
        Charts.Shares drawn = survey == null
                ? Charts.Shares.ofRecords(table)
                : new Charts.Shares(table.groups(), survey.weighted(), "weight");
        List<Block> ofNumbers = ValueCharts.of(drawn, table, analysis.estimates(), title);
        groups.addAll(
                ofNumbers.isEmpty()
                        ? List.of(
                                Charts.stackedBars(
                                        drawn, "Each group's " + drawn.of() + " by level; darker is higher."),
                                Charts.cumulativeCurves(drawn))
                        : ofNumbers);
        return groups;
    }

    @Override
    public String methods() {
        return new CompareMethods(run, analyser).paragraph();
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<ComparisonDetails> all) {
        Map<String, TidyTable<?>> tables =
                new LinkedHashMap<>(Map.of("groups", GroupFigures.table(run, surveyBlocks())));
        if (analyser.thresholds().length > 0) {
            tables.put("thresholds", ValueBlocks.thresholdTable(all));
            tables.put("ratios", ValueBlocks.ratioTable(all));
        }
        if (all.selection().design().isDeclared()) {
            tables.put("shares", SurveyBlocks.shareTable(all));
        }
        return tables;
    }

    private SurveyBlocks surveyBlocks() {
        return new SurveyBlocks(run.selection().design(), analyser.settings().alpha());
    }
}
