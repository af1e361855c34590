package io.binrank.internal.inference.hazards;

import io.binrank.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Warnings that the large-sample intervals and tests of a hazards model may be inaccurate. */
final class HazardsWarnings {
    /** With fewer informative records in a group, Wald's test was seen to miss its level (docs/validation.md). */
    private static final int MIN_INFORMATIVE = 50;

    /** Dropping more than this share of the events costs precision that a user would want to know of. */
    private static final double MAX_UNUSED_SHARE = 0.1;

    private static final double MIN_ERROR_RATIO = 0.5;

    private HazardsWarnings() {}

    /** The warnings for a response with few informative records, or with many events after follow-up ends. */
    static List<Message> ofSparseData(KaplanMeierCurves curves, HazardsEstimates.Response response) {
        List<Message> warnings = new ArrayList<>();
        if (IntStream.range(0, curves.groups()).anyMatch(r -> informative(curves, r) < MIN_INFORMATIVE)) {
            warnings.add(Message.of(
                    "A group has fewer than " + MIN_INFORMATIVE
                            + " records that tell of %s (observed, and outside its commonest level). The intervals and p-values are large-sample ones, "
                            + "and may be too narrow and too small.",
                    Message.name(response.name())));
        }
        FollowUp followUp = response.followUp();
        if (followUp != null && followUp.eventsUsed() < (1 - MAX_UNUSED_SHARE) * followUp.events()) {
            warnings.add(Message.of(
                    "One group's follow-up of %s ends early, so over a tenth of the observed values "
                            + "are not used. Dropping that group, or merging it with another, would use them.",
                    Message.name(response.name())));
        }
        return warnings;
    }

    /** The warning for a response whose empirical standard errors have collapsed, as when a small group is all tied. */
    static List<Message> ofCollapsedErrors(HazardsEstimates.Response response, Estimates all, int index) {
        double[] model = response.modelStandardErrors();
        return IntStream.range(0, model.length)
                        .anyMatch(t -> all.standardError(index * model.length + t) < MIN_ERROR_RATIO * model[t])
                ? List.of(Message.of(
                        "Do not trust the intervals and p-values of %s: a standard error is under half "
                                + "of what the model expects (model_se), since a group's values vary too little. "
                                + "{compare-test=savage} gives a permutation p-value.",
                        Message.name(response.name())))
                : List.of();
    }

    /** A group's events that are used, but no more than its records outside its fullest level. */
    private static double informative(KaplanMeierCurves curves, int group) {
        double[] used = Arrays.copyOf(curves.observed(group), curves.lastColumn() + 1);
        double fullest = Arrays.stream(used).max().orElse(0);
        return Math.min(Arrays.stream(used).sum(), curves.sizes()[group] - fullest + 1);
    }
}
