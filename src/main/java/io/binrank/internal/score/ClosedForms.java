package io.binrank.internal.score;

import io.binrank.Internal;
import io.binrank.internal.math.Quadrature;
import io.binrank.internal.math.Tails;
import java.util.function.DoubleUnaryOperator;

/**
 * Closed forms of the named scores (docs/method.md, "Scores and the statistic"): the mean of phi over a level of {@code
 * count} records, with {@code below} of the {@code total} under it. Positions stay whole numbers for as long as possible,
 * and are measured from the nearer end, so that nothing cancels.
 */
@Internal
public final class ClosedForms {
    /** A level narrower than this share of its distance from the end is better served by a Gauss rule. */
    private static final double NARROW = 0.02;

    /** Below this share, the midpoint alone is right to fourteen digits. */
    private static final double VERY_NARROW = 1e-6;

    private ClosedForms() {}

    public static double wilcoxon(long below, long count, long total) {
        return (2.0 * below + count) / (2.0 * total);
    }

    public static double laplace(long below, long count, long total) {
        return Math.max(-1, Math.min(1, (2.0 * below + count - total) / count));
    }

    public static double savage(long below, long count, long total) {
        long above = total - below - count;
        double atStart = 2 * below < total
                ? -StrictMath.log1p(-(double) below / total)
                : -StrictMath.log((double) (total - below) / total);
        return above == 0 ? atStart : atStart - StrictMath.log1p((double) count / above) * above / count;
    }

    public static double mood(long below, long count, long total) {
        double middle = (2.0 * below + count - total) / (2.0 * total);
        double width = (double) count / total;
        return middle * middle + width * width / 12;
    }

    public static double ansari(long below, long count, long total) {
        double from = 2.0 * below - total;
        double to = from + 2.0 * count;
        return from < 0 && to > 0
                ? (from * from + to * to) / (8.0 * total * count)
                : Math.abs(from + to) / (4.0 * total);
    }

    public static double normal(long below, long count, long total) {
        long above = total - below - count;
        if (above <= below) {
            return above == below ? 0 : -normal(above, count, total);
        }
        if (count < NARROW * below) {
            return narrowMean(u -> -Tails.normalCritical(u), below, count, total);
        }
        return (Tails.normalDensity(quantile(below, total)) - Tails.normalDensity(quantile(below + count, total)))
                * total
                / count;
    }

    public static double klotz(long below, long count, long total) {
        long nearer = Math.min(below, total - below - count);
        if (count < NARROW * nearer) {
            return narrowMean(u -> Math.pow(Tails.normalCritical(u), 2), nearer, count, total);
        }
        return 1 + (zDensity(quantile(nearer, total)) - zDensity(quantile(nearer + count, total))) * total / count;
    }

    /** The half-normal quantile function is the upper half of the normal one. */
    public static double halfNormal(long below, long count, long total) {
        return normal(total + below, count, 2 * total);
    }

    public static double square(long below, long count, long total) {
        return Math.pow(wilcoxon(below, count, total), 2) + Math.pow((double) count / total, 2) / 12;
    }

    private static double narrowMean(DoubleUnaryOperator phi, long below, long count, long total) {
        double middle = wilcoxon(below, count, total);
        return count < VERY_NARROW * below
                ? phi.applyAsDouble(middle)
                : Quadrature.threePointMean(phi, middle, (double) count / total);
    }

    public static double quantile(long below, long total) {
        return 2 * below <= total
                ? -Tails.normalCritical((double) below / total)
                : Tails.normalCritical((double) (total - below) / total);
    }

    private static double zDensity(double z) {
        return Double.isInfinite(z) ? 0 : z * Tails.normalDensity(z);
    }
}
