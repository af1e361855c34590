package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out a report as a page: the finding, the overview of a run of several analyses, the detail, the rows and the methods. */
record AnalysisPage<D>(AnalysisReport<D> report, CommandRenderer<D> renderer, ReportOptions options) {
    HtmlPage page(String title, String version) {
        HtmlPage page = new HtmlPage(title);
        PublishedRun<D> run = report.run();
        List<PublishedAnalysis<D>> analyses = run.analyses();
        List<Block> whole = renderer.whole(Medium.PAGE);
        if (!whole.isEmpty()) {
            page.add(whole);
        } else if (analyses.size() == 1) {
            String about = report.title(analyses.get(0));
            page.subtitle(about.startsWith(title + ": ") ? about.substring(title.length() + 2) : about);
            addDetail(page, analyses.get(0));
        } else {
            boolean all = analyses.size() <= AnalysisRunner.MAX_ALL_DETAILED;
            List<PublishedAnalysis<D>> shown = (all || run.ranking().isEmpty() ? analyses : run.bySignificance())
                    .stream()
                            .limit(all ? analyses.size() : AnalysisRunner.TOP_DETAILED)
                            .toList();
            addOverview(page, new Overview<>(report));
            int done = 0;
            while (done < shown.size() && page.isBelowSizeLimit()) {
                page.heading(report.title(shown.get(done)));
                addDetail(page, shown.get(done++));
            }
            if (done < analyses.size()) {
                page.paragraph("Detail is shown for " + done
                        + " of the analyses. The files beside this report have them all.");
            }
        }
        page.heading("Rows and warnings");
        page.paragraph(report.rowsInWords());
        page.warnings(report.warnings(/* published= */ true));
        page.heading("Methods");
        page.paragraph(
                report.caller().preparation().stream()
                                .map(sentence -> sentence + " ")
                                .collect(Collectors.joining()) + renderer.methods()
                        + (whole.isEmpty() ? pValueMethods() : "") + " The analysis used binrank " + version + ".");
        return page;
    }

    private void addOverview(HtmlPage page, Overview<D> overview) {
        page.outcome(overview.summary(), "");
        page.add(renderer.across(report.run()));
        if (!report.run().ranking().isEmpty() || report.run().analyses().size() > AnalysisRunner.MAX_ALL_DETAILED) {
            page.overview(overview);
        }
        if (overview.log10Ps().length > AnalysisRunner.MAX_ALL_DETAILED) {
            page.add(List.of(Charts.qqPlot(overview.log10Ps())));
        }
    }

    private void addDetail(HtmlPage page, PublishedAnalysis<D> analysis) {
        renderer.quoted(analysis)
                .map(outcome -> renderer.finding(
                        analysis, report.testBlocks().verdict(outcome, requireNonNull(outcome.result()))))
                .or(() -> renderer.untested(analysis))
                .ifPresent(finding -> page.outcome(finding.lead(), finding.more()));
        page.add(report.blocks(analysis, Medium.PAGE));
    }

    /** How the p-values were in fact computed. */
    private String pValueMethods() {
        TestSettings settings = options.settings();
        List<String> ways = report.run().analyses().stream()
                .flatMap(analysis -> analysis.outcomes().stream())
                .flatMap(outcome -> Stream.ofNullable(outcome.result()))
                .collect(Collectors.groupingBy(
                        result -> result.significance().method(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(this::pValueMethod)
                .toList();
        return (ways.isEmpty() ? "" : " The tests' p-values came from " + String.join(", or from ", ways) + ".")
                + (settings.alternative() == Alternative.TWO_SIDED
                        ? ""
                        : " Tests with a direction were one-sided (" + Phrases.key(settings.alternative()) + ").")
                + (report.run().analyses().size() == 1 || options.adjustment() == Adjustment.NONE
                        ? ""
                        : " The tests' p-values were adjusted across the analyses by "
                                + Phrases.adjustment(options.adjustment()) + ".")
                + (settings.continuity()
                        ? " Asymptotic p-values were corrected for continuity, where a test has such a correction."
                        : "")
                + " The significance level was " + Phrases.percent(settings.alpha()) + ".";
    }

    /** The method that all these results share. */
    private String pValueMethod(List<TestResult> results) {
        LongSummaryStatistics draws =
                results.stream().mapToLong(TestResult::resamples).summaryStatistics();
        boolean rounded =
                results.stream().anyMatch(result -> result.significance().p().rounded());
        String drawn = (rounded ? " (about " : " (") + Numbers.count(draws.getMin())
                + (draws.getMin() == draws.getMax() ? "" : " to " + Numbers.count(draws.getMax())) + " draws, seed "
                + options.settings().seed() + ")";
        return switch (results.get(0).significance().method()) {
            case EXACT -> "the exact permutation distribution";
            case MONTE_CARLO -> "Monte Carlo sampling of the permutation distribution" + drawn;
            case BOOTSTRAP ->
                "a bootstrap in which each group kept its own "
                        + (report.run().selection().hasEvents() ? "numbers at risk" : "limits and bands") + drawn;
            case TAIL ->
                results.stream()
                        .map(result -> Phrases.tailMethod(
                                Phrases.tail(result).estimate().method()))
                        .distinct()
                        .collect(Collectors.joining(
                                " or ", "sampling of the permutation distribution's tail, by ", drawn));
            case ASYMPTOTIC, DESIGN, AUTO ->
                results.get(0).significance().design() == null
                        ? "the large-sample distribution"
                        : "the t distribution on the design's degrees of freedom, or for several groups the adjusted F of Korn and Graubard (1990)";
        };
    }
}
