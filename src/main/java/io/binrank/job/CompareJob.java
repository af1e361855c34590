package io.binrank.job;

import io.binrank.Internal;
import io.binrank.inference.Comparison;
import io.binrank.inference.Request;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Selection;
import io.binrank.report.Report;
import io.binrank.report.Reports;
import io.binrank.report.Terms;
import java.util.List;

/** The {@code compare} and {@code spread} commands: count, then test. */
@Internal
public record CompareJob(Source source, Selection selection, Request request, Terms terms) implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public Report run(Engine engine) {
        Comparison comparison = new Comparison(request);
        Census census = Intake.read(source, selection, engine);
        return Reports.compare(census, comparison.run(census.analyses(), terms.adjustment(), engine), request, terms);
    }
}
