package io.binrank.internal.report.command;

import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.describe.DescriptionDetails;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.CountBlocks;
import io.binrank.internal.report.DesignWords;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.JsonSizeLimit;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.chart.SurvivalChart;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What {@code describe} shows: one table of all analyses.
 *
 * @param standard the population that shares are standardised to, in words
 */
@Internal
public record DescriptionRenderer(PublishedRun<DescriptionDetails> run, Description asked, String standard)
        implements CommandRenderer<DescriptionDetails> {
    private static final int TERMINAL_LINES = 120;
    private static final int PAGE_LINES = 3_500;

    @Override
    public String question() {
        Selection selection = run.selection();
        String by = Stream.concat(Stream.ofNullable(selection.grouping().group()), selection.by().stream())
                .map(run::title)
                .collect(Collectors.joining(" and "));
        return Medium.PAGE.label((selection.isWide()
                        ? "Values"
                        : selection.values().stream().limit(3).map(run::title).collect(Collectors.joining(", "))
                                + (selection.values().size() > 3 ? " and others" : ""))
                + (by.isEmpty() ? selection.isWide() ? " by group" : "" : " by " + by));
    }

    @Override
    public void addJson(Json json, PublishedAnalysis<DescriptionDetails> analysis, JsonSizeLimit limit) {
        json.put("n", CountBlocks.size(analysis, null))
                .putIfPresent(
                        "total_over",
                        analysis.by().size() == run.selection().by().size()
                                ? null
                                : run.selection().by().stream()
                                        .filter(column -> !analysis.by().containsKey(column))
                                        .toList())
                .put("groups", run.selection().group().isEmpty() ? List.of() : CountBlocks.groupsJson(analysis));
        if (run.selection().design().isDeclared()) {
            double df = analysis.details().df();
            json.put(
                    "design",
                    DesignWords.json(run.selection().design())
                            .put("df", Double.isFinite(df) ? (Long) Math.round(df) : null));
        }
    }

    @Override
    public List<Block> whole(Medium medium) {
        SummaryTable table = new SummaryTable(
                run, run.analyses(), asked.alpha(), medium == Medium.PAGE ? PAGE_LINES : TERMINAL_LINES);
        List<Block> blocks = new ArrayList<>(table.blocks(medium));
        long more = run.analyses().stream()
                        .mapToLong(analysis ->
                                analysis.estimates().of(Description.RECORDS).size())
                        .sum()
                - table.lines().size();
        if (more > 0) {
            blocks.add(new Block.Paragraph("... and " + Numbers.count(more, "more line", "more lines")
                    + ". The output folder's table.csv and table.xlsx have them all."));
        }
        if (run.selection().design().isDeclared()) {
            blocks.add(new Block.Paragraph("Counts are of records; all estimates follow the survey design."
                    + (isCorrected()
                            ? " Where clusters are few, variances and degrees of freedom are corrected for that."
                            : "")));
        }
        if (medium == Medium.PAGE
                && table.lines().size() > 1
                && table.lines().size() <= medium.maxRows()
                && asked.thresholds().at().length > 0) {
            blocks.addAll(chart(table, asked.thresholds().at()[0]));
        }
        for (PublishedAnalysis<DescriptionDetails> analysis :
                medium == Medium.PAGE && run.analyses().size() <= AnalysisRunner.MAX_ALL_DETAILED
                        ? run.analyses()
                        : List.<PublishedAnalysis<DescriptionDetails>>of()) {
            List<Block> curves = SurvivalChart.of(analysis.details().curves(), run.title(analysis.value()));
            if (!curves.isEmpty()) {
                blocks.add(new Block.Section(
                        analysis.by().isEmpty()
                                ? "Survival"
                                : Medium.PAGE.label(
                                        String.join(", ", analysis.by().values())),
                        curves));
            }
        }
        return blocks;
    }

    private List<Block> chart(SummaryTable table, double at) {
        List<Charts.Row> rows = table.lines().stream()
                .flatMap(line -> line.analysis().estimates().at(Thresholds.SHARE, line.group(), at).stream()
                        .filter(row -> row.estimate().interval() != null)
                        .map(row -> Charts.Row.of(
                                Medium.PAGE.label(String.join(", ", table.labels(line))), row.estimate())))
                .toList();
        return rows.isEmpty()
                ? List.of()
                : List.of(Charts.shares(
                        "Each published share with its " + Phrases.percent(1 - asked.alpha()) + " interval.",
                        "Share at or above " + Interval.number(at),
                        rows));
    }

    private boolean isCorrected() {
        return run.analyses().stream().anyMatch(analysis -> analysis.details().corrected());
    }

    private boolean any(Predicate<EstimateRow> condition) {
        return run.analyses().stream()
                .flatMap(analysis -> analysis.estimates().rows().stream())
                .anyMatch(condition);
    }

    @Override
    public List<Block> sections(PublishedAnalysis<DescriptionDetails> analysis, Block tests, Medium medium) {
        return List.of();
    }

    @Override
    public String methods() {
        SurveyDesign design = run.selection().design();
        return Stream.of(
                        design.isDeclared()
                                ? "Estimates were "
                                        + (design.weight() == null ? "not weighted" : "weighted by " + design.weight())
                                        + ". " + DesignWords.variances(design)
                                : "Records were taken as independent.",
                        isCorrected()
                                ? "Where clusters were few, variances and degrees of freedom were corrected after Bell and McCaffrey (2002)."
                                : "",
                        asked.thresholds().at().length == 0
                                ? ""
                                : ShareIntervals.methods(asked.thresholds().interval(), design.isDeclared()),
                        any(row -> row.key().measure().equals(Description.STANDARDISED))
                                ? "Shares were directly standardised over "
                                        + String.join(" and ", run.selection().strata()) + " to " + standard + "."
                                : "",
                        any(row -> row.key().measure().equals(Description.MEAN))
                                ? "Percentiles are by definition 2 of Hyndman and Fan (1996), with intervals "
                                        + (design.isDeclared() ? "after Woodruff (1952)" : "between order statistics")
                                        + ". Means have Student's intervals, and geometric means those of the logarithms."
                                : "",
                        asked.times() == null ? "" : SurvivalWords.methods(run.selection()),
                        asked.times() == null
                                        && any(row -> row.range() != null
                                                || row.flags().contains(Description.TURNBULL)
                                                || row.flags().contains(Description.LOGNORMAL))
                                ? "No value was put in place of a band or a limit: shares and percentiles come from each line's own estimate of Turnbull (1976), and geometric means from a lognormal law fitted by maximum likelihood."
                                : "",
                        any(EstimateRow::isWithheld)
                                ? "Small counts were withheld, with enough other cells that no total gives one away."
                                : "")
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    @Override
    public Map<String, TidyTable<?>> extraTables(PublishedRun<DescriptionDetails> all) {
        return asked.times() == null ? Map.of() : SurvivalWords.table(all, DescriptionDetails::curves);
    }

    @Override
    public Optional<SummaryTable> summary() {
        return Optional.of(new SummaryTable(run, run.analyses(), asked.alpha(), Integer.MAX_VALUE));
    }
}
