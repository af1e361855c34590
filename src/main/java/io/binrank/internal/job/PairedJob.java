package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.ResponseCounts;
import java.util.List;

/** The {@code paired} command. */
@Internal
public record PairedJob(Source source, Selection selection, PairedAnalyser analyser, ReportOptions options)
        implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public AnalysisReport<PublishedEstimates.Paired> run(ExecutionContext context) {
        AggregationResult<ResponseCounts> aggregated = CountReader.readJoint(source, selection, context);
        if (aggregated.analyses().stream().allMatch(analysis -> analysis.total() == 0)) {
            throw InputException.of(
                    "No record has all its responses, so there is nothing to compare. Check {value}, {missing} and {where}.");
        }
        return Reports.paired(
                aggregated,
                AnalysisRunner.run(aggregated.analyses(), analyser, options.adjustment(), context),
                analyser,
                options,
                context.vocabulary());
    }
}
