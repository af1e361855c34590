package io.binrank.internal.job;

import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.PublishedEstimates;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.CompareAnalyser;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;

/** The {@code compare} and {@code spread} commands: count, then test. */
@Internal
public record CompareJob(Source source, Selection selection, CompareAnalyser comparison, ReportOptions terms)
        implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public AnalysisReport<PublishedEstimates.Compare> run(ExecutionContext engine) {

        AggregationResult<StratifiedTable> census = InputAggregator.read(source, selection, engine);
        return Reports.compare(
                census,
                comparison.run(census.analyses(), terms.adjustment(), engine),
                comparison,
                terms,
                engine.vocabulary());
    }
}
