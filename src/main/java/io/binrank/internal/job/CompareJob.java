package io.binrank.internal.job;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;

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

        AggregationResult<StratifiedTable> aggregated = InputAggregator.read(source, selection, context);
        return Reports.compare(
                aggregated,
                analyser.run(aggregated.analyses(), options.adjustment(), context),
                analyser,
                options,
                context.vocabulary());
    }
}
