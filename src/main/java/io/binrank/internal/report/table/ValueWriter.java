package io.binrank.internal.report.table;

import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.report.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;

/** Chooses the decimals of a value column's figures. */
final class ValueWriter {
    private static final int MOST_DECIMALS = 8;

    private ValueWriter() {}

    /**
     * How a value column's figures are written. They share the decimals that give the typical one three digits, and the typical interval a width.
     * Percentiles of values with few decimals have those instead, and are not rounded.
     */
    static DoubleFunction<String> of(Measure measure, List<Estimate> found) {
        ToIntFunction<ToDoubleFunction<Estimate>> exponent = size -> {
            double[] sizes = found.stream()
                    .mapToDouble(size)
                    .filter(one -> one > 0 && Double.isFinite(one))
                    .sorted()
                    .toArray();
            return sizes.length == 0 ? 2 : (int) Math.floor(Math.log10(sizes[sizes.length / 2]));
        };
        int decimals = Math.max(
                0,
                Math.max(
                        2 - exponent.applyAsInt(one -> Math.abs(one.value())),
                        -exponent.applyAsInt(one -> one.high() - one.low())));
        int written = found.stream()
                .flatMapToDouble(one -> DoubleStream.of(one.low(), one.high()))
                .filter(Double::isFinite)
                .distinct()
                .mapToInt(ValueWriter::decimalsOf)
                .max()
                .orElse(0);
        if (measure.equals(Quartiles.PERCENTILE) && written <= Math.min(MOST_DECIMALS, decimals + 2)) {
            return number -> decimalsOf(number) <= written && Math.abs(number) < 1e15
                    ? Numbers.fixed(number, written)
                    : Numbers.value(number);
        }
        return number -> decimals > MOST_DECIMALS || Math.abs(number) >= 1e15
                ? Numbers.value(number)
                : number != 0 && Math.abs(number) < Math.pow(10, 1 - decimals)
                        ? Numbers.significant(number, 2)
                        : Numbers.fixed(number, decimals);
    }

    private static int decimalsOf(double number) {
        return Math.max(0, BigDecimal.valueOf(number).stripTrailingZeros().scale());
    }
}
