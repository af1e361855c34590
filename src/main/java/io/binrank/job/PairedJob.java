package io.binrank.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Analyses;
import io.binrank.inference.paired.Pairing;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Selection;
import io.binrank.report.Report;
import io.binrank.report.Reports;
import io.binrank.report.Terms;
import java.util.List;

/** The {@code paired} command. */
@Internal
public record PairedJob(Source source, Selection selection, Pairing pairing, Terms terms) implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public Report run(Engine engine) {
        Census census = Intake.read(source, selection, engine);
        if (census.analyses().stream().allMatch(outline -> outline.total() == 0)) {
            throw new InputException(
                    "No record has all its responses, so there is nothing to compare. Check --value, --missing and --where.");
        }
        return Reports.paired(
                census, Analyses.run(census.responses(), pairing, terms.adjustment(), engine), pairing, terms);
    }
}
