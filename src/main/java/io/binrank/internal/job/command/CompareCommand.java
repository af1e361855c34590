package io.binrank.internal.job.command;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.FeaturedPair;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.inference.survey.SurveyComparison;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.compare.CompareRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.OwnLevels;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Objects;

/** The {@code compare} and {@code spread} commands: do the groups share one distribution? */
@Internal
public record CompareCommand(Selection selection, GroupComparison analyser, ReportOptions options)
        implements AnalysisCommand<ComparisonDetails> {
    @Override
    public String name() {
        return analyser.procedures().stream().allMatch(SpreadTest.class::isInstance) ? "spread" : "compare";
    }

    @Override
    public Findings<ComparisonDetails> analyse(Source source, ExecutionContext context) {
        return CountReader.read(
                source,
                selection,
                context,
                tables -> {
                    context.counted();
                    return analyse(tables, context);
                },
                sample -> {
                    context.counted();
                    return findings(
                            sample.counts(),
                            new SurveyComparison(analyserOf(sample.counts())).run(sample, options.adjustment()));
                });
    }

    /** Analyses tables of independent records. */
    public Findings<ComparisonDetails> analyse(AggregationResult<StratifiedTable> input, Workers workers) {
        return findings(input, analyserOf(input).run(input.analyses(), options.adjustment(), workers));
    }

    /** The analyser, whose control may have been named by its code. It fails if there are no rows for it. */
    private GroupComparison analyserOf(AggregationResult<StratifiedTable> input) {
        input.rows().requireUsed();
        return analyser.withControl(name -> input.codebook()
                .labelsNamed(input.selection().group(), name)
                .findFirst()
                .orElse(name));
    }

    private static Findings<ComparisonDetails> findings(
            AggregationResult<StratifiedTable> input, List<Analysis<ComparisonDetails>> analyses) {
        return Findings.of(
                        input,
                        input.analyses(),
                        analyses,
                        (table, analysis) -> new Findings.Candidate<>(
                                table,
                                List.of(table),
                                analysis,
                                Objects.requireNonNullElseGet(
                                        analysis.details(), () -> ComparisonDetails.undefined(table))))
                .with(input.analyses().stream()
                        .filter(StratifiedTable::overlaps)
                        .limit(1)
                        .map(table -> Message.notice(
                                "intervals-overlap",
                                "'%s' and '%s' overlap, so each record is scored by where its interval may lie.",
                                InformativeStrata.firstOverlap(table.table().orElseThrow())
                                        .toArray()))
                        .toList());
    }

    @Override
    public ComparisonDetails surviving(ComparisonDetails all, RoundedResults rounded) {
        return new ComparisonDetails(
                List.of(),
                false,
                all.stratified(),
                all.pairs().stream().map(rounded::of).toList(),
                all.choice(),
                List.of(),
                null);
    }

    @Override
    public ComparisonDetails withoutEmptyLevels(ComparisonDetails all, CountTable pooled) {
        return all.survey() == null
                ? all
                : new ComparisonDetails(
                        all.groups(),
                        all.ordered(),
                        all.stratified(),
                        all.pairs(),
                        all.choice(),
                        all.distributions(),
                        OwnLevels.onFilled(all.survey(), pooled));
    }

    /** The featured pair is estimated only for the few analyses that a page shows, and from what is published of them. */
    @Override
    public CommandRenderer<ComparisonDetails> renderer(PublishedRun<ComparisonDetails> run) {
        return new CompareRenderer(
                run,
                analyser,
                one -> FeaturedPair.of(
                        one.counts().orElseThrow().table(),
                        one.details(),
                        one.estimates(),
                        analyser.settings().alpha()));
    }
}
