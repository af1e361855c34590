package io.binrank.internal.report.compare;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.PairTest;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.published.PublishedAnalysis;

/** The sentences that say what a comparison's test concludes, and what its pairs compare. */
final class CompareWording {
    private CompareWording() {}

    /** The start of the verdict on a test, by its hypothesis and its alternative. */
    static String conclusion(TestOutcome outcome, boolean significant) {
        TestResult result = requireNonNull(outcome.result());
        Alternative side = result.observed().side();
        Hypothesis hypothesis = outcome.test().hypothesis();
        if (outcome.isAtThreshold()) {
            return ofShares(outcome, result, significant);
        }
        if (hypothesis == Hypothesis.TREND || hypothesis == Hypothesis.TREND_IN_GROUP_SCORES) {
            boolean up = side == Alternative.TWO_SIDED ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
            String along =
                    hypothesis == Hypothesis.TREND_IN_GROUP_SCORES ? " as the group scores rise" : " along the groups";
            return significant
                    ? outcome.test().subject() + " tend to " + (up ? "rise" : "fall") + along
                    : "No " + (side == Alternative.TWO_SIDED ? "trend" : up ? "rise" : "fall") + " is shown";
        }
        boolean spread = hypothesis == Hypothesis.SCALE;
        boolean shift = significant && result.observed().mayBeShift();
        if (side == Alternative.TWO_SIDED) {
            return (significant ? "The groups differ" : "No difference is shown")
                    + (spread ? " in spread" : "")
                    + (shift ? " or in location" : "");
        }
        boolean greater = side == Alternative.GREATER;
        if (significant && outcome.has(ObservedStatistic.Caveat.DIRECTION_IN_DOUBT)) {
            return "The groups differ, perhaps in spread alone: the first is not shown to be "
                    + (greater ? "higher" : "lower");
        }
        if (hypothesis == Hypothesis.MEAN_SCORE) {
            return "The first group's scores are " + (significant ? "" : "not shown to be ")
                    + (greater ? "higher" : "lower");
        }
        return "The first group is " + (significant ? "" : "not shown to be ")
                + (spread ? (greater ? "more" : "less") + " spread out" : greater ? "higher" : "lower")
                + (shift ? ", or shifted," : "");
    }

    private static String ofShares(TestOutcome outcome, TestResult result, boolean significant) {
        String share = "share at or above " + outcome.scope().label();
        Alternative side = result.observed().side();
        Hypothesis hypothesis = outcome.test().hypothesis();
        boolean up = side == Alternative.TWO_SIDED ? result.z().orElse(0) > 0 : side == Alternative.GREATER;
        if (hypothesis == Hypothesis.TREND || hypothesis == Hypothesis.TREND_IN_GROUP_SCORES) {
            return significant
                    ? "The " + share + (up ? " rises" : " falls")
                            + (hypothesis == Hypothesis.TREND ? " along the groups" : " as the group scores rise")
                    : "No " + (side == Alternative.TWO_SIDED ? "trend" : up ? "rise" : "fall") + " in the " + share
                            + " is shown";
        }
        if (side == Alternative.TWO_SIDED) {
            return significant ? "The groups differ in their " + share : "No difference in the " + share + " is shown";
        }
        return "The first group's " + share + " is " + (significant ? "" : "not shown to be ")
                + (up ? "higher" : "lower");
    }

    /** The notes below the table of pairs, for a z that compares something other than the superiority does. */
    static String pairNotes(
            PublishedAnalysis<ComparisonDetails> analysis, GroupComparison analyser, boolean surveyDesign) {
        LinearRankTest leading = analyser.scoringTest();
        Alternative side = requireNonNull(analyser.pairs()).side(analyser.settings(), analysis.groups());
        String scores = " z and p compare the " + leading.key() + " scores, and not which group is higher.";
        String oneSided = " The p-values are one-sided ("
                + Phrases.key(analyser.settings().alternative()) + ").";
        String within = surveyDesign
                ? " z is adjusted for the strata, and superiority is of those that hold both groups."
                : " Each pair is compared within the strata that hold both groups.";
        CovarianceChoice choice = analysis.details().choice();
        return (choice.overlaps() ? " It is not given, since intervals that overlap do not determine it." : "")
                + (choice.refitsPairs() ? " Each pair is fitted and scored on its own two groups." : "")
                + (analyser.pairs().test() != PairTest.DUNN
                        ? " z and p are those of "
                                + (analyser.pairs().test() == PairTest.WILCOXON
                                        ? "Wilcoxon's test"
                                        : "the Brunner-Munzel test")
                                + " of each pair alone."
                        : leading.hypothesis() != Hypothesis.LOCATION
                                ? scores
                                : analyser.procedures().stream().anyMatch(Procedure::isLinear)
                                        ? ""
                                        : " z and p compare Wilcoxon scores, whatever the test.")
                + (side == Alternative.TWO_SIDED ? "" : oneSided)
                + (analysis.details().stratified() ? within : "");
    }
}
