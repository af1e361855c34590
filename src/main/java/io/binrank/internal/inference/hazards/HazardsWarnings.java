package io.binrank.internal.inference.hazards;

import io.binrank.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** When the large-sample intervals and tests of a hazards model are not to be taken at their word. */
final class HazardsWarnings {
    /** With fewer informative records in a group, Wald's test was seen to miss its level (docs/validation.md). */
    private static final int FEWEST = 50;

    /** Dropping more than this share of the events costs precision that a user would want to know of. */
    private static final double MOST_UNUSED = 0.1;

    private static final double COLLAPSED = 0.5;

    private HazardsWarnings() {}

    /** The warnings for one response. */
    static List<Message> of(Marginal marginal, HazardsEstimates.Response response) {
        List<Message> warnings = new ArrayList<>();
        if (IntStream.range(0, marginal.groups()).anyMatch(r -> informative(marginal, r) < FEWEST)) {
            warnings.add(Message.of(
                    "A group has fewer than " + FEWEST
                            + " records that tell of %s (observed, and outside its commonest level). The intervals and p-values are large-sample ones, "
                            + "and may be too narrow and too small.",
                    Message.name(response.name())));
        }
        FollowUp followUp = response.followUp();
        if (followUp != null && followUp.eventsUsed() < (1 - MOST_UNUSED) * followUp.events()) {
            warnings.add(Message.of(
                    "One group's follow-up of %s ends early, so over a tenth of the observed values "
                            + "are not used. Dropping that group, or merging it with another, would use them.",
                    Message.name(response.name())));
        }
        return warnings;
    }

    /** The warning for a response whose empirical standard errors have collapsed, as when a small group is all tied. */
    static List<Message> ofErrors(HazardsEstimates.Response response, Estimates all, int index) {
        double[] model = response.modelErrors();
        return IntStream.range(0, model.length)
                        .anyMatch(t -> all.error(index * model.length + t) < COLLAPSED * model[t])
                ? List.of(Message.of(
                        "Do not trust the intervals and p-values of %s: a standard error is under half "
                                + "of what the model expects (model_se), since a group's values vary too little. "
                                + "{compare-test=savage} gives a permutation p-value.",
                        Message.name(response.name())))
                : List.of();
    }

    /** A group's events that are used, but no more than its records outside its fullest level. */
    private static double informative(Marginal marginal, int group) {
        double[] used = Arrays.copyOf(marginal.observed(group), marginal.lastColumn() + 1);
        double fullest = Arrays.stream(used).max().orElse(0);
        return Math.min(Arrays.stream(used).sum(), marginal.sizes()[group] - fullest + 1);
    }
}
