package io.binrank.internal.report.compare;

import io.binrank.inference.Adjustment;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.pairwise.PairwiseComparisons;
import io.binrank.internal.inference.procedure.CovarianceChoice;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.score.Scores;
import io.binrank.score.Ties;
import java.util.Set;
import java.util.stream.Collectors;

/** The sentences that say what a comparison computed, as a paper would. */
record CompareMethods(PublishedRun<ComparisonDetails> run, GroupComparison analyser) {

    private Set<CovarianceChoice> choices() {
        return run.analyses().stream()
                .map(analysis -> analysis.details().choice())
                .collect(Collectors.toSet());
    }

    String paragraph() {
        Selection selection = run.selection();
        boolean survey = selection.design().isDeclared();
        String tests = analyser.procedures().stream()
                .map(test -> survey && test instanceof LinearRankTest
                        ? "the linear rank test with " + test.key() + " scores"
                        : test.citation())
                .collect(Collectors.joining(", and by "));
        String strata = (survey ? " Scores and comparisons" : " Scores and resampling") + " stayed within strata of "
                + String.join(" and ", selection.strata()) + ".";
        return "The groups were compared by " + tests + "."
                + (survey
                        ? new SurveyBlocks(
                                        selection.design(), analyser.settings().alpha())
                                .methods(run)
                        : "")
                + ties() + IntervalBlocks.methods(choices())
                + (selection.strata().isEmpty()
                        ? ""
                        : strata
                                + " Mean percentiles were adjusted for them by a regression of the ranks on groups and strata.")
                + (analyser.pairs() == null ? "" : pairs(analyser.pairs(), survey))
                + (analyser.thresholds().length == 0
                        ? ""
                        : " The shares at each threshold were tested on the table collapsed to two levels there.")
                + (analyser.rest() == null
                        ? ""
                        : " Each group was tested against all others together, "
                                + (analyser.rest() == Adjustment.NONE
                                        ? "without adjustment"
                                        : "adjusted by " + Phrases.adjustment(analyser.rest()))
                                + ", and drawn in a funnel plot (Spiegelhalter 2005).")
                + estimates(survey);
    }

    private String ties() {
        return analyser.procedures().stream()
                .flatMap(test -> test.levelScores().stream())
                .map(Scores::ties)
                .filter(ties -> ties != Ties.INTEGRAL)
                .findFirst()
                .map(ties -> ties == Ties.AVERAGE
                        ? " Tied values had the average of their ranks' scores."
                        : " Tied values had the score of their midrank.")
                .orElse("");
    }

    private String estimates(boolean survey) {
        boolean numbers = run.analyses().stream().anyMatch(analysis -> Quartiles.anyIn(analysis.estimates()));
        return (numbers
                        ? " Quartiles are by definition 2 of Hyndman and Fan (1996). A shift, or typical difference, is that of Hodges and Lehmann (1963), with "
                                + (survey
                                        ? "an interval after Woodruff (1952)."
                                        : "the interval that inverts Wilcoxon's test.")
                        : "")
                + analyser.estimators().stream()
                        .map(one -> one.methods(survey))
                        .filter(text -> !text.isEmpty())
                        .map(" "::concat)
                        .collect(Collectors.joining());
    }

    private String pairs(PairwiseComparisons pairs, boolean survey) {
        Set<CovarianceChoice> choices = choices();
        Adjustment adjustment = pairs.adjustment();
        String test = switch (pairs.test()) {
            case DUNN ->
                (survey ? "design-based" : "Dunn's (1964)") + " contrasts of the "
                        + analyser.scoringTest().key() + " scores";
            case WILCOXON -> "Wilcoxon's test of each pair alone";
            case BRUNNER_MUNZEL -> "the test of Brunner and Munzel (2000)";
        };
        return " Pairs of groups were compared by " + test + ", "
                + (adjustment == Adjustment.NONE
                        ? "without adjustment"
                        : "adjusted by " + Phrases.adjustment(adjustment))
                + ". The table of pairs names the method of each p-value."
                + (choices.stream().anyMatch(CovarianceChoice::refitsPairs)
                        ? " Where intervals overlapped, or the expected covariance was asked for, each pair was fitted and scored on its own two groups."
                        : "")
                + (survey || (!choices.isEmpty() && choices.stream().allMatch(CovarianceChoice::overlaps))
                        ? ""
                        : " Each probability of superiority has the interval of Brunner and Munzel (2000), with pseudo-records as in Agresti and Caffo (2000).");
    }
}
