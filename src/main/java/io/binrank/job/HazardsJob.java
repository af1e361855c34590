package io.binrank.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Analyses;
import io.binrank.inference.hazards.Contrast;
import io.binrank.inference.hazards.Regression;
import io.binrank.input.tally.Census;
import io.binrank.input.tally.Selection;
import io.binrank.report.Report;
import io.binrank.report.Reports;
import io.binrank.report.Terms;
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
        Function<@Nullable Contrast, Regression> regression,
        Terms terms)
        implements Job {
    @Override
    public List<String> inputs() {
        return Stream.concat(source.files().stream(), Stream.ofNullable(contrast))
                .toList();
    }

    @Override
    public Report run(Engine engine) {
        Regression analyser = regression.apply(contrast == null ? null : ContrastFile.read(contrast, engine));
        Census census = Intake.read(source, selection, engine);
        if (census.analyses().stream().noneMatch(outline -> outline.groups().size() > 1)) {
            throw new InputException(
                    "No analysis has two groups with complete records, so there is nothing to estimate. Check --design, --factor, --group, --by and --where.");
        }
        List<Regression.Input> inputs = census.responses().stream()
                .map(new Designs(census.selection(), interactions)::of)
                .toList();
        return Reports.hazards(
                census, inputs, Analyses.run(inputs, analyser, terms.adjustment(), engine), analyser, terms);
    }
}
