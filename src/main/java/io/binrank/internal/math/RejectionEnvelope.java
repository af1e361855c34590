package io.binrank.internal.math;

/**
 * A rejection envelope (hat and squeeze) for every hypergeometric distribution whose variance is at least a given power of
 * two, cut into strips of equal area as in Ahrens' table method. A draw then needs no set-up but a square root.
 *
 * <p>The bounded function is {@code f = exp(}{@link DiscreteDistributions#logKernel}{@code )}. Let s^2 be the variance of the 2 x 2
 * table with 1/2 added to each cell, and e the distance of a cell from its fitted value. No fitted cell is below s^2, so
 * the second derivative of the deviance lies between 1/(s^2 + e) and 1/(s^2 - e). Integrating twice, with {@code b(e) =
 * (s^2 + e) ln(1 + e/s^2) - e}, gives {@code exp(-b(-e)) <= f <= exp(-b(e) + r)}, where r bounds the four Stirling
 * remainders. In units of s, both bounds only tighten as s grows.
 */
final class RejectionEnvelope {
    /** Strips on each side of the centre. The last is an exponential tail. */
    static final int STRIPS_PER_SIDE = 256;

    /** A strip is the squeeze's share of it, its inner edge, its width over that share, its log-height, its width. */
    static final int STRIDE = 5;

    static final int SMALLEST_EXPONENT = 2;
    private static final int LARGEST_EXPONENT = 22;
    private static final double LARGEST_REMAINDERS = 4 * 0.0724;

    private static final RejectionEnvelope[] BY_EXPONENT = new RejectionEnvelope[64];

    /** Even strips run to the right of the centre and odd ones to the left. */
    final double[] table = new double[2 * STRIPS_PER_SIDE * STRIDE];

    private final double variance;
    private final double halfCell;

    private RejectionEnvelope(int exponent) {
        variance = Math.scalb(1.0, exponent);
        halfCell = 0.5 / Math.sqrt(variance);
        double small = 1.25 / STRIPS_PER_SIDE;
        double large = 4.0 / STRIPS_PER_SIDE;
        for (int round = 0; round < 12; round++) {
            double area = (small + large) / 2;
            if (layOut(area)) {
                large = area;
            } else {
                small = area;
            }
        }
        if (!layOut(large)) {
            throw new IllegalStateException("No strips fit the variance " + variance);
        }
    }

    /** The strips for a variance of at least 2^{@link #SMALLEST_EXPONENT}. */
    static RejectionEnvelope forVariance(double variance) {
        int exponent = (int) (Double.doubleToRawLongBits(variance) >>> 52) - 1023;
        RejectionEnvelope strips = BY_EXPONENT[exponent & 63];
        return strips != null ? strips : build(exponent);
    }

    // Threads that race here build equal tables, and final fields publish them whole.
    private static RejectionEnvelope build(int exponent) {
        RejectionEnvelope strips = exponent > LARGEST_EXPONENT
                ? forVariance(Math.scalb(1.0, LARGEST_EXPONENT))
                : new RejectionEnvelope(exponent);
        BY_EXPONENT[exponent] = strips;
        return strips;
    }

    /** Lays out strips of this area from the centre, and tells whether the last one can hold the remaining tail. */
    private boolean layOut(double area) {
        double z = 0;
        int strip = 0;
        for (; strip < STRIPS_PER_SIDE - 1; strip++) {
            double logHeight = -devianceBound(Math.max(0, z - halfCell));
            double widest = area / StrictMath.exp(logHeight);
            if (tailArea(z) <= area) {
                break;
            }
            logHeight += remainderBound(z + widest + halfCell);
            double width = area / StrictMath.exp(logHeight);
            double share = StrictMath.exp(-devianceBound(-(z + width + halfCell)) - logHeight);
            put(strip, share, z, width, logHeight);
            z += width;
        }
        for (int unused = strip; unused < STRIPS_PER_SIDE - 1; unused++) {
            put(unused, 0, z, 0, Double.POSITIVE_INFINITY);
        }
        // The tail's width is its mean length, and its height is raised to make up the area.
        put(STRIPS_PER_SIDE - 1, 0, z, 1 / slope(z), StrictMath.log(area * slope(z)));
        return tailArea(z) <= area;
    }

    private void put(int strip, double share, double edge, double width, double logHeight) {
        for (int side = 0; side < 2; side++) {
            int at = (2 * strip + side) * STRIDE;
            table[at] = share;
            table[at + 1] = side == 0 ? edge : -edge;
            table[at + 3] = logHeight;
            table[at + 4] = side == 0 ? width : -width;
            table[at + 2] = share > 0 ? table[at + 4] / share : 0;
        }
    }

    /** The area under the hat's tangent from z on. The hat is log-concave, so the tangent covers it. */
    private double tailArea(double z) {
        return z <= halfCell
                ? Double.POSITIVE_INFINITY
                : StrictMath.exp(LARGEST_REMAINDERS - devianceBound(z - halfCell)) / slope(z);
    }

    private double slope(double z) {
        double s = Math.sqrt(variance);
        return s * StrictMath.log1p((z - halfCell) / s);
    }

    private double devianceBound(double z) {
        double e = z * Math.sqrt(variance);
        return e <= -variance ? Double.POSITIVE_INFINITY : (variance + e) * StrictMath.log1p(e / variance) - e;
    }

    private double remainderBound(double z) {
        double smallestCell = variance - z * Math.sqrt(variance);
        return smallestCell > 0 ? Math.min(LARGEST_REMAINDERS, 1 / (24 * smallestCell)) : LARGEST_REMAINDERS;
    }
}
