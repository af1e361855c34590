package io.binrank.internal.job.command;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Job;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.Presentation;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.SuppressionPolicy;
import java.util.List;

/** Runs any command that analyses records. Raw results go no further than here: they pass through suppression. */
@Internal
public record AnalysisJob<D>(Source source, AnalysisCommand<D> command) implements Job {
    @Override
    public List<String> inputs() {
        return Lists.concat(source.files(), command.files());
    }

    @Override
    public AnalysisReport<D> run(ExecutionContext context) {
        Findings<D> findings = command.analyse(source, context);
        PublishedRun<D> run = command.options().suppression().publish(findings, command);
        findings.notes().forEach(note -> context.notes().accept(run.rows().isEmpty() ? note.masked() : note));
        boolean suppressed = run.analyses().stream().anyMatch(PublishedAnalysis::isSuppressed);
        context.warnOfRows(findings.input().warnings().stream()
                .flatMap(warning -> SuppressionPolicy.apart(warning, suppressed).stream())
                .toList());
        return new AnalysisReport<>(
                run, command.renderer(run), command.options(), context.caller(command.name()), Presentation.PLAIN);
    }
}
