package io.binrank.api;

import io.binrank.internal.report.AnalysisReport;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#describe} found. Among the tables of {@link Results}, {@code estimates} has every figure, and {@code table} is the one for publishing. */
public final class DescribeResult extends Results {
    private final List<AnalysisResult> analyses;

    DescribeResult(SparkSession spark, AnalysisReport<?> report) {
        super(spark, report);
        analyses = report.run().analyses().stream().map(AnalysisResult::new).toList();
    }

    /** The analyses, by value column and then by their {@code by} labels. A total follows its parts, and lacks the labels that it adds up. */
    public List<AnalysisResult> analyses() {
        return analyses;
    }
}
