package io.binrank.report;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.GroupSummary;
import io.binrank.inference.PValue;
import io.binrank.inference.Significance;
import io.binrank.inference.TestResult;
import io.binrank.input.tally.RowAccount;
import io.binrank.math.Probability;
import io.binrank.math.Tails;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The phrases that every form of a report shares. */
@Internal
public final class Words {
    private Words() {}

    /** An enum constant as flags and results spell it. */
    public static String key(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Such as "M_n = 707.596, 2 df". */
    static String statistic(TestResult result) {
        String symbol = result.df().isEmpty() ? "z" : result.detail("t").isPresent() ? "M_n" : "chi-square";
        return symbol + " = " + Numbers.fixed(result.statistic(), 3)
                + (result.df().isPresent() ? ", " + Numbers.count(result.df().getAsInt()) + " df" : "");
    }

    /** Such as "= 0.0144" or "< 1e-5". */
    static String p(Significance significance) {
        return significance.isBound() ? "< " + Numbers.bound(significance.p()) : "= " + Numbers.p(significance.p());
    }

    /** The method with its precision, and the asymptotic p-value beside it. */
    static String method(TestResult result) {
        Significance significance = result.significance();
        Significance.Sampling sampling = significance.sampling();
        Alternative alternative = result.observed().alternative();
        String text = switch (result.method()) {
            case MONTE_CARLO -> "Monte Carlo";
            case TAIL -> "far-tail sampling";
            default -> key(result.method());
        };
        text += alternative == null || alternative == Alternative.TWO_SIDED
                ? ""
                : ", one-sided (" + key(alternative) + ")";
        if (sampling != null) {
            text += ", " + Numbers.count(sampling.resamples()) + " draws, 99% interval "
                    + Numbers.p(sampling.interval().get(0)) + " to "
                    + Numbers.p(sampling.interval().get(1));
        }
        if (significance.exactness() != null) {
            text += ", mid-p " + Numbers.p(significance.exactness().midP());
        }
        Probability asymptotic = result.observed().asymptotic();
        return result.method() == PValue.Method.ASYMPTOTIC || asymptotic == null
                ? text
                : text + "; asymptotic p = " + Numbers.p(asymptotic);
    }

    /** Whether a result is significant, in a sentence. It does not take sides where the sampling error leaves it open. */
    static String verdict(Significance significance, double alpha, String found, String notFound) {
        String level = " at the " + Numbers.significant(100 * alpha, 6) + "% level";
        List<Probability> interval = significance.sampling() == null
                ? List.of(significance.p(), significance.p())
                : significance.sampling().interval();
        if (interval.get(0).value() <= alpha && interval.get(1).value() > alpha) {
            return "The p-value is too close to call" + level + ". More --resamples would tell.";
        }
        return (significance.p().value() <= alpha ? found : notFound) + level + ".";
    }

    /** "high" or "low" if the group's mean rank is out of the ordinary, allowing for the number of groups. */
    static String runs(GroupSummary group, int groups, double alpha) {
        boolean unusual = Math.abs(group.z()) >= Tails.normalCritical(alpha / 2 / (groups == 2 ? 1 : groups));
        return !unusual ? "" : group.z() > 0 ? "high" : "low";
    }

    static String rows(RowAccount rows) {
        String excluded = rows.excluded().entrySet().stream()
                .map(reason -> Numbers.count(reason.getValue()) + " " + reason.getKey())
                .collect(Collectors.joining(", "));
        return "Rows: " + Numbers.count(rows.read()) + " read, " + Numbers.count(rows.used()) + " used"
                + (excluded.isEmpty() ? "." : "; excluded: " + excluded + ".");
    }

    /** Such as "county Kent, year 2020". */
    static String by(Map<String, String> by) {
        return by.entrySet().stream()
                .map(label -> TextTable.label(label.getKey()) + " " + TextTable.label(label.getValue()))
                .collect(Collectors.joining(", "));
    }
}
