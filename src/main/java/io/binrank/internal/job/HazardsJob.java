package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.ResponseCounts;
import java.util.List;

/** The {@code hazards} command: count the responses together, make each analysis's design, and fit it. */
@Internal
public record HazardsJob(
        Source source, Selection selection, boolean interactions, HazardsAnalyser analyser, ReportOptions options)
        implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public AnalysisReport<PublishedEstimates.Hazards> run(ExecutionContext context) {
        AggregationResult<ResponseCounts> aggregated = CountReader.readJoint(source, selection, context);
        if (aggregated.analyses().stream()
                .noneMatch(analysis -> analysis.groups().size() > 1)) {
            throw InputException.of(
                    "No analysis has two groups with complete records, so there is nothing to estimate. Check {design}, {factor}, {group}, {by} and {where}.");
        }
        List<ModelData> inputs = aggregated.analyses().stream()
                .map(new DesignMatrixBuilder(aggregated.selection(), interactions)::of)
                .toList();
        return Reports.hazards(
                aggregated,
                inputs,
                AnalysisRunner.run(inputs, analyser, options.adjustment(), context),
                analyser,
                options,
                context.vocabulary());
    }
}
