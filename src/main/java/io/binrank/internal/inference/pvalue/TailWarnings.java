package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import java.util.ArrayList;
import java.util.List;

/** The warnings of a far-tail p-value (docs/method.md, "The far tail"). They hold no figures, so that those of many analyses merge. */
@Internal
public final class TailWarnings {
    /** The precision expected when the far-tail method is requested, allowing for the rounding of "about 10%". */
    private static final double THOROUGH_FACTOR = 1.125;

    /** The precision expected when {@code auto} chose the far-tail method. */
    private static final double QUICK_FACTOR = 3;

    private TailWarnings() {}

    public static List<Message> of(TailResult found, PValue.Method requested) {
        boolean asked = requested == PValue.Method.TAIL;
        TailEstimate estimate = found.estimate();
        Message remedy = Message.of(asked ? "More {resamples}, or {p=exact}, may help." : "{p=tail} draws for longer.");
        List<Message> warnings = new ArrayList<>();
        if (estimate.warning() != null) {
            warnings.add(Message.notice(
                    "far-tail-unreliable",
                    "Do not trust the far-tail p-value or its interval: %s. %s",
                    Message.name(estimate.warning()),
                    remedy));
        } else if (estimate.logHalfWidth() > Math.log(asked ? THOROUGH_FACTOR : QUICK_FACTOR)) {
            warnings.add(Message.notice(
                    "far-tail-imprecise",
                    "The far-tail p-value is not known to within %s, so read its interval. %s",
                    Message.name(asked ? "10%" : "a factor of 3"),
                    remedy));
        }
        if (found.verification() == TailResult.Verification.DISPUTED) {
            warnings.add(Message.notice(
                    "far-tail-disputed",
                    "Methods disagree on the far-tail p-value. A method fails by missing part of the tail, "
                            + "so the highest estimate is given, and it may still be too low. %s",
                    remedy));
        } else if (found.verification() == TailResult.Verification.UNCONFIRMED) {
            warnings.add(Message.notice(
                    "far-tail-unconfirmed",
                    "No second method could confirm the far-tail p-value. If part of the tail was missed, "
                            + "the true value is higher. %s",
                    remedy));
        }
        return List.copyOf(warnings);
    }
}
