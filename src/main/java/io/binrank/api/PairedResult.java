package io.binrank.api;

import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.NoDetails;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#paired} found: typed analyses, beside the tables, text and JSON of {@link Results}. */
public final class PairedResult extends Results {
    private final List<AnalysisResult> analyses;

    PairedResult(SparkSession spark, AnalysisReport<NoDetails> report) {
        super(spark, report);
        analyses = report.run().analyses().stream().map(AnalysisResult::new).toList();
    }

    /** The analyses, sorted by their {@code by} labels. */
    public List<AnalysisResult> analyses() {
        return analyses;
    }
}
