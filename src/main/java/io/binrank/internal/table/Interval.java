package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.table.Cuts;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Optional;

/** A range of values. An end without a bound is infinite, and a single number is a closed interval of no width. */
@Internal
public record Interval(double low, boolean lowClosed, double high, boolean highClosed) implements Serializable {
    /** Orders intervals by their lower ends, and then by their upper ones. */
    public static final Comparator<Interval> ORDER = Comparator.comparingDouble(Interval::low)
            .thenComparing(interval -> !interval.lowClosed)
            .thenComparingDouble(Interval::high)
            .thenComparing(Interval::highClosed);

    /** The interval that holds one number. */
    public static Interval point(double value) {
        return new Interval(value, true, value, true);
    }

    /** The interval between two ends, unless they are reversed or neither is finite. Equal ends are an exact value. */
    public static Optional<Interval> between(double low, double high, Cuts.Closed closed) {
        if (!(low <= high) || (Double.isInfinite(low) && Double.isInfinite(high))) {
            return Optional.empty();
        }
        boolean left = closed == Cuts.Closed.LEFT;
        Interval wide =
                new Interval(low + 0.0, left && Double.isFinite(low), high + 0.0, !left && Double.isFinite(high));
        return Optional.of(low == high ? point(low + 0.0) : wide);
    }

    /** Whether this holds one number alone. */
    public boolean isPoint() {
        return low == high;
    }

    /** Whether every value here is below every value of {@code other}. */
    public boolean isBelow(Interval other) {
        return high < other.low || (high == other.low && !(highClosed && other.lowClosed));
    }

    /** The label of the interval, such as {@code <15}, {@code [15, 25)} or {@code >=25}. */
    @Override
    public String toString() {
        if (isPoint()) {
            return number(low);
        }
        if (low == Double.NEGATIVE_INFINITY) {
            return (highClosed ? "<=" : "<") + number(high);
        }
        if (high == Double.POSITIVE_INFINITY) {
            return (lowClosed ? ">=" : ">") + number(low);
        }
        return (lowClosed ? "[" : "(") + number(low) + ", " + number(high) + (highClosed ? "]" : ")");
    }

    /** A number as people write it: no trailing zeros, and an exponent only when it is very large or small. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        String shortest = Double.toString(value);
        if (value != Math.rint(value) && shortest.indexOf('E') < 0) {
            return shortest;
        }
        BigDecimal decimal = new BigDecimal(shortest).stripTrailingZeros();
        return Math.abs(decimal.scale() - decimal.precision()) > 20 ? decimal.toString() : decimal.toPlainString();
    }
}
