package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Comparator;

/** A range of values. An end without a bound is infinite, and a single number is a closed interval of no width. */
@Internal
public record Interval(double low, boolean lowClosed, double high, boolean highClosed) implements Serializable {
    /** Lowest first, for intervals that do not overlap. */
    public static final Comparator<Interval> ORDER = Comparator.comparingDouble(Interval::low)
            .thenComparing(interval -> !interval.lowClosed)
            .thenComparingDouble(Interval::high)
            .thenComparing(Interval::highClosed);

    /** The interval that holds one number. */
    public static Interval point(double value) {
        return new Interval(value, true, value, true);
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
        BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
        return Math.abs(decimal.scale() - decimal.precision()) > 20 ? decimal.toString() : decimal.toPlainString();
    }
}
