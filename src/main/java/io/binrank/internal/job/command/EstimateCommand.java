package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.estimate.Estimation;
import io.binrank.internal.inference.estimate.Estimator;
import io.binrank.internal.inference.estimate.RecordSample;
import io.binrank.internal.inference.survey.DesignPass;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.NoDetails;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A command that runs estimators on each count table, and no test. It takes records, saved counts and survey designs.
 *
 * @param question the title of its page
 */
@Internal
public record EstimateCommand(
        String name, String question, Selection selection, List<Estimator> estimators, ReportOptions options)
        implements AnalysisCommand<NoDetails> {
    @Override
    public Findings<NoDetails> analyse(Source source, ExecutionContext context) {
        double alpha = options.settings().alpha();
        return CountReader.read(
                source,
                selection,
                context,
                tables -> findings(
                        tables,
                        tables.analyses().stream()
                                .map(table -> Analysis.<Void>untested(
                                        table.total() > 0 ? null : Message.of("There are no records."),
                                        Estimation.ofRecords(estimators, new RecordSample(table, alpha), List.of()),
                                        List.of()))
                                .toList()),
                sample -> findings(sample.counts(), DesignPass.estimate(sample, estimators, alpha)));
    }

    private static Findings<NoDetails> findings(
            AggregationResult<StratifiedTable> input, List<Analysis<Void>> results) {
        input.rows().requireUsed();
        if (input.analyses().stream().allMatch(table -> table.total() == 0)) {
            throw InputException.of(
                    "No record has a value, so there is nothing to estimate. Check {value}, {missing} and {where}.");
        }
        return Findings.of(
                input,
                input.analyses(),
                results,
                (table, found) -> new Findings.Candidate<>(table, List.of(table), found, NoDetails.NONE));
    }

    @Override
    public NoDetails surviving(NoDetails details, RoundedResults rounded) {
        return details;
    }

    @Override
    public CommandRenderer<NoDetails> renderer(PublishedRun<NoDetails> run) {
        boolean weighted = run.selection().design().isDeclared();
        String methods = estimators.stream().map(one -> one.methods(weighted)).collect(Collectors.joining(" "));
        return new CommandRenderer.Plain<>(
                question, methods.strip(), options.settings().alpha(), weighted);
    }
}
