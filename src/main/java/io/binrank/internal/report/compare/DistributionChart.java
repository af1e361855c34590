package io.binrank.internal.report.compare;

import io.binrank.internal.inference.interval.EstimatedDistribution;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.chart.Svg;
import io.binrank.internal.table.Interval;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;

/** Each group's estimated distribution function, with a box over each interval inside which it is not determined. */
final class DistributionChart {
    private static final int MOST_STEPS = 150;

    /** Positive values that span this factor get a logarithmic axis. */
    private static final double WIDE = 30;

    /** The share of the axis that is left at each side for open ends. */
    private static final double MARGIN = 0.12;

    private DistributionChart() {}

    /** The chart of the first groups, as many as have colours of their own; none if there are no estimates. */
    static List<Block> of(List<String> groups, List<EstimatedDistribution> all, String title) {
        List<EstimatedDistribution> drawn =
                all.stream().limit(Colours.DISTINCT.size()).toList();
        DoubleSummaryStatistics ends = drawn.stream()
                .flatMap(distribution -> distribution.intervals().stream())
                .flatMapToDouble(interval -> DoubleStream.of(interval.low(), interval.high()))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (ends.getCount() == 0) {
            return List.of();
        }
        boolean logarithmic = ends.getMin() > 0 && ends.getMax() > WIDE * ends.getMin();
        DoubleUnaryOperator place = value -> logarithmic ? Math.log(Math.max(0, value)) : value;
        double low = place.applyAsDouble(ends.getMin());
        double high = place.applyAsDouble(ends.getMax());
        double margin = high > low ? MARGIN * (high - low) : 1;
        Plot plot = new Plot(
                logarithmic
                        ? Axis.ofDecades(Svg.fitted(title, 230) + ", logarithmic scale", low - margin, high + margin)
                        : Axis.of(title, low - margin, high + margin),
                Axis.ofShares("Estimated share at or below the value"));
        for (int k = 0; k < drawn.size(); k++) {
            draw(plot, drawn.get(k), place, Colours.DISTINCT.get(k), Medium.PAGE.label(groups.get(k)));
        }
        return List.of(plot.figure(
                "Each group's estimated distribution; a curve that lies lower belongs to a group with higher values. "
                        + "Inside a box the data do not determine it. A box at the edge has no bound on that side."
                        + (drawn.size() < all.size() ? " The first " + drawn.size() + " groups are drawn." : "")));
    }

    /** Small neighbouring masses share a box, which holds the curve just the same. */
    private static void draw(
            Plot plot, EstimatedDistribution distribution, DoubleUnaryOperator place, String colour, String label) {
        double[] below = distribution.boundaries();
        List<Interval> intervals = distribution.intervals();
        double[] xs = {Double.NEGATIVE_INFINITY};
        double[] ys = {0};
        for (int from = 0, to = 1; to <= intervals.size(); to++) {
            if (to < intervals.size() && below[to + 1] - below[from] < 1.0 / MOST_STEPS) {
                continue;
            }
            double left = place.applyAsDouble(intervals.get(from).low());
            double right = place.applyAsDouble(intervals.get(to - 1).high());
            xs = ArrayUtils.add(xs, left);
            ys = ArrayUtils.add(ys, below[from]);
            if (right > left) {
                plot.curve(xs, ys, colour, label);
                plot.box(left, right, below[from], below[to], colour, label);
                xs = new double[0];
                ys = new double[0];
            }
            xs = ArrayUtils.add(xs, right);
            ys = ArrayUtils.add(ys, below[to]);
            from = to;
        }
        plot.curve(ArrayUtils.add(xs, Double.POSITIVE_INFINITY), ArrayUtils.add(ys, 1), colour, label);
        plot.legend(colour, label);
    }
}
