package io.binrank.internal.report.compare;

import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Charts;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.chart.RowChart;
import io.binrank.internal.report.chart.Svg;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;

/** The charts of numbers on their own axis: each group's quartiles, and its distribution function. */
final class ValueCharts {
    private static final int MOST_STEPS = 200;

    /** The axis is logarithmic if values reach this many times further above their median than below it. */
    private static final double SKEWED = 5;

    private final Charts.Shares counts;
    private final PooledLevels levels;
    private final double[] values;
    private final boolean logarithmic;
    private final Axis axis;

    private ValueCharts(Charts.Shares counts, LevelMeanings.Lookup meanings, String title) {
        this.counts = counts;
        levels = PooledLevels.of(counts.pooled(), MOST_STEPS);
        values = Arrays.stream(levels.highest())
                .map(level -> end(meanings.of(level)))
                .toArray();
        double least = end(meanings.of(levels.lowest()[0]));
        double most = values[values.length - 1];
        double[] upTo = Vectors.cumulativeSums(Arrays.stream(levels.counts())
                .reduce((sum, row) -> Vectors.plus(sum, 1, row))
                .orElseThrow());
        double median = values[SortedRun.firstAtLeast(upTo, upTo[upTo.length - 1] / 2)];
        double positive = least > 0
                ? least
                : Arrays.stream(values).filter(value -> value > 0).findFirst().orElse(1);
        logarithmic = least >= 0 && most - median > SKEWED * (median - least) && most > 10 * positive;
        double margin = 0.02 * (logarithmic ? Math.log(most / positive) : most - least);
        axis = logarithmic
                ? Axis.ofDecades(
                        Svg.fitted(title, 230) + ", logarithmic scale",
                        Math.log(positive) - margin,
                        Math.log(most) + margin)
                : Axis.of(title, least - margin, most + margin);
    }

    /** The charts of a table, unless it has so few levels that bars show them all, or its quartiles are no numbers. */
    static List<Block> of(Charts.Shares counts, StratifiedTable table, EstimateTable estimates, String title) {
        if (!Quartiles.anyIn(estimates) || table.pooled().nonEmptyLevelCount() <= Charts.MAX_BAR_LEVELS) {
            return List.of();
        }
        ValueCharts charts = new ValueCharts(counts, table.meanings().in(table.pooled()), Medium.PAGE.label(title));
        return List.of(charts.quartiles(estimates), charts.curves());
    }

    /** Where a level is drawn: at its upper end, unless it has none. */
    private static double end(Interval level) {
        return Double.isFinite(level.high()) ? level.high() : level.low();
    }

    private double place(double value) {
        return logarithmic ? Math.log(Math.max(0, value)) : value;
    }

    private String colour(int group) {
        return counts.groups().size() > Colours.DISTINCT.size() ? Colours.MAIN : Colours.DISTINCT.get(group);
    }

    /** The chart of quartiles. Its axis leaves out the tails, which would squeeze the boxes. */
    private Block quartiles(EstimateTable estimates) {
        List<String> names = Charts.drawnGroups(counts);
        List<double[]> quartiles = counts.groups().names().stream()
                .limit(names.size())
                .map(group -> Quartiles.of(estimates, group))
                .toList();
        DoubleSummaryStatistics reach = quartiles.stream()
                .flatMapToDouble(Arrays::stream)
                .map(this::place)
                .filter(Double::isFinite)
                .summaryStatistics();
        double margin = 0.15 * (reach.getMax() - reach.getMin());
        double from = Math.max(axis.from(), reach.getMin() - margin);
        double to = Math.min(axis.to(), reach.getMax() + margin);
        RowChart rows = new RowChart(
                names,
                reach.getMax() > reach.getMin() && from < to
                        ? logarithmic ? Axis.ofDecades(axis.title(), from, to) : Axis.of(axis.title(), from, to)
                        : axis);
        boolean partial = false;
        for (int k = 0; k < names.size(); k++) {
            double[] own = quartiles.get(k);
            double[] known = Arrays.stream(own)
                    .filter(quartile -> !Double.isNaN(quartile))
                    .toArray();
            partial |= known.length < 3;
            if (known.length > 0) {
                rows.quartiles(
                        k,
                        place(known[0]),
                        place(own[1]),
                        place(known[known.length - 1]),
                        colour(k),
                        Arrays.stream(own).mapToObj(Numbers::value).collect(Collectors.joining(", ")));
            }
        }
        return new Block.Figure(
                "Each group's middle half, from quartile to quartile, with a line at its median."
                        + (partial ? " A quartile that lies in a band is left out." : "")
                        + Charts.truncationNote(counts),
                rows.drawing(),
                List.of());
    }

    private Block curves() {
        List<String> names = Charts.drawnGroups(counts);
        double[][] shares = Matrices.ofRows(
                names.size(),
                k -> Vectors.scaled(
                        Vectors.cumulativeSums(levels.counts()[k]),
                        1 / Arrays.stream(levels.counts()[k]).sum()));
        Plot plot = new Plot(axis, Axis.ofShares("Share at or below the value"));
        double[] xs = Vectors.of(2 * values.length, i -> place(values[i / 2]));
        Charts.drawCurves(
                plot,
                names,
                shares,
                (k, colour) -> plot.curve(
                        xs,
                        Vectors.of(
                                xs.length,
                                i -> levels.merged() || i % 2 == 1
                                        ? shares[k][i / 2]
                                        : i == 0 ? 0 : shares[k][i / 2 - 1]),
                        colour,
                        names.get(k)));
        return plot.figure("Cumulative shares of the " + counts.of()
                + "; a curve further to the right belongs to a group with higher values."
                + (logarithmic && values[0] <= 0 ? " Zeros are at the left edge." : "")
                + Charts.truncationNote(counts));
    }
}
