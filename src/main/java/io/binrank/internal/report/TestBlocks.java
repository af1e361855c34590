package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.pvalue.ObservedStatistic.Caveat;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.SuppressionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The tests of an analysis as people read them, with their verdicts at level alpha. */
@Internal
public record TestBlocks(CommandRenderer<?> renderer, double alpha, Vocabulary vocabulary) {
    /** A statement for each test of the whole analysis, a table of those of single groups or terms, and on a page the null distributions. */
    Block section(PublishedAnalysis<?> analysis, Medium medium) {
        List<Block> blocks = new ArrayList<>();
        if (analysis.tests().isEmpty()) {
            blocks.add(new Block.Paragraph("Undefined. " + Phrases.reason(analysis.reason(), vocabulary)));
        }
        Map<Boolean, List<TestOutcome>> byScope = analysis.tests().stream()
                .collect(Collectors.partitioningBy(test -> test.scope().isLabelled()));
        List<TestOutcome> ofWhole = requireNonNull(byScope.get(false));
        List<TestOutcome> ofParts = requireNonNull(byScope.get(true));
        if (!ofWhole.isEmpty() && !ofParts.isEmpty()) {
            blocks.addAll(table(ofParts, medium));
        }
        for (TestOutcome outcome : Lists.concat(ofWhole.isEmpty() ? ofParts : ofWhole, analysis.thresholdTests())) {
            TestResult result = outcome.result();
            String title = medium.label(outcome.title());
            if (result == null) {
                blocks.add(new Block.Statement(
                        title
                                + (SuppressionPolicy.TEST_WITHHELD.equals(outcome.reason())
                                        ? ": withheld. "
                                        : ": undefined. ")
                                + Phrases.reason(outcome.reason(), vocabulary),
                        List.of()));
                continue;
            }
            List<String> lines = List.of(Phrases.pMethod(result), verdict(outcome, result));
            blocks.add(new Block.Statement(title + ": " + Phrases.statisticAndP(outcome, result), lines));
            if (medium == Medium.PAGE) {
                result.nullDistribution().ifPresent(bins -> blocks.add(Charts.nullDistribution(title, result, bins)));
            }
        }
        return new Block.Section("Tests", blocks);
    }

    private static List<Block> table(List<TestOutcome> outcomes, Medium medium) {
        Block.Table table = new Block.Table().left("test", "statistic", "p", "method");
        for (TestOutcome outcome : outcomes.subList(0, Math.min(outcomes.size(), medium.maxRows()))) {
            TestResult result = outcome.result();
            String title = medium.label(outcome.title());
            if (result == null) {
                table.row(title, "undefined", "-", "-");
            } else {
                String p = Phrases.pCell(
                        result.significance().p(), result.significance().isUpperBound());
                table.row(title, Phrases.statistic(outcome.test(), result), p, Phrases.method(result.significance()));
            }
        }
        return table.outOf(outcomes.size(), "more tests");
    }

    /** Whether a result is significant, in a sentence. It does not take sides where the sampling error leaves it open. */
    String verdict(TestOutcome outcome, TestResult result) {
        if (outcome.has(Caveat.EVENTS_LEFT_OUT)) {
            return "No verdict is given: over a tenth of the events come after follow-up is cut, and are left out.";
        }
        String level = " at the " + Phrases.percent(alpha) + " level"
                + (outcome.adjustedP() == null ? "" : ", allowing for the other analyses");
        if (outcome.has(Caveat.UNDECIDED)) {
            boolean near = Math.abs(outcome.decisionP().log() - Math.log(alpha)) < Math.log(2)
                    && !result.significance().isUpperBound();
            String template = "The p-value is too %s to call%s. More {resamples} may tell.";
            return Message.of(template, near ? "close" : "uncertain", level).in(vocabulary);
        }
        boolean significant = outcome.decisionP().value() <= alpha;
        boolean cannotReject = !significant
                && result.significance().method() == PValue.Method.EXACT
                && !result.significance().p().rounded()
                && result.criticalValue().isEmpty();
        return renderer.conclusion(outcome, significant) + level + "."
                + (cannotReject ? " With data this few, no outcome could show it." : "");
    }

    /** Whether the verdict on a test is that it is significant. */
    public static boolean isSignificant(TestOutcome outcome, double alpha) {
        return outcome.result() != null && outcome.decisionP().value() <= alpha && !outcome.has(Caveat.UNDECIDED);
    }
}
