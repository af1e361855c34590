package io.binrank.internal.table;

import io.binrank.Internal;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** Arithmetic on numbers as they were written in decimal, so that 0.3 - 0.2 ties with 1.1 - 1.0. */
@Internal
public final class Decimals {
    /** Whole numbers below this stay exact in sums of a thousand. */
    private static final double EXACT = 0x1p43;

    private Decimals() {}

    /** {@code a - b}. */
    public static double difference(double a, double b) {
        if (a == 0 || b == 0) {
            return a - b + 0.0;
        }
        double scale = scale(a, b);
        return scale > 0
                ? (Math.rint(a * scale) - Math.rint(b * scale)) / scale
                : BigDecimal.valueOf(a).subtract(BigDecimal.valueOf(b)).doubleValue();
    }

    /** {@code (a + b) / 2}. */
    public static double midpoint(double a, double b) {
        return a == b
                ? a
                : BigDecimal.valueOf(a)
                        .add(BigDecimal.valueOf(b))
                        .divide(BigDecimal.valueOf(2))
                        .doubleValue();
    }

    /** Aligned observations: each value less their mean, times their number so that ties stay exact. */
    public static double[] aligned(double[] values) {
        double scale = scale(values);
        double[] aligned = new double[values.length];
        if (scale > 0) {
            double sum = 0;
            for (double value : values) {
                sum += Math.rint(value * scale);
            }
            for (int j = 0; j < values.length; j++) {
                aligned[j] = (values.length * Math.rint(values[j] * scale) - sum) / scale + 0.0;
            }
            return aligned;
        }
        List<BigDecimal> written =
                Arrays.stream(values).mapToObj(BigDecimal::valueOf).toList();
        BigDecimal sum = written.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        Arrays.setAll(
                aligned,
                j -> written.get(j)
                        .multiply(BigDecimal.valueOf(values.length))
                        .subtract(sum)
                        .doubleValue());
        return aligned;
    }

    /** The least power of ten that makes all the values whole and leaves them small, or 0 if none does. */
    private static double scale(double... values) {
        double scale = 1;
        double greatest = 0;
        for (double value : values) {
            greatest = Math.max(greatest, Math.abs(value));
            while (scale <= 1e15 && Math.rint(value * scale) / scale != value) {
                scale *= 10;
            }
        }
        return scale <= 1e15 && greatest * scale < EXACT ? scale : 0;
    }
}
