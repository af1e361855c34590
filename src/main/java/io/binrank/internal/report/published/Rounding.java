package io.binrank.internal.report.published;

import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Probability;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Rounds the figures that survive suppression (docs/output.md, "Small cells"). At full precision they are equations that can be solved
 * for the withheld counts.
 *
 * @param leadingDigits those that a rounded p-value may have, ascending from 1 to 10
 */
record Rounding(double alpha, List<Integer> leadingDigits) {
    /** Below 10^-3, even one digit of a p-value would tell more of its statistic than the rounded statistic does. */
    private static final int LEAST_EXPONENT_WITH_A_DIGIT = -3;

    /** A step in log10 that is beyond rounding error, and far below the spacing of rounded p-values. */
    private static final double NUDGE = 1e-9;

    /** The p-values of tests keep one digit. */
    static Rounding ofTests(double alpha) {
        return new Rounding(alpha, List.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10));
    }

    /** Pairs are so many that one digit of each p-value still singles out a table. Theirs go in steps of half a power of ten. */
    static Rounding ofPairs(double alpha) {
        return new Rounding(alpha, List.of(1, 3, 10));
    }

    /** A pair's z as a whole number of up to two significant digits. */
    static double pairZ(double z) {
        return statistic(Math.rint(z));
    }

    /** A statistic to two significant digits, or to one if it is below 1. */
    static double statistic(double value) {
        return digits(value, Math.abs(value) < 1 ? 1 : 2, RoundingMode.HALF_UP);
    }

    static double oneDigit(double value) {
        return digits(value, 1, RoundingMode.HALF_UP);
    }

    /** An estimate to about the digits that a table prints: three, or for a share a tenth of a percent, unless its interval needs more to have a width. */
    static Estimate asPrinted(Estimate all, boolean share) {
        double scale = Math.min(
                share ? 0.01 : Math.abs(all.value()) / 10,
                all.interval() == null ? Double.POSITIVE_INFINITY : 10 * (all.high() - all.low()));
        DoubleUnaryOperator rounded = number -> Double.isFinite(number) && scale > 0
                ? toScaleOf(scale, number, RoundingMode.HALF_UP)
                : digits(number, 3, RoundingMode.HALF_UP);
        return new Estimate(
                rounded.applyAsDouble(all.value()),
                oneDigit(all.se()),
                rounded.applyAsDouble(all.low()),
                rounded.applyAsDouble(all.high()),
                all.method());
    }

    /** A number to the place of the second digit of a scale. One that would become 0 keeps a digit, and so its sign. */
    static double toScaleOf(double scale, double value, RoundingMode mode) {
        if (!Double.isFinite(scale) || scale == 0) {
            return digits(value, 1, mode);
        }
        double rounded = BigDecimal.valueOf(value)
                .setScale(1 - (int) Math.floor(Math.log10(scale)), mode)
                .doubleValue();
        return rounded == 0 ? digits(value, 1, mode) : rounded;
    }

    /**
     * A p-value, which stays on its side of alpha. It becomes alpha itself only if it is an upper bound, which is rounded up so that
     * it stays one.
     */
    Probability p(Probability p, boolean upperBound) {
        Probability rounded = onGrid(p.log10(), upperBound ? RoundingMode.CEILING : RoundingMode.HALF_UP);
        if (p.value() > alpha) {
            return rounded.value() > alpha ? rounded : onGrid(Math.log10(alpha) + NUDGE, RoundingMode.CEILING);
        }
        if (rounded.value() < alpha) {
            return rounded;
        }
        return upperBound ? Probability.of(alpha).asRounded() : onGrid(Math.log10(alpha) - NUDGE, RoundingMode.FLOOR);
    }

    /** The interval of a p-value, rounded outwards. It holds the rounded p-value too. */
    List<Probability> interval(List<Probability> ends, Probability rounded) {
        Probability low = onGrid(ends.get(0).log10(), RoundingMode.FLOOR);
        Probability high = onGrid(ends.get(1).log10(), RoundingMode.CEILING);
        return List.of(low.compareTo(rounded) < 0 ? low : rounded, high.compareTo(rounded) > 0 ? high : rounded);
    }

    /** Rounds a probability to one of the leading digits, or if it is small, to a power of ten whose exponent has up to two significant digits. */
    private Probability onGrid(double log10, RoundingMode mode) {
        if (!Double.isFinite(log10)) {
            return Probability.ofLog(log10).asRounded();
        }
        if (log10 >= LEAST_EXPONENT_WITH_A_DIGIT) {
            int power = (int) Math.floor(log10);
            double leading = digits(Math.pow(10, log10 - power), 12, RoundingMode.HALF_UP);
            int digit = leadingDigits.stream()
                    .filter(one -> mode == RoundingMode.FLOOR
                            ? one <= leading
                            : mode != RoundingMode.CEILING || one >= leading)
                    .min(Comparator.comparingDouble(one -> Math.abs(Math.log(one / leading))))
                    .orElseThrow();
            return Probability.of(Double.parseDouble(digit + "e" + power)).asRounded();
        }
        double exponent = digits(log10, log10 > -10 ? 1 : 2, mode);
        double value = Double.parseDouble("1e" + (long) exponent);
        return (value < Double.MIN_NORMAL ? Probability.ofLog(exponent * Math.log(10)) : Probability.of(value))
                .asRounded();
    }

    /** The first rounding keeps an error in the last bits from deciding the second. */
    private static double digits(double value, int digits, RoundingMode mode) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(13))
                        .round(new MathContext(digits, mode))
                        .doubleValue()
                : value;
    }
}
