package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.job.CountReader;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.command.PairedRenderer;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.NoDetails;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.RoundedResults;
import io.binrank.internal.table.ResponseCounts;
import java.util.List;
import java.util.Objects;

/** The {@code paired} command: are a record's responses interchangeable? */
@Internal
public record PairedCommand(Selection selection, PairedAnalyser analyser, ReportOptions options)
        implements AnalysisCommand<NoDetails> {
    @Override
    public String name() {
        return "paired";
    }

    @Override
    public Findings<NoDetails> analyse(Source source, ExecutionContext context) {
        AggregationResult<ResponseCounts> input = CountReader.readJoint(source, selection, context);
        input.rows().requireUsed();
        if (input.analyses().stream().allMatch(analysis -> analysis.total() == 0)) {
            throw InputException.of(
                    "No record has all its responses, so there is nothing to compare. Check {value}, {missing} and {where}.");
        }
        return Findings.of(
                input,
                input.analyses(),
                AnalysisRunner.run(input.analyses(), analyser, options.adjustment(), context),
                (data, analysis) -> new Findings.Candidate<>(
                        data,
                        List.of(Objects.requireNonNullElseGet(analysis.details(), data::groupSizes)),
                        analysis,
                        NoDetails.NONE));
    }

    @Override
    public NoDetails surviving(NoDetails details, RoundedResults rounded) {
        return details;
    }

    @Override
    public CommandRenderer<NoDetails> renderer(PublishedRun<NoDetails> run) {
        return new PairedRenderer(run.selection(), analyser);
    }
}
