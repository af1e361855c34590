package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.saved.Manifest;
import io.binrank.internal.aggregate.survey.ClusterListing;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.power.PowerPlan;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.report.published.PublishedEstimates.Compare;
import io.binrank.internal.report.published.PublishedEstimates.Hazards;
import io.binrank.internal.report.published.PublishedEstimates.Paired;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The report of each command. Raw results go no further than here: they pass through suppression. */
@Internal
public final class Reports {
    private Reports() {}

    /** The report of {@code compare} and {@code spread}. */
    public static AnalysisReport<Compare> compare(
            AggregationResult<StratifiedTable> aggregated,
            List<Analysis<GroupEffects>> analyses,
            GroupComparison analyser,
            ReportOptions options,
            Vocabulary vocabulary) {
        PublishedRun<Compare> run = options.suppression().redactCompare(aggregated, analyses);
        return new AnalysisReport<>(run, new CompareRenderer(run, analyser), options, vocabulary);
    }

    /** The report of {@code paired}. */
    public static AnalysisReport<Paired> paired(
            AggregationResult<ResponseCounts> aggregated,
            List<Analysis<StratifiedTable>> analyses,
            PairedAnalyser analyser,
            ReportOptions options,
            Vocabulary vocabulary) {
        PublishedRun<Paired> run = options.suppression().redactPaired(aggregated, analyses);
        return new AnalysisReport<>(run, new PairedRenderer(aggregated.selection(), analyser), options, vocabulary);
    }

    /** The report of {@code hazards}. */
    public static AnalysisReport<Hazards> hazards(
            AggregationResult<?> aggregated,
            List<ModelData> inputs,
            List<Analysis<HazardsResults>> analyses,
            HazardsAnalyser analyser,
            ReportOptions options,
            Vocabulary vocabulary) {
        PublishedRun<Hazards> run = options.suppression().redactHazards(aggregated, inputs, analyses, analyser);
        return new AnalysisReport<>(run, new HazardsRenderer(aggregated.selection(), analyser), options, vocabulary);
    }

    /** The report of {@code power}. */
    public static Report power(PowerPlanner planner, PowerPlan plan, Vocabulary vocabulary) {
        return new PowerReport(planner, plan, vocabulary);
    }

    /** The report of {@code count}, whose files are the saved counts. These are never suppressed. */
    public static Report saved(
            AggregationResult<StratifiedTable> aggregated,
            Manifest manifest,
            @Nullable ClusterListing clusters,
            Vocabulary vocabulary) {
        return new SavedCountsReport(aggregated, manifest, clusters, vocabulary);
    }
}
