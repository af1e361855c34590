package io.binrank.internal.job.command;

import io.binrank.Internal;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Source;
import io.binrank.internal.report.CommandRenderer;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.published.Disclosure;
import io.binrank.internal.report.published.Findings;
import io.binrank.internal.report.published.PublishedRun;
import java.util.List;

/**
 * A command that analyses records. It holds its columns and options, and says how to analyse, what survives suppression and how to show it.
 *
 * @param <D> what it shows of an analysis beside its tests, its rows of estimates and its counts
 */
@Internal
public interface AnalysisCommand<D> extends Disclosure<D> {
    /** Its name on the command line and in results. */
    String name();

    /** The options that every such command has. */
    ReportOptions options();

    /** The files that its options name. */
    default List<String> files() {
        return List.of();
    }

    /** Counts its columns of a source, and analyses each table. */
    Findings<D> analyse(Source source, ExecutionContext context);

    /** What shows the results. It sees them only after suppression. */
    CommandRenderer<D> renderer(PublishedRun<D> run);

    /** The job that runs it on a source. */
    default AnalysisJob<D> job(Source source) {
        return new AnalysisJob<>(source, this);
    }
}
