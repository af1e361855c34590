package io.binrank.job;

import io.binrank.Internal;
import io.binrank.inference.Comparison;
import io.binrank.inference.Request;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Selection;
import io.binrank.report.CompareReport;
import io.binrank.report.Report;

/** The {@code compare} command: count, then test. */
@Internal
public record CompareJob(Source source, Selection selection, Request request) implements Job {
    @Override
    public Report run(Engine engine) {
        Comparison comparison = new Comparison(request);
        Census census = Intake.read(source, selection, engine);
        return new CompareReport(
                census, comparison.run(census.analyses(), engine), request, source.wide() ? null : selection.group());
    }
}
