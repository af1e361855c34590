package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Link;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.RegressionRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The {@code regress} command: count the records by their covariates, and fit each analysis.
 *
 * @param asked has no link unless the user named one; the input then settles the model
 */
@Internal
public record RegressCommand(Selection selection, Regression asked, ReportOptions options)
        implements AnalysisCommand<RegressionDetails> {
    /** Refuses options that do not fit together, as far as that is known without the input. */
    public RegressCommand {
        if (selection.hasEvents()) {
            linkOf(asked, selection);
        }
    }

    private static @Nullable Link linkOf(Regression asked, Selection counted) {
        if (counted.hasEvents() && (asked.link() != null || asked.thresholds().length > 0)) {
            throw InputException.of(
                    "With {event} the model is Cox's, so {link} and {threshold} do not apply. describe gives the survival at a time.");
        }
        if (!counted.hasEvents() && !asked.efron()) {
            throw InputException.of(
                    "Breslow's rule for ties applies to Cox's model. Name the column of events with {event}.");
        }
        return counted.hasEvents() ? null : Objects.requireNonNullElse(asked.link(), Link.LOGIT);
    }

    @Override
    public String name() {
        return "regress";
    }

    @Override
    public Findings<RegressionDetails> analyse(Source source, ExecutionContext context) {
        return CountReader.readPatterns(source, selection, context, input -> {
            context.counted();
            List<ModelTable> tables = input.analyses();
            checkReplicates(input);
            Regression regression = asked.with(linkOf(asked, input.selection()), references(input));
            List<Analysis<RegressionDetails>> analyses =
                    AnalysisRunner.run(tables, regression, options.adjustment(), context);
            return Findings.of(
                    input,
                    tables,
                    analyses,
                    (table, analysis) -> new Findings.Candidate<>(
                            table,
                            tablesOf(table),
                            analysis,
                            Objects.requireNonNullElse(
                                    analysis.details(), RegressionDetails.undefined(table.lacking()))));
        });
    }

    private static void checkReplicates(AggregationResult<ModelTable> input) {
        int count = input.selection().design().replicates().columns().size();
        if (count > 0) {
            double[] sums = new double[2];
            input.analyses()
                    .forEach(table -> Vectors.addTo(sums, 1, table.patterns().sum(2, (block, own) -> {
                        for (int row = 0; row < block.size(); row++) {
                            own.totals[0] += block.amount(row, PatternBlock.WEIGHT);
                            for (int r = 0; r < count; r++) {
                                own.totals[1] += block.amount(row, PatternBlock.FIRST_REPLICATE + r) / count;
                            }
                        }
                    })));
            Replicates.checkTotal(sums[1] / sums[0]);
        }
    }

    /** The references under the names and labels that the input has. It fails on one that is no level of a factor. */
    private Map<String, String> references(AggregationResult<ModelTable> input) {
        List<ModelTable.Factor> factors = input.analyses().get(0).factors();
        Map<String, String> found = new HashMap<>();
        asked.references().forEach((column, level) -> {
            ModelTable.Factor factor = factors.stream()
                    .filter(own -> own.name().equalsIgnoreCase(column))
                    .findFirst()
                    .orElseThrow(() -> InputException.of(
                            "{reference} names %s, which is no factor of the model. Name it with {factor} too.",
                            Labels.quote(column)));
            found.put(
                    factor.name(),
                    input.codebook()
                            .labelsNamed(factor.name(), level)
                            .filter(factor.levels()::contains)
                            .findFirst()
                            .orElseThrow(() -> InputException.of(
                                    "{reference} gives %s the level %s, which no usable row has. Its levels are %s.",
                                    Labels.quote(column), Labels.quote(level), Labels.quoteAll(factor.levels()))));
        });
        return found;
    }

    /** The records at each level. If some pattern has a small count, a table with such a count follows, so that the analysis is suppressed. */
    private List<StratifiedTable> tablesOf(ModelTable table) {
        long least = options.suppressBelow();
        boolean small = least > 1
                && table.total() > 0
                && table.patterns()
                                .sum(1, (block, sums) -> {
                                    for (int row = 0; row < block.size(); row++) {
                                        sums.totals[0] +=
                                                block.amount(row, PatternBlock.RECORDS) < (double) least ? 1 : 0;
                                    }
                                })[0]
                        > 0;
        table.patterns().release();
        return small
                ? List.of(
                        table.outcomes().table(), table.withLevels(table.value(), List.of("one"), new double[][] {{1}}))
                : List.of(table.outcomes().table());
    }

    @Override
    public RegressionDetails surviving(RegressionDetails all, RoundedResults rounded) {
        return new RegressionDetails(
                all.coefficients().stream()
                        .map(one -> new RegressionDetails.Coefficient(
                                rounded.of(one.test()), one.variable(), one.reference()))
                        .toList(),
                new double[0][],
                Map.of(),
                null,
                RegressionDetails.Check.NONE);
    }

    @Override
    public List<EstimateRow> survivingRows(EstimateTable estimates) {
        return estimates.rows().stream()
                .filter(row -> !Double.isNaN(row.value())
                        && (row.key().measure().equals(CoefficientTest.COEFFICIENT)
                                || Regression.EFFECTS.contains(row.key().measure())))
                .map(row -> {
                    Estimate own = row.estimate();
                    return row.reducedTo(
                            row.key().measure().unit() == Measure.Unit.RATIO
                                    ? RoundedResults.ofCoefficient(new Estimate(
                                                    Math.log(own.value()),
                                                    own.se() / own.value(),
                                                    Math.log(own.low()),
                                                    Math.log(own.high()),
                                                    own.method()))
                                            .exp()
                                    : RoundedResults.ofCoefficient(own),
                            "rounded");
                })
                .toList();
    }

    @Override
    public CommandRenderer<RegressionDetails> renderer(PublishedRun<RegressionDetails> run) {
        return new RegressionRenderer(run, asked.with(linkOf(asked, run.selection()), asked.references()));
    }
}
