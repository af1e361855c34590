package io.binrank.internal.report.table;

import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.inference.regress.Regression;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A flag of an estimate as a table shows it: a letter in brackets, a few words, and a footnote. */
enum Mark {
    WITHHELD(EstimateRow.WITHHELD, "c", "withheld", "Withheld."),
    UNRELIABLE(
            ShareIntervals.UNRELIABLE,
            "u",
            "unreliable",
            "Unreliable by the standard of the US National Center for Health Statistics: the sample is too small, or the interval too wide."),
    TURNBULL(
            Description.TURNBULL,
            "e",
            "estimated",
            "Estimated. Some records have a band or a limit on both sides of this point, and are divided as the other records are."),
    FEW_MEASURED(
            Description.FEW_MEASURED,
            "w",
            "weak",
            "Weak. It rests on very few measured values among many bands or limits, so go by its interval."),
    LOGNORMAL(
            Description.LOGNORMAL,
            "m",
            "modelled",
            "Modelled. Some records have only a band or a limit, so the values are assumed to be lognormal."),
    POOR_FIT(Description.POOR_FIT, "p", "poor fit", "The lognormal law fits these records badly."),
    BELOW(
            Description.MOSTLY_BELOW_LIMIT,
            "b",
            "mostly below a limit",
            "Over half the records are below a limit, or in the lowest band."),
    FEW_AT_RISK(
            Description.FEW_AT_RISK,
            "n",
            "few at risk",
            "Under ten records are still at risk at this time, so the interval may be too narrow."),
    REFERENCE(
            Regression.REFERENCE,
            "r",
            "reference",
            "The reference, which the covariate's other lines are compared with."),
    FEW_CLUSTERS(
            Description.FEW_CLUSTERS,
            "f",
            "few clusters",
            "The survey design has under 8 degrees of freedom here, so the line's intervals are unsteady.");

    private final String flag;
    final String letter;
    final String words;
    private final String footnote;

    Mark(String flag, String letter, String words, String footnote) {
        this.flag = flag;
        this.letter = letter;
        this.words = words;
        this.footnote = footnote;
    }

    static List<Mark> of(EstimateRow row) {
        return row.flags().isEmpty()
                ? List.of()
                : Arrays.stream(values())
                        .filter(mark -> row.flags().contains(mark.flag))
                        .toList();
    }

    /** The letters of some marks, such as "[m, p]"; empty if there are none. */
    static String letters(List<Mark> marks) {
        return marks.isEmpty()
                ? ""
                : marks.stream().map(mark -> mark.letter).collect(Collectors.joining(", ", "[", "]"));
    }

    /** Its footnote, followed by any more. */
    String footnote(String more) {
        return ("[" + letter + "] " + footnote + " " + more).strip();
    }
}
