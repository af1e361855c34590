package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lays out a study as a page: the finding, the overview of a run of several analyses, the detail, the rows and the methods. */
record StudyPage<I, E>(Study<I, E> study) {
    Page page(String version) {
        Page page = new Page(study.view().question());
        List<Study.Part<I, E>> parts = study.parts();
        if (parts.size() == 1) {
            detail(page, parts.get(0), false);
        } else {
            Overview<I, E> overview = new Overview<>(study);
            page.finding(overview.summary(), "");
            page.overview(overview);
            if (overview.log10Ps().length > 0) {
                page.add(List.of(Charts.quantilePlot(overview.log10Ps())));
            }
            List<Study.Part<I, E>> shown = parts.size() <= AnalysisRunner.FEW
                    ? parts
                    : study.strongest().stream().limit(AnalysisRunner.LEADING).toList();
            int done = 0;
            while (done < shown.size() && page.hasRoom()) {
                detail(page, shown.get(done++), true);
            }
            if (done < parts.size()) {
                page.add(List.of(new Block.Paragraph("Detail is shown for " + done
                        + " of the analyses. The files beside this report have them all.")));
            }
        }
        List<Block> notes = new ArrayList<>(List.of(new Block.Paragraph(study.rowsInWords())));
        study.warnings().forEach(warning -> notes.add(new Block.Statement("Warning", List.of(warning))));
        page.heading("Rows and warnings");
        page.add(notes);
        page.heading("Methods");
        page.add(List.of(new Block.Paragraph(
                study.view().methods() + pValues() + " The analysis used binrank " + version + ".")));
        return page;
    }

    private void detail(Page page, Study.Part<I, E> part, boolean oneOfSeveral) {
        Room room = part.room(Room.Medium.PAGE);
        Analysis<E> analysis = part.analysis();
        if (oneOfSeveral) {
            page.heading(study.title(part));
        } else {
            page.subtitle(study.title(part));
        }
        Optional<TestOutcome> headline = analysis.primaryTest();
        if (headline.isPresent()) {
            TestOutcome finding = headline.get();
            TestResult result = requireNonNull(finding.result());
            E estimates = analysis.estimates();
            page.finding(
                    Words.verdict(
                            finding,
                            result,
                            study.terms().settings().alpha(),
                            found -> study.view().claim(finding, found),
                            room.vocabulary()),
                    (part.withheld() || estimates == null
                                    ? ""
                                    : study.view().effect(part.input(), analysis, estimates, room) + " ")
                            + "Test " + room.label(finding.title()) + ": " + Words.outcome(finding, result) + ".");
        }
        page.add(study.blocks(part, room));
    }

    /** How the p-values were in fact computed. */
    private String pValues() {
        TestSettings settings = study.terms().settings();
        List<TestResult> results = study.parts().stream()
                .flatMap(part -> part.analysis().tests().stream())
                .map(TestOutcome::result)
                .filter(Objects::nonNull)
                .toList();
        List<String> ways = new ArrayList<>();
        for (PValue.Method method :
                results.stream().map(TestResult::method).distinct().sorted().toList()) {
            long[] draws = results.stream()
                    .filter(result -> result.method() == method)
                    .mapToLong(TestResult::resamples)
                    .sorted()
                    .toArray();
            String drawn = " (" + Numbers.count(draws[0])
                    + (draws[0] == draws[draws.length - 1] ? "" : " to " + Numbers.count(draws[draws.length - 1]))
                    + " draws, seed " + settings.seed() + ")";
            ways.add(
                    switch (method) {
                        case EXACT -> "the exact permutation distribution";
                        case MONTE_CARLO -> "Monte Carlo sampling of the permutation distribution" + drawn;
                        case TAIL ->
                            "sampling of the permutation distribution's tail, by "
                                    + results.stream()
                                            .filter(result -> result.method() == method)
                                            .map(result -> Words.tailMethod(Words.tail(result.significance())
                                                    .estimate()
                                                    .method()))
                                            .distinct()
                                            .collect(Collectors.joining(" or "))
                                    + drawn;
                        case ASYMPTOTIC, AUTO -> "the large-sample distribution";
                    });
        }
        return (ways.isEmpty() ? "" : " The tests' p-values came from " + String.join(", or from ", ways) + ".")
                + (settings.alternative() == Alternative.TWO_SIDED
                        ? ""
                        : " Tests with a direction were one-sided (" + Words.key(settings.alternative()) + ").")
                + (study.parts().size() == 1 || study.terms().adjustment() == Adjustment.NONE
                        ? ""
                        : " The tests' p-values were adjusted across the analyses by "
                                + Words.adjustment(study.terms().adjustment()) + ".")
                + " The significance level was " + Words.percent(settings.alpha()) + ".";
    }
}
