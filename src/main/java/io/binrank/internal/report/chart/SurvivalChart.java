package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.internal.inference.describe.SurvivalCurve;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Curves of survival on a true axis of time, with the numbers at risk. */
@Internal
public final class SurvivalChart {
    private static final int MOST_CURVES = 60;

    /** A curve keeps a point only if it has moved by this share of an axis. */
    private static final double VISIBLE = 0.002;

    private SurvivalChart() {}

    /** The chart and the table of some curves. The curve of all groups is shown only if it is the only one. */
    public static List<Block> of(List<SurvivalCurve> all, String time) {
        List<SurvivalCurve> curves = all.stream()
                .filter(curve -> curve.group() != null || all.size() == 1)
                .limit(MOST_CURVES)
                .toList();
        if (curves.isEmpty()) {
            return List.of();
        }
        List<String> names = curves.stream()
                .map(curve -> Medium.PAGE.label(Objects.requireNonNullElse(curve.group(), "All")))
                .toList();
        double last = curves.stream()
                .flatMap(curve -> curve.steps().stream())
                .mapToDouble(step -> Double.isFinite(step.time().high())
                        ? step.time().high()
                        : step.time().low())
                .max()
                .orElse(1);
        Plot plot = new Plot(Axis.of(Medium.PAGE.label(time), 0, last), Axis.ofShares("Share with no event yet"));
        List<double[][]> lines = curves.stream().map(curve -> line(curve, last)).toList();
        Charts.drawCurves(
                plot,
                names,
                Matrices.ofRows(lines.size(), k -> new double[] {area(lines.get(k), last)}),
                (k, colour) -> plot.curve(lines.get(k)[0], lines.get(k)[1], colour, names.get(k)));
        Block.Table table = new Block.Table().left("at risk at");
        curves.get(0).atRisk().keySet().forEach(at -> table.right(Interval.number(at)));
        IntStream.range(0, curves.size())
                .forEach(k -> table.row(Stream.concat(
                                Stream.of(names.get(k)),
                                curves.get(k).atRisk().values().stream().map(Numbers::count))
                        .toArray(String[]::new)));
        return List.of(
                plot.figure("Survival over time. Each curve ends with its group's follow-up."
                        + (all.size() > MOST_CURVES + 1 ? " The first " + MOST_CURVES + " groups are drawn." : "")),
                table);
    }

    /** The times and the heights of a curve's corners. It falls at a time, or across a band. A band without an end is left out. */
    private static double[][] line(SurvivalCurve curve, double last) {
        List<double[]> corners = new ArrayList<>(List.of(new double[] {0, 1}));
        List<SurvivalCurve.Step> steps = curve.steps();
        double height = 1;
        for (int j = 0; j < steps.size(); j++) {
            Interval time = steps.get(j).time();
            double[] drawn = corners.get(corners.size() - 1);
            double next = Double.isFinite(time.high()) ? steps.get(j).survival().value() : height;
            if (j + 1 == steps.size()
                    || drawn[1] - next > VISIBLE
                    || (next < height && time.low() - drawn[0] > VISIBLE * last)) {
                corners.add(new double[] {Math.max(0, time.low()), height});
                corners.add(new double[] {Double.isFinite(time.high()) ? time.high() : time.low(), next});
            }
            height = next;
        }
        return Matrices.ofRows(
                2, axis -> corners.stream().mapToDouble(corner -> corner[axis]).toArray());
    }

    /** The area under a curve that goes on level to the last time. */
    private static double area(double[][] line, double last) {
        return Vectors.sum(
                line[0].length, i -> line[1][i] * ((i + 1 < line[0].length ? line[0][i + 1] : last) - line[0][i]));
    }
}
