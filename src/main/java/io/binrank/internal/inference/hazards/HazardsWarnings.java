package io.binrank.internal.inference.hazards;

import io.binrank.internal.Message;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Warnings that the large-sample intervals and tests of a hazards model may be inaccurate. */
final class HazardsWarnings {
    /** With fewer informative records in a group, Wald's test was seen to miss its level (docs/validation.md). */
    private static final int MIN_INFORMATIVE = 50;

    private static final double MIN_ERROR_RATIO = 0.5;

    private HazardsWarnings() {}

    /** The warnings for a response with few informative records, or with many events after follow-up ends. */
    static List<Message> ofSparseData(KaplanMeierCurves curves, HazardsResults.Response response, List<String> groups) {
        List<Message> warnings = new ArrayList<>();
        if (IntStream.range(0, curves.groups()).anyMatch(r -> informative(curves, r) < MIN_INFORMATIVE)) {
            warnings.add(Message.notice(
                    "few-informative-records",
                    "A group has fewer than " + MIN_INFORMATIVE
                            + " records that tell of %s (observed, and outside its commonest level). The intervals and p-values are large-sample ones, "
                            + "and may be too narrow and too small.",
                    Message.name(response.name())));
        }
        FollowUp followUp = response.followUp();
        if (followUp != null && followUp.leavesOutMany() && curves.endsAtOpenLevel) {
            warnings.add(Message.notice(
                    "events-left-out",
                    "In %s, %,d of the %,d events lie after %s, in a last level with no end. They count only as having survived until then, so no verdict is given. "
                            + "The command regress fits Cox's model, which uses all events. Or let the {cuts} or the bands reach the end of follow-up, with {closed=right} if events lie on the last cut. "
                            + "To ask about the earlier time alone, give those records as censored.",
                    Message.name(response.name()),
                    followUp.events() - followUp.eventsUsed(),
                    followUp.events(),
                    followUp.end()));
        } else if (followUp != null && followUp.leavesOutMany()) {
            warnings.add(Message.notice(
                    "events-left-out",
                    "Follow-up of %s is cut at %s, where that of the group %s runs out, so %,d of the %,d events are left out. "
                            + "The rest can show an effect that the whole study does not, so no verdict is given. "
                            + "The command regress fits Cox's model, which uses all events. Or merge that group with another or drop it, or fit fewer terms, so that every group is followed for longer. "
                            + "To ask about the earlier time alone, give every later record as censored at the cut.",
                    Message.name(response.name()),
                    followUp.end(),
                    Message.name(Groups.listed(List.of(groups.get(curves.groupThatRunsOut())))),
                    followUp.events() - followUp.eventsUsed(),
                    followUp.events()));
        }
        return warnings;
    }

    /** The warning for a response whose empirical standard errors have collapsed, as when a small group is all tied. */
    static List<Message> ofCollapsedErrors(HazardsResults.Response response, Coefficients all, int index) {
        double[] model = response.modelStandardErrors();
        return IntStream.range(0, model.length)
                        .anyMatch(t -> all.standardError(index * model.length + t) < MIN_ERROR_RATIO * model[t])
                ? List.of(Message.notice(
                        "standard-error-collapsed",
                        "Do not trust the intervals and p-values of %s: a standard error is under half "
                                + "of what the model expects (model_se), since a group's values vary too little. "
                                + "{compare-test=savage} gives a permutation p-value.",
                        Message.name(response.name())))
                : List.of();
    }

    /** A group's informative records: its events within follow-up, but at most one more than its records outside its fullest level. */
    private static double informative(KaplanMeierCurves curves, int group) {
        double[] used = Arrays.copyOf(curves.riskSets.events(group), curves.lastColumn + 1);
        double fullest = Arrays.stream(used).max().orElse(0);
        return Math.min(Vectors.sum(used), curves.sizes[group] - fullest + 1);
    }
}
