package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.procedure.DistanceTest;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The phrases that every form of a report shares: statistics, p-values and their methods. */
@Internal
public final class Phrases {
    private Phrases() {}

    /** An enum constant as options and results spell it, such as {@code monte-carlo}. */
    public static String key(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The method of a p-value as results spell it. */
    public static String method(Significance significance) {
        return significance.design() != null ? "design" : key(significance.method());
    }

    /** Such as "M_n = 707.596, 2 df". */
    static String statistic(TestDefinition test, TestResult result) {
        String symbol = result.df().isEmpty()
                ? (result.z().isPresent() ? "z" : "statistic")
                : result.significance().design() != null
                        ? "Q"
                        : result.observed().caveats().contains(ObservedStatistic.Caveat.ROBUST)
                                ? "W"
                                : test instanceof LinearRankTest || test instanceof DistanceTest ? "M_n" : "chi-square";
        return symbol + " = "
                + Numbers.statistic(
                        result.statistic(), 3, result.significance().p().rounded())
                + (result.df().isPresent() ? ", " + Numbers.count(result.df().getAsInt()) + " df" : "");
    }

    /** Such as "= 0.0144", or for a bound "< 1e-5". */
    private static String p(Probability p, boolean bound) {
        return bound && p.value() < 1 ? "< " + Numbers.bound(p) : "= " + Numbers.p(p);
    }

    /** A p-value for a table, which needs no equals sign. */
    public static String pCell(@Nullable Probability p, boolean bound) {
        return p == null ? "-" : p(p, bound).replace("= ", "");
    }

    /** Such as "M_n = 7.596, 2 df, p = 0.0224, adjusted p = 0.0448". */
    static String statisticAndP(TestOutcome outcome, TestResult result) {
        return statistic(outcome.test(), result) + ", " + pValues(outcome, result);
    }

    /** Such as "p = 0.0224, adjusted p = 0.0448". */
    public static String pValues(TestOutcome outcome, TestResult result) {
        boolean bound = result.significance().isUpperBound();
        return "p " + p(result.significance().p(), bound)
                + (outcome.adjustedP() == null ? "" : ", adjusted p " + p(outcome.adjustedP(), bound));
    }

    public static String percent(double share) {
        return Numbers.significant(100 * share, 6) + "%";
    }

    /** Such as "0.4 (0.3 to 0.55)". */
    public static String withInterval(Estimate estimate, DoubleFunction<String> number) {
        return number.apply(estimate.value())
                + (estimate.interval() == null ? "" : " (" + ends(estimate, number) + ")");
    }

    /** Such as "0.3 to 0.55", or a dash. */
    public static String ends(Estimate estimate, DoubleFunction<String> number) {
        return estimate.interval() == null
                ? "-"
                : number.apply(estimate.low()) + " to " + number.apply(estimate.high());
    }

    /** A share in per cent, without the sign. One that is not 0 or 1 is never rounded to that. */
    public static String perCent(double share) {
        double nearer = 100 * Math.min(share, 1 - share);
        return Numbers.fixed(
                100 * share, nearer > 0 && nearer < 0.1 ? Math.min(13, 1 - (int) Math.floor(Math.log10(nearer))) : 1);
    }

    /** Such as "12.5 (10.1 to 15.4)", for a share. */
    public static String percentWithInterval(Estimate share) {
        return withInterval(share, Phrases::perCent);
    }

    /** Such as "Holm's method". */
    public static String adjustment(Adjustment adjustment) {
        return switch (adjustment) {
            case BH -> "the Benjamini-Hochberg method";
            case HOLM -> "Holm's method";
            case BONFERRONI -> "Bonferroni's method";
            case MAX_T -> "step-down max-T";
            case NONE -> "no method";
        };
    }

    /** The method of the p-value with its precision, and the asymptotic p-value beside it. */
    static String pMethod(TestResult result) {
        Significance significance = result.significance();
        Significance.Sampling sampling = significance.sampling();
        Alternative alternative = result.observed().side();
        String text = switch (result.significance().method()) {
            case MONTE_CARLO -> "Monte Carlo";
            case BOOTSTRAP -> significance.design() == null ? "bootstrap" : "design-based bootstrap, for rare values";
            case TAIL -> "far-tail " + tailMethod(tail(result).estimate().method());
            default ->
                significance.design() == null
                        ? key(result.significance().method())
                        : "design-based" + reference(result);
        };
        text += alternative == Alternative.TWO_SIDED ? "" : ", one-sided (" + key(alternative) + ")";
        if (sampling != null) {
            text += (significance.p().rounded() ? ", about " : ", ") + Numbers.count(sampling.resamples())
                    + " draws, 99% interval "
                    + Numbers.p(sampling.interval().get(0)) + " to "
                    + Numbers.p(sampling.interval().get(1));
        }
        if (result.significance().method() == PValue.Method.TAIL) {
            text += checks(tail(result));
        }
        if (significance.exactness() != null) {
            text += ", mid-p " + Numbers.p(significance.exactness().midP());
        }
        Probability asymptotic = result.observed().asymptoticP();
        return text
                + (result.significance().method() == PValue.Method.ASYMPTOTIC || asymptotic == null
                        ? ""
                        : "; asymptotic p = " + Numbers.p(asymptotic))
                + (result.observed().caveats().contains(ObservedStatistic.Caveat.CONTINUITY_CORRECTED)
                        ? ", corrected for continuity"
                        : "");
    }

    /** Such as ", by F on 4 and 12 df". */
    private static String reference(TestResult result) {
        Significance.DesignBased design = requireNonNull(result.significance().design());
        if (design.variance() == Significance.DesignBased.Variance.EXPECTED) {
            return ", on the expected covariance for rare values";
        }
        boolean corrected = design.variance() == Significance.DesignBased.Variance.CR2;
        Double df = design.exactDf();
        return (corrected ? ", corrected for few clusters or small strata" : "")
                + (df == null
                        ? ""
                        : (result.df().isPresent()
                                        ? ", by F on "
                                                + Numbers.count(result.df().getAsInt()) + " and "
                                        : ", by t on ")
                                + (corrected ? Numbers.fixed(df, 1) : Numbers.count(Math.round(df))) + " df");
    }

    static TailResult tail(TestResult result) {
        return requireNonNull(requireNonNull(result.significance().sampling()).tail());
    }

    static String tailMethod(TailEstimate.Method method) {
        return method == TailEstimate.Method.TILTING
                ? "importance sampling"
                : key(method).replace('-', ' ');
    }

    /** Such as "; splitting gives 1.2e-86". A check that is in doubt is shown only if it is the higher. */
    private static String checks(TailResult tail) {
        return tail.checks().stream()
                .filter(check -> check.warning() == null || check.exceeds(tail.estimate()))
                .map(check -> "; " + tailMethod(check.method()) + " gives " + Numbers.p(check.p()))
                .collect(Collectors.joining());
    }

    /** Why something is undefined, worded for the caller; null if there is no reason. */
    static @Nullable String reason(@Nullable Message reason, Vocabulary vocabulary) {
        return reason == null ? null : reason.in(vocabulary);
    }

    public static String rows(RowAccount rows) {
        String excluded = rows.excluded().entrySet().stream()
                .map(reason -> switch (reason.getKey()) {
                    case "repeat of a key" -> Numbers.count(reason.getValue(), "repeat record", "repeat records");
                    case "missing key" -> Numbers.count(reason.getValue()) + " missing identifier";
                    default -> Numbers.count(reason.getValue()) + " " + reason.getKey();
                })
                .collect(Collectors.joining(", "));
        return "Rows: " + Numbers.count(rows.read()) + " read, " + Numbers.count(rows.used()) + " used"
                + (excluded.isEmpty() ? "." : "; excluded: " + excluded + ".");
    }
}
