package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.LinearRankTest;
import io.binrank.internal.inference.Significance;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import io.binrank.internal.table.AnalysisCounts;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
        String symbol = result.df().isEmpty()
                ? (result.z().isPresent() ? "z" : "statistic")
                : result.observed().details() instanceof LinearRankTest.Details ? "M_n" : "chi-square";
        return symbol + " = " + Numbers.fixed(result.statistic(), 3)
                + (result.df().isPresent() ? ", " + Numbers.count(result.df().getAsInt()) + " df" : "");
    }

    /** Such as "= 0.0144", or for a bound "< 1e-5". */
    static String p(Probability p, boolean bound) {
        return bound && p.value() < 1 ? "< " + Numbers.bound(p) : "= " + Numbers.p(p);
    }

    /** The same for a table, which needs no equals sign. */
    static String cell(@Nullable Probability p, boolean bound) {
        return p == null ? "-" : p(p, bound).replace("= ", "");
    }

    /** Such as "M_n = 7.596, 2 df, p = 0.0224, adjusted p = 0.0448". */
    static String outcome(TestOutcome finding, TestResult result) {
        boolean bound = result.significance().isBound();
        return statistic(result) + ", p " + p(result.significance().p(), bound)
                + (finding.adjustedP() == null ? "" : ", adjusted p " + p(finding.adjustedP(), bound));
    }

    static String percent(double share) {
        return Numbers.significant(100 * share, 6) + "%";
    }

    /** Such as "Holm's method". */
    static String adjustment(Adjustment adjustment) {
        return switch (adjustment) {
            case BH -> "the Benjamini-Hochberg method";
            case HOLM -> "Holm's method";
            case BONFERRONI -> "Bonferroni's method";
            case MAX_T -> "step-down max-T";
            case NONE -> "no method";
        };
    }

    /** The method with its precision, and the asymptotic p-value beside it. */
    static String method(TestResult result) {
        Significance significance = result.significance();
        Significance.Sampling sampling = significance.sampling();
        Alternative alternative = result.observed().side();
        String text = switch (result.method()) {
            case MONTE_CARLO -> "Monte Carlo";
            case TAIL -> "far-tail " + tailMethod(tail(significance).estimate().method());
            default -> key(result.method());
        };
        text += alternative == Alternative.TWO_SIDED ? "" : ", one-sided (" + key(alternative) + ")";
        if (sampling != null) {
            text += ", " + Numbers.count(sampling.resamples()) + " draws, 99% interval "
                    + Numbers.p(sampling.interval().get(0)) + " to "
                    + Numbers.p(sampling.interval().get(1));
        }
        if (result.method() == PValue.Method.TAIL) {
            text += checks(tail(significance));
        }
        if (significance.exactness() != null) {
            text += ", mid-p " + Numbers.p(significance.exactness().midP());
        }
        Probability asymptotic = result.observed().asymptotic();
        return result.method() == PValue.Method.ASYMPTOTIC || asymptotic == null
                ? text
                : text + "; asymptotic p = " + Numbers.p(asymptotic);
    }

    static TailResult tail(Significance significance) {
        return requireNonNull(requireNonNull(significance.sampling()).tail());
    }

    static String tailMethod(TailEstimate.Method method) {
        return method == TailEstimate.Method.TILTING
                ? "importance sampling"
                : key(method).replace('-', ' ');
    }

    /** Such as "; splitting gives 1.2e-86". A check that is in doubt is shown only if it is the higher. */
    private static String checks(TailResult tail) {
        return tail.checks().stream()
                .filter(check -> check.doubt() == null || check.exceeds(tail.estimate()))
                .map(check -> "; " + tailMethod(check.method()) + " gives " + Numbers.p(check.p()))
                .collect(Collectors.joining());
    }

    /** Whether sampling error leaves it open on which side of alpha the p-value lies. */
    private static boolean isOpen(TestOutcome finding, TestResult result, double alpha) {
        Significance.Sampling sampling = result.significance().sampling();
        Probability p = finding.decisionP();
        double logFactor = p.log() - result.significance().p().log();
        return sampling != null
                && p.value() < 1
                && logFactor + sampling.interval().get(0).log() <= Math.log(alpha)
                && logFactor + sampling.interval().get(1).log() > Math.log(alpha);
    }

    /** Whether the verdict on a finding is that it shows something. */
    static boolean isShown(TestOutcome finding, double alpha) {
        return finding.result() != null
                && finding.decisionP().value() <= alpha
                && !isOpen(finding, finding.result(), alpha);
    }

    /** Whether a result is significant, in a sentence. It does not take sides where the sampling error leaves it open. */
    static String verdict(
            TestOutcome finding,
            TestResult result,
            double alpha,
            Function<Boolean, String> claim,
            Vocabulary vocabulary) {
        String level = " at the " + percent(alpha) + " level"
                + (finding.adjustedP() == null ? "" : ", allowing for the other analyses");
        if (isOpen(finding, result, alpha)) {
            boolean near = Math.abs(finding.decisionP().log() - Math.log(alpha)) < Math.log(2)
                    && !result.significance().isBound();
            return Message.of(
                            "The p-value is too %s to call%s. More {resamples} may tell.",
                            near ? "close" : "uncertain", level)
                    .in(vocabulary);
        }
        boolean found = finding.decisionP().value() <= alpha;
        boolean powerless = !found
                && result.method() == PValue.Method.EXACT
                && result.criticalValue().isEmpty();
        return claim.apply(found) + level + "." + (powerless ? " With data this few, no outcome could show it." : "");
    }

    /** "high" or "low" if the group's mean rank is out of the ordinary, allowing for the number of groups. */
    static String runs(GroupSummary group, int groups, double alpha) {
        boolean unusual = Math.abs(group.temperedZ()) >= Tails.normalCritical(alpha / 2 / (groups == 2 ? 1 : groups));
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

    /** The accounting of the rows as JSON. */
    static Json json(RowAccount rows) {
        return new Json().put("read", rows.read()).put("used", rows.used()).put("excluded", rows.excluded());
    }

    /** Such as "18,396 records in 3 groups". */
    static String size(AnalysisCounts counts) {
        return Numbers.count(counts.total(), "record", "records") + " in "
                + Numbers.count(counts.groups().size(), "group", "groups");
    }
}
