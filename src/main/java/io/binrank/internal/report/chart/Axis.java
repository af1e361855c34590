package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TextTable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** A titled range of numbers with labelled ticks. */
@Internal
public record Axis(String title, double from, double to, Map<Double, String> ticks) {
    /** An axis with ticks at round numbers. */
    public static Axis of(String title, double from, double to) {
        return of(title, from, to, value -> Numbers.significant(value, 6));
    }

    public static Axis of(String title, double from, double to, DoubleFunction<String> label) {
        double end = to > from ? to : from + 1;
        double decade = Math.pow(10, Math.floor(Math.log10((end - from) / 5)));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * decade)
                .filter(size -> (end - from) / size <= 6)
                .findFirst()
                .orElse(10 * decade);
        Map<Double, String> ticks = new TreeMap<>();
        for (long i = (long) Math.ceil(from / step - 1e-9); (double) i <= end / step + 1e-9 && ticks.size() < 10; i++) {
            ticks.put((double) i * step, label.apply((double) i * step));
        }
        return new Axis(title, from, end, ticks);
    }

    /** An axis of natural logarithms, with ticks at the round numbers nearest to even spacing. */
    public static Axis ofLogs(String title, double from, double to) {
        Axis even = of(title, from, to);
        int digits = Math.max(1, 1 - (int) Math.floor(Math.log10((to - from) / 2.5)));
        Map<Double, String> ticks = new TreeMap<>();
        for (double log : even.ticks.keySet()) {
            String label = Numbers.significant(Math.exp(Math.max(-700, Math.min(700, log))), digits);
            ticks.put(Math.log(Double.parseDouble(label)), label);
        }
        ticks.keySet().removeIf(log -> log < from || log > to);
        return new Axis(title, from, to, ticks);
    }

    /** An axis of logarithms, with ticks at 1, 2 and 5 times the powers of ten where those fit. */
    public static Axis ofDecades(String title, double from, double to) {
        double decades = (to - from) / Math.log(10);
        if (decades < 0.5 || decades > 6) {
            return ofLogs(title, from, to);
        }
        Map<Double, String> ticks = new TreeMap<>();
        for (int power = (int) Math.floor(from / Math.log(10)); power * Math.log(10) <= to; power++) {
            for (double factor : decades > 3.5
                    ? new double[] {1}
                    : decades > 1 ? new double[] {1, 2, 5} : new double[] {1, 1.5, 2, 3, 5, 7}) {
                double value = factor * Math.pow(10, power);
                ticks.put(Math.log(value), Numbers.significant(value, 2));
            }
        }
        ticks.keySet().removeIf(log -> log < from || log > to);
        return new Axis(title, from, to, ticks);
    }

    /** An axis of shares from 0 to 1, labelled in per cent. */
    public static Axis ofShares(String title) {
        return of(title, 0, 1, Phrases::percent);
    }

    /** An axis with a place for each label, of which as many are written as fit. */
    public static Axis ofLabels(String title, List<String> labels) {
        int widest = labels.stream()
                .mapToInt(label -> Math.min(12, TextTable.width(label)))
                .max()
                .orElse(1);
        int step = (int) Math.ceil(labels.size() * Math.max(6, widest + 1.0) / 56);
        Map<Double, String> ticks = new TreeMap<>();
        for (int i = step / 2; i < labels.size(); i += step) {
            ticks.put((double) i, Svg.fitted(labels.get(i), 76));
        }
        return new Axis(title, -0.5, labels.size() - 0.5, ticks);
    }

    /** Where a value lies between two positions of the drawing. One beyond the axis lies at its end. */
    double position(double value, double start, double end) {
        return start + (end - start) * Math.max(0, Math.min(1, (value - from) / (to - from)));
    }

    /** Draws it as a horizontal axis, with grid lines up to the top. */
    void drawBelow(Svg svg, double left, double right, double top, double bottom) {
        ticks.forEach((value, label) -> {
            svg.line(position(value, left, right), top, position(value, left, right), bottom + 3, "grid");
            svg.text(label, position(value, left, right), bottom + 15, Svg.Anchor.MIDDLE);
        });
        svg.line(left, bottom, right, bottom, "axis");
        svg.text(Svg.fitted(title, right - left), (left + right) / 2, bottom + 32, Svg.Anchor.MIDDLE);
    }
}
