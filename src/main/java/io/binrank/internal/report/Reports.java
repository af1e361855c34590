package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.saved.Manifest;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.CompareAnalyser;
import io.binrank.internal.inference.GroupEffects;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsEstimates;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.power.PowerPlan;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;

/** The report of each command. */
@Internal
public final class Reports {
    private Reports() {}

    /** The report of {@code compare}. */
    public static Report compare(
            AggregationResult<StratifiedTable> census,
            List<Analysis<GroupEffects>> analyses,
            CompareAnalyser request,
            ReportOptions terms,
            Vocabulary vocabulary) {
        return new Study<>(new CompareView(census, request), census, census.analyses(), analyses, terms, vocabulary);
    }

    /** The report of {@code paired}. */
    public static Report paired(
            AggregationResult<?> census,
            List<ResponseCounts> inputs,
            List<Analysis<StratifiedTable>> analyses,
            PairedAnalyser pairing,
            ReportOptions terms,
            Vocabulary vocabulary) {
        return new Study<>(new PairedView(census.selection(), pairing), census, inputs, analyses, terms, vocabulary);
    }

    /** The report of {@code hazards}. */
    public static Report hazards(
            AggregationResult<?> census,
            List<HazardsAnalyser.Input> inputs,
            List<Analysis<HazardsEstimates>> analyses,
            HazardsAnalyser regression,
            ReportOptions terms,
            Vocabulary vocabulary) {
        return new Study<>(
                new HazardsView(census.selection(), regression), census, inputs, analyses, terms, vocabulary);
    }

    /** The report of {@code power}. */
    public static Report power(PowerPlanner question, PowerPlan plan, Vocabulary vocabulary) {
        return new PowerReport(question, plan, vocabulary);
    }

    /** The report of {@code count}, whose files are the saved counts. */
    public static Report saved(AggregationResult<StratifiedTable> census, Manifest manifest, Vocabulary vocabulary) {
        return new SavedReport(census, manifest, vocabulary);
    }
}
