package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.inference.hazards.HazardsResults;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.HazardsDetails;
import io.binrank.internal.report.command.HazardsRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.ResponseCounts;
import java.util.List;
import java.util.stream.Stream;

/** The {@code hazards} command: count the responses together, make each analysis's design, and fit it. */
@Internal
public record HazardsCommand(Selection selection, boolean interactions, HazardsAnalyser analyser, ReportOptions options)
        implements AnalysisCommand<HazardsDetails> {
    private static final Measure HAZARD_RATIO = new Measure("hazard_ratio", "hazard ratio", Measure.Unit.RATIO);

    @Override
    public String name() {
        return "hazards";
    }

    @Override
    public Findings<HazardsDetails> analyse(Source source, ExecutionContext context) {
        AggregationResult<ResponseCounts> input = CountReader.readJoint(source, selection, context);
        input.rows().requireUsed();
        if (input.analyses().stream().noneMatch(analysis -> analysis.groups().size() > 1)) {
            throw InputException.of(
                    "No analysis has two groups with complete records, so there is nothing to estimate. Check {design}, {factor}, {group}, {by} and {where}.");
        }
        List<ModelData> models = input.analyses().stream()
                .map(new DesignMatrixBuilder(input.selection(), interactions)::of)
                .toList();
        return Findings.of(
                input, models, AnalysisRunner.run(models, analyser, options.adjustment(), context), this::candidate);
    }

    private Findings.Candidate<HazardsDetails> candidate(ModelData model, Analysis<HazardsResults> analysis) {
        HazardsResults fit = analysis.details();
        if (fit == null) {
            HazardsDetails none = new HazardsDetails(model.design(), List.of(), new double[0][], null, List.of());
            return new Findings.Candidate<>(model.data(), List.of(model.data().groupSizes()), analysis, none);
        }
        List<CoefficientTest> tests = CoefficientTest.of(
                fit.coefficients(), model.data().names(), fit.design().terms());
        return new Findings.Candidate<>(
                model.data(),
                fit.responses().stream().flatMap(one -> one.tables().stream()).toList(),
                analysis.with(new EstimateTable(
                        withRatios(CoefficientTest.rows(
                                fit.coefficients(), tests, options.settings().alpha())),
                        List.of())),
                new HazardsDetails(fit.design(), tests, fit.coefficients().covariance(), fit.power(), fit.responses()));
    }

    private static List<EstimateRow> withRatios(List<EstimateRow> coefficients) {
        return Stream.concat(
                        coefficients.stream(),
                        coefficients.stream()
                                .map(row -> HAZARD_RATIO.row(
                                        row.key().group(),
                                        Double.NaN,
                                        row.estimate().exp())))
                .toList();
    }

    /** The noncentrality for a study of a given size, with the standard errors, would give this study's size. */
    @Override
    public HazardsDetails surviving(HazardsDetails all, RoundedResults rounded) {
        return new HazardsDetails(
                all.design(),
                all.tests().stream().map(rounded::of).toList(),
                new double[0][],
                analyser.plannedRecords() != 0 || all.power() == null ? null : rounded.of(all.power()),
                List.of());
    }

    @Override
    public List<EstimateRow> survivingRows(EstimateTable estimates) {
        return withRatios(estimates.of(CoefficientTest.COEFFICIENT).stream()
                .map(row -> row.reducedTo(RoundedResults.ofCoefficient(row.estimate()), "rounded"))
                .toList());
    }

    @Override
    public CommandRenderer<HazardsDetails> renderer(PublishedRun<HazardsDetails> run) {
        return new HazardsRenderer(run.selection(), analyser);
    }
}
