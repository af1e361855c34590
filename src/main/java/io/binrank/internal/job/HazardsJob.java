package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.hazards.Contrast;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.Reports;
import io.binrank.internal.table.ResponseCounts;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code hazards} command.
 *
 * @param contrast the path of a file of contrasts, if there is one
 * @param regression makes the analyser, once the contrast is read
 */
@Internal
public record HazardsJob(
        Source source,
        Selection selection,
        boolean interactions,
        @Nullable String contrast,
        Function<@Nullable Contrast, HazardsAnalyser> regression,
        ReportOptions terms)
        implements Job {
    @Override
    public List<String> inputs() {
        return Stream.concat(source.files().stream(), Stream.ofNullable(contrast))
                .toList();
    }

    @Override
    public Report run(ExecutionContext engine) {
        HazardsAnalyser analyser = regression.apply(contrast == null ? null : ContrastFile.read(contrast, engine));
        AggregationResult<ResponseCounts> census = InputAggregator.readJoint(source, selection, engine);
        if (census.analyses().stream().noneMatch(outline -> outline.groups().size() > 1)) {
            throw InputException.of(
                    "No analysis has two groups with complete records, so there is nothing to estimate. Check {design}, {factor}, {group}, {by} and {where}.");
        }
        List<HazardsAnalyser.Input> inputs = census.analyses().stream()
                .map(new DesignMatrixBuilder(census.selection(), interactions)::of)
                .toList();
        return Reports.hazards(
                census,
                inputs,
                AnalysisRunner.run(inputs, analyser, terms.adjustment(), engine),
                analyser,
                terms,
                engine.vocabulary());
    }
}
