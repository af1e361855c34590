package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.inference.ShareInterval;
import io.binrank.internal.math.Tails;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The intervals of shares, from their effective sample sizes.
 *
 * @param df the design's degrees of freedom; infinite for independent records
 * @param records the number of records, unweighted
 */
@Internal
public record ShareIntervals(ShareInterval method, double alpha, double df, long records) {
    /** The flag of a share that the US National Center for Health Statistics would not publish (Parker and others 2017). */
    public static final String UNRELIABLE = "unreliable";

    private static final double LEAST_SIZE = 30;
    private static final double WIDE = 0.30;
    private static final double NARROW = 0.05;
    private static final double MOST_RELATIVE_WIDTH = 1.3;
    /** A share whose Wilson interval is narrower than this has an exact one that is {@link #NARROW}. */
    private static final double SURELY_NARROW = 0.04;
    /** With this many records on both sides, Wilson's interval stands in for the exact one, which it matches to 7 digits. */
    private static final double MANY = 1e8;

    /** The intervals by the method that was asked for, or else by the usual one. */
    public static ShareIntervals of(@Nullable ShareInterval asked, double alpha, double df, long records) {
        return new ShareIntervals(
                asked != null ? asked : Double.isInfinite(df) ? ShareInterval.WILSON : ShareInterval.LOGIT,
                alpha,
                df,
                records);
    }

    /** The effective sample size of a share with this variance; the given size if the share is 0 or 1. */
    static double size(double share, Variance variance, double otherwise) {
        return share > 0 && share < 1 ? share * (1 - share) / Math.pow(variance.se(), 2) : otherwise;
    }

    /** A share with its interval, which it lacks if its size is unknown. One of 0 or 1 has no logit, and gets Korn and Graubard's. */
    public Estimate around(double share, double size) {
        if (!(size > 0 && df >= 1)) {
            return Estimate.of(share);
        }
        Variance variance = Variance.of(share * (1 - share) / size, 1, df, alpha);
        if (method == ShareInterval.LOGIT && share > 0 && share < 1) {
            return variance.aroundShare(share);
        }
        double[] ends = method == ShareInterval.WILSON
                ? wilson(share * size, size, variance.critical())
                : exact(share, adjusted(share, size));
        return new Estimate(
                share,
                Math.sqrt(variance.uncorrected()),
                ends[0],
                ends[1],
                method == ShareInterval.WILSON ? "wilson" : "korn-graubard");
    }

    /** Wilson's interval, with each end written so that nothing cancels. */
    private static double[] wilson(double count, double size, double z) {
        double reach = z * z / 2 + z * Math.sqrt(count * (size - count) / size + z * z / 4);
        return new double[] {
            count * count / size / (count + reach), count == size ? 1 : (count + reach) / (size + z * z)
        };
    }

    private double[] exact(double share, double size) {
        return Math.min(share, 1 - share) * size > MANY
                ? wilson(share * size, size, Tails.normalCritical(alpha / 2))
                : Tails.clopperPearson(share * size, size, 1 - alpha);
    }

    /** Korn and Graubard's size, which allows for the design's degrees of freedom. */
    private double adjusted(double share, double size) {
        return Double.isInfinite(df) || !(share > 0 && share < 1) || records < 2
                ? size
                : size
                        * Math.pow(
                                Tails.studentCritical(alpha / 2, (double) records - 1)
                                        / Tails.studentCritical(alpha / 2, df),
                                2);
    }

    /** Whether a share is {@link #UNRELIABLE}. The rule goes by Korn and Graubard's 95% interval, whatever interval is shown. */
    public boolean isUnreliable(double share, double size) {
        return isUnreliable(share, size, (intervals, capped) -> intervals.around(share, capped));
    }

    /** The same for a share whose interval a function gives, from a method and an effective size. One without sampling error is reliable. */
    public boolean isUnreliable(double share, double size, BiFunction<ShareIntervals, Double, Estimate> interval) {
        if (!(size > 0 && df >= 1)) {
            return records < LEAST_SIZE || df < 1;
        }
        double capped = Math.min((double) records, new ShareIntervals(method, 0.05, df, records).adjusted(share, size));
        ToDoubleFunction<ShareInterval> width = by -> {
            Estimate found = interval.apply(new ShareIntervals(by, 0.05, Double.POSITIVE_INFINITY, records), capped);
            return found.high() - found.low();
        };
        if (capped < LEAST_SIZE - 1e-9) {
            return true;
        }
        if (width.applyAsDouble(ShareInterval.WILSON) < SURELY_NARROW) {
            return false;
        }
        double exact = width.applyAsDouble(ShareInterval.KORN_GRAUBARD);
        return exact >= WIDE || (exact > NARROW && exact > MOST_RELATIVE_WIDTH * share);
    }

    /** The sentences on shares for a methods paragraph. */
    public static String methods(@Nullable ShareInterval asked, boolean surveyDesign) {
        return "Shares have "
                + switch (of(asked, 0, surveyDesign ? 1 : Double.POSITIVE_INFINITY, 0).method) {
                    case WILSON -> "the intervals of Wilson (1927)";
                    case LOGIT -> "logit intervals";
                    case KORN_GRAUBARD ->
                        surveyDesign
                                ? "the intervals of Korn and Graubard (1998)"
                                : "the intervals of Clopper and Pearson (1934)";
                }
                + ", and are marked as unreliable by the rule of Parker and others (2017).";
    }
}
