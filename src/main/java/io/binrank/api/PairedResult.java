package io.binrank.api;

import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.PublishedEstimates;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#paired} found: typed analyses, beside the tables, text and JSON of {@link Results}. */
public final class PairedResult extends Results {
    private final List<AnalysisResult> analyses;

    PairedResult(SparkSession spark, AnalysisReport<PublishedEstimates.Paired> report, List<String> notes) {
        super(spark, report, notes);
        analyses =
                report.published().analyses().stream().map(AnalysisResult::new).toList();
    }

    /** The analyses, sorted by their {@code by} labels. */
    public List<AnalysisResult> analyses() {
        return analyses;
    }
}
