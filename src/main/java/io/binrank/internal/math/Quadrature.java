package io.binrank.internal.math;

import io.binrank.InputException;
import io.binrank.Internal;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;

/** Means of functions over intervals. The ends are never evaluated, so integrable singularities there are allowed. */
@Internal
public final class Quadrature {
    private static final double NODE = Math.sqrt(0.6);
    private static final int FIRST_PIECES = 8;
    private static final int MOST_PIECES = 2_000;

    private record Piece(double from, double to, double integral, double error) {}

    private Quadrature() {}

    /** The mean of f within {@code width / 2} of {@code middle}, by the three-point Gauss rule. */
    public static double gauss(DoubleUnaryOperator f, double middle, double width) {
        double step = NODE * width / 2;
        return (8 * f.applyAsDouble(middle) + 5 * (f.applyAsDouble(middle - step) + f.applyAsDouble(middle + step)))
                / 18;
    }

    /** The mean of f over an interval inside (0, 1), halving the worst piece until about twelve digits are settled. */
    public static double mean(DoubleUnaryOperator f, double from, double to) {
        DoubleUnaryOperator inside = u -> f.applyAsDouble(Math.min(Math.nextDown(1.0), u));
        double width = to - from;
        PriorityQueue<Piece> pieces =
                new PriorityQueue<>(Comparator.comparingDouble(Piece::error).reversed());
        double size = 0;
        for (int i = 0; i < FIRST_PIECES; i++) {
            Piece piece = piece(inside, from + width * i / FIRST_PIECES, from + width * (i + 1) / FIRST_PIECES);
            pieces.add(piece);
            size += Math.abs(piece.integral);
        }
        while (pieces.size() < MOST_PIECES && pieces.element().error > 1e-15 * size) {
            Piece worst = pieces.remove();
            double middle = (worst.from + worst.to) / 2;
            pieces.add(piece(inside, worst.from, middle));
            pieces.add(piece(inside, middle, worst.to));
        }
        double mean = pieces.stream().mapToDouble(Piece::integral).sum() / width;
        if (!Double.isFinite(mean) || pieces.element().error > 1e-6 * size) {
            throw InputException.of(
                    "The score function has no finite mean between %s and %s. Give one that can be integrated.",
                    from, to);
        }
        return mean;
    }

    private static Piece piece(DoubleUnaryOperator f, double from, double to) {
        double width = to - from;
        double whole = gauss(f, from + width / 2, width);
        double halves = (gauss(f, from + width / 4, width / 2) + gauss(f, to - width / 4, width / 2)) / 2;
        // A jump close to an end lies outside all the nodes. A rule with nodes at the very ends sees it.
        double inset = width * 1e-9;
        double ends = f.applyAsDouble(from + inset) + f.applyAsDouble(to - inset);
        double quarters = f.applyAsDouble(from + width / 4) + f.applyAsDouble(to - width / 4);
        double boole = (7 * ends + 32 * quarters + 12 * f.applyAsDouble(from + width / 2)) / 90;
        return new Piece(
                from, to, halves * width, Math.max(Math.abs(halves - whole), Math.abs(halves - boole)) * width);
    }
}
