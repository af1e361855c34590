package io.binrank.internal.report.compare;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.report.Finding;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TestBlocks;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.Optional;
import java.util.regex.Matcher;

/** The first words of a page on one comparison. */
record CompareFinding(CompareRenderer renderer, PublishedAnalysis<ComparisonDetails> analysis) {
    /** Which groups stand out, if each was set against the rest. */
    Optional<Finding> againstRest() {
        GroupComparison analyser = renderer.analyser();
        return Optional.ofNullable(analyser.rest())
                .filter(unused -> analysis.details().againstRest())
                .map(adjustment -> new RestBlocks(analysis, analyser.settings().alpha())
                        .finding(analyser.scoringTest().hypothesis() == Hypothesis.LOCATION, adjustment));
    }

    /**
     * The finding that quotes a test with its verdict. The description of the groups comes first if shares were asked for, or a test of location shows a difference.
     * Otherwise it may describe noise, so the verdict comes first.
     */
    Finding quoting(TestOutcome outcome, String verdict) {
        TestResult result = requireNonNull(outcome.result());
        double alpha = renderer.analyser().settings().alpha();
        String tested = verdict.replaceFirst(
                "\\.( |$)",
                Matcher.quoteReplacement(
                                " (" + (outcome.isAtThreshold() ? "" : Medium.PAGE.label(outcome.title()) + " test, ")
                                        + Phrases.pValues(outcome, result) + ").")
                        + "$1");
        Optional<Finding> unusual = againstRest();
        if (unusual.isPresent() || analysis.isSuppressed()) {
            return unusual.map(own -> new Finding(own.lead(), own.more() + " " + tested))
                    .orElse(new Finding(tested, ""));
        }
        if (result.observed().details() instanceof SpreadTest.Details) {
            return new Finding(
                    tested,
                    renderer.effect(analysis, analysis.counts().orElseThrow().table()));
        }
        Finding sample =
                new Headline(analysis, alpha).describe(renderer.featured().apply(analysis));
        boolean shares = !Thresholds.leadingShares(analysis.estimates()).isEmpty();
        boolean leads = shares
                || (analysis.details().hasDirection()
                        && outcome.test().hypothesis() == Hypothesis.LOCATION
                        && TestBlocks.isSignificant(outcome, alpha));
        return leads
                ? new Finding(
                        sample.lead(),
                        (sample.more()
                                        + (shares && !outcome.isAtThreshold()
                                                ? " The test compares all levels, and not these shares. "
                                                : " ")
                                        + tested)
                                .strip())
                : new Finding(tested, (sample.lead() + " " + sample.more()).strip());
    }
}
