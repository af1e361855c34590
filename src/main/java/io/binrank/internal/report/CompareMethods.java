package io.binrank.internal.report;

import io.binrank.inference.Adjustment;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.CovarianceChoice;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.LinearRankTest;
import java.util.Set;
import java.util.stream.Collectors;

/** The sentences that say what a comparison computed, as a paper would. The choices are those that its analyses made. */
record CompareMethods(Selection selection, GroupComparison analyser, Set<CovarianceChoice> choices) {

    String paragraph() {
        boolean survey = selection.design().isDeclared();
        String tests = analyser.procedures().stream()
                .map(test -> survey && test instanceof LinearRankTest
                        ? "the linear rank test with " + test.key() + " scores"
                        : test.citation())
                .collect(Collectors.joining(", and by "));
        String strata = (survey ? " Scores and comparisons" : " Scores and permutations") + " stayed within strata of "
                + String.join(" and ", selection.strata()) + ".";
        return "The groups were compared by " + tests + "."
                + (survey
                        ? new SurveyBlocks(
                                        selection.design(), analyser.settings().alpha())
                                .methods()
                        : "")
                + IntervalBlocks.methods(choices)
                + (selection.strata().isEmpty() ? "" : strata)
                + (analyser.pairs() == null ? "" : pairs(analyser.pairs().adjustment(), survey));
    }

    private String pairs(Adjustment adjustment, boolean survey) {
        return " Pairs of groups were compared by " + (survey ? "design-based" : "Dunn's (1964)") + " contrasts of the "
                + analyser.scoringTest().key() + " scores, "
                + (adjustment == Adjustment.NONE
                        ? "without adjustment"
                        : "adjusted by " + Phrases.adjustment(adjustment))
                + ". The table of pairs names the method of each p-value."
                + (choices.stream().anyMatch(CovarianceChoice::refitsPairs)
                        ? " Where intervals overlapped, each pair was fitted and scored on its own two groups."
                        : "")
                + (survey || (!choices.isEmpty() && choices.stream().allMatch(CovarianceChoice::overlaps))
                        ? ""
                        : " Each probability of superiority has the interval of Brunner and Munzel (2000), with pseudo-records as in Agresti and Caffo (2000).");
    }
}
