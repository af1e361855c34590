package io.binrank.internal.job;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.InformativeStrata;
import io.binrank.internal.inference.survey.SurveyComparison;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.function.Function;

/** The {@code compare} and {@code spread} commands: count, then test. */
@Internal
public record CompareJob(Source source, Selection selection, GroupComparison analyser, ReportOptions options)
        implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public AnalysisReport<PublishedEstimates.Compare> run(ExecutionContext context) {

        return CountReader.read(
                source,
                selection,
                context,
                tables -> report(tables, own -> own.run(tables.analyses(), options.adjustment(), context), context),
                sample -> report(
                        sample.counts(), own -> new SurveyComparison(own).run(sample, options.adjustment()), context));
    }

    /** A control may be named by its code. */
    private AnalysisReport<PublishedEstimates.Compare> report(
            AggregationResult<StratifiedTable> aggregated,
            Function<GroupComparison, List<Analysis<GroupEffects>>> analyses,
            ExecutionContext context) {
        context.counted();
        GroupComparison own = analyser.withControl(name -> aggregated
                .codebook()
                .labelsNamed(aggregated.selection().group(), name)
                .findFirst()
                .orElse(name));
        AnalysisReport<PublishedEstimates.Compare> report =
                Reports.compare(aggregated, analyses.apply(own), own, options, context.vocabulary());
        aggregated.analyses().stream()
                .filter(StratifiedTable::overlaps)
                .findFirst()
                .map(table -> Message.of(
                        "'%s' and '%s' overlap, so each record is scored by where its interval may lie.",
                        InformativeStrata.firstOverlap(table.table().orElseThrow())
                                .toArray()))
                .ifPresent(note -> context.notes().accept(report.isSuppressed() ? note.masked() : note));
        return report;
    }
}
