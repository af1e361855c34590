package io.binrank.internal.math;

import io.binrank.InputException;
import io.binrank.Internal;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;

/**
 * Means of functions over intervals, by globally adaptive Gauss quadrature. The ends are never evaluated, so integrable
 * singularities there are allowed. Commons Math only refines uniformly: for ln u on (0, 1) its error is 1e-5 after 39,000
 * evaluations, against 1e-15 after 10,000 here.
 */
@Internal
public final class Quadrature {
    private static final double NODE = Math.sqrt(0.6);
    private static final int INITIAL_PARTS = 8;
    private static final int MAX_PARTS = 2_000;

    private record Subinterval(double from, double to, double integral, double error) {}

    private Quadrature() {}

    /** The mean of f within {@code width / 2} of {@code middle}, by the three-point Gauss rule. */
    public static double threePointMean(DoubleUnaryOperator f, double middle, double width) {
        double step = NODE * width / 2;
        return (8 * f.applyAsDouble(middle) + 5 * (f.applyAsDouble(middle - step) + f.applyAsDouble(middle + step)))
                / 18;
    }

    /** The mean of f over an interval inside (0, 1), bisecting the worst part until about twelve digits are right. */
    public static double adaptiveMean(DoubleUnaryOperator f, double from, double to) {
        DoubleUnaryOperator inside = u -> f.applyAsDouble(Math.min(Math.nextDown(1.0), u));
        double width = to - from;
        PriorityQueue<Subinterval> parts = new PriorityQueue<>(
                Comparator.comparingDouble(Subinterval::error).reversed());
        double size = 0;
        for (int i = 0; i < INITIAL_PARTS; i++) {
            Subinterval part = part(inside, from + width * i / INITIAL_PARTS, from + width * (i + 1) / INITIAL_PARTS);
            parts.add(part);
            size += Math.abs(part.integral);
        }
        while (parts.size() < MAX_PARTS && parts.element().error > 1e-15 * size) {
            Subinterval worst = parts.remove();
            double middle = (worst.from + worst.to) / 2;
            parts.add(part(inside, worst.from, middle));
            parts.add(part(inside, middle, worst.to));
        }
        double mean = parts.stream().mapToDouble(Subinterval::integral).sum() / width;
        if (!Double.isFinite(mean) || parts.element().error > 1e-6 * size) {
            throw InputException.of(
                    "The score function has no finite mean between %s and %s. Give one that can be integrated.",
                    from, to);
        }
        return mean;
    }

    private static Subinterval part(DoubleUnaryOperator f, double from, double to) {
        double width = to - from;
        double whole = threePointMean(f, from + width / 2, width);
        double halves =
                (threePointMean(f, from + width / 4, width / 2) + threePointMean(f, to - width / 4, width / 2)) / 2;
        // A jump close to an end lies outside all the nodes. A rule with nodes at the very ends sees it.
        double inset = width * 1e-9;
        double ends = f.applyAsDouble(from + inset) + f.applyAsDouble(to - inset);
        double quarters = f.applyAsDouble(from + width / 4) + f.applyAsDouble(to - width / 4);
        double boole = (7 * ends + 32 * quarters + 12 * f.applyAsDouble(from + width / 2)) / 90;
        return new Subinterval(
                from, to, halves * width, Math.max(Math.abs(halves - whole), Math.abs(halves - boole)) * width);
    }
}
