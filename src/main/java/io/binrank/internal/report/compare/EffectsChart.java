package io.binrank.internal.report.compare;

import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import io.binrank.internal.report.chart.RowChart;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One chart of all analyses of a run: each group's share at or above the first threshold, or else its mean percentile, with its interval.
 * It runs along time if one column of years or dates sets the analyses apart.
 */
final class EffectsChart {
    private static final int MOST_ROWS = 20;
    private static final int MOST_TIMES = 200;

    private final PublishedRun<ComparisonDetails> run;
    private final double alpha;
    private final List<PublishedAnalysis<ComparisonDetails>> known;
    private final List<String> allGroups;
    private final List<String> groups;
    private final @Nullable Double threshold;

    private EffectsChart(PublishedRun<ComparisonDetails> run, double[] thresholds, double alpha) {
        this.run = run;
        this.alpha = alpha;
        threshold = thresholds.length == 0 ? null : thresholds[0];
        known = run.analyses().stream()
                .filter(one -> thresholds.length == 0
                        ? !one.details().groups().isEmpty()
                        : !one.isSuppressed()
                                && !one.estimates().of(Thresholds.SHARE).isEmpty())
                .toList();
        allGroups = run.analyses().get(0).groups().all();
        groups = allGroups.stream().limit(Colours.DISTINCT.size()).toList();
    }

    /** The chart, unless fewer than two analyses have estimates. */
    static List<Block> of(PublishedRun<ComparisonDetails> run, double[] thresholds, double alpha) {
        EffectsChart chart = new EffectsChart(run, thresholds, alpha);
        if (chart.known.size() < 2) {
            return List.of();
        }
        boolean series = run.selection().by().size() == 1
                && run.selection().values().size() == 1
                && chart.known.size() <= MOST_TIMES;
        Optional<double[]> times =
                series ? Timeline.of(chart.known.stream().map(chart::label).toList()) : Optional.empty();
        return List.of(times.map(chart::alongTime).orElseGet(chart::inRows));
    }

    private String label(PublishedAnalysis<?> analysis) {
        return Medium.PAGE.label(Stream.concat(
                        analysis.by().values().stream(),
                        Stream.of(run.title(analysis.value()))
                                .filter(value -> run.selection().values().size() > 1))
                .collect(Collectors.joining(", ")));
    }

    /** The estimates to draw, by analysis and group. */
    private List<List<Estimate>> effects(List<PublishedAnalysis<ComparisonDetails>> analyses) {
        return analyses.stream()
                .map(analysis -> groups.stream()
                        .map(group -> analysis.estimates()
                                .first(threshold == null ? ComparisonDetails.EFFECT : Thresholds.SHARE, group, null))
                        .toList())
                .toList();
    }

    private Axis axis(List<List<Estimate>> effects) {
        DoubleSummaryStatistics ends = DoubleStream.concat(
                        DoubleStream.of(threshold == null ? 0.5 : 0),
                        effects.stream()
                                .flatMap(List::stream)
                                .flatMapToDouble(one -> DoubleStream.of(one.value(), one.low(), one.high())))
                .filter(Double::isFinite)
                .summaryStatistics();
        double margin = Math.max(1e-9, 0.04 * (ends.getMax() - ends.getMin()));
        double from = Math.max(0, ends.getMin() - margin);
        double to = Math.min(1, ends.getMax() + margin);
        return threshold == null
                ? Axis.of("Mean percentile", from, to, share -> Numbers.significant(100 * share, 6))
                : Axis.of("Share at or above " + Interval.number(threshold), from, to, Phrases::percent);
    }

    private String caption(int drawn) {
        return (threshold == null
                        ? "Each group's mean percentile within its own analysis, where 50 is the average,"
                        : "Each group's share")
                + " with its " + Phrases.percent(1 - alpha) + " interval, not adjusted for their number."
                + (run.selection().strata().isEmpty()
                        ? ""
                        : threshold == null
                                ? " It is adjusted for the strata."
                                : " The shares pool the strata, within which the groups may lie in another order.")
                + (drawn < known.size()
                        ? " The " + drawn + " analyses with the smallest p-values are drawn."
                        : known.size() < run.analyses().size()
                                ? " Analyses that are undefined or withheld are left out."
                                : "")
                + (groups.size() < allGroups.size() ? " The first " + groups.size() + " groups are drawn." : "");
    }

    private String tooltip(PublishedAnalysis<?> analysis, int group, Estimate effect) {
        return label(analysis) + ", " + Medium.PAGE.label(groups.get(group)) + ": "
                + Phrases.percentWithInterval(effect);
    }

    private Block alongTime(double[] times) {
        List<List<Estimate>> effects = effects(known);
        int[] order = Vectors.sortedIndices(times);
        double span = times[order[order.length - 1]] - times[order[0]];
        double margin = span / Math.min(12, 2 * order.length);
        Map<Double, String> ticks = new TreeMap<>();
        double room = (span + 2 * margin)
                * (1 + known.stream().mapToInt(one -> label(one).length()).max().orElseThrow())
                / 56;
        double free = Double.NEGATIVE_INFINITY;
        for (int i : order) {
            if (times[i] >= free) {
                ticks.put(times[i], label(known.get(i)));
                free = times[i] + room;
            }
        }
        Plot plot = new Plot(
                new Axis(
                        Medium.PAGE.label(run.title(run.selection().by().get(0))),
                        times[order[0]] - margin,
                        times[order[order.length - 1]] + margin,
                        ticks),
                axis(effects));
        double step = Math.min(4, 200.0 / order.length / groups.size());
        for (int k = 0; k < groups.size(); k++) {
            int group = k;
            int[] present = Arrays.stream(order)
                    .filter(i -> !Double.isNaN(effects.get(i).get(group).value()))
                    .toArray();
            double offset = step * (k - (groups.size() - 1) / 2.0);
            plot.trace(
                    Vectors.of(present.length, i -> times[present[i]]),
                    offset,
                    Vectors.of(
                            present.length,
                            i -> effects.get(present[i]).get(group).value()),
                    Colours.DISTINCT.get(k));
            for (int i : order) {
                plot.estimate(
                        times[i],
                        offset,
                        effects.get(i).get(k),
                        Colours.DISTINCT.get(k),
                        tooltip(known.get(i), k, effects.get(i).get(k)));
            }
            plot.legend(Colours.DISTINCT.get(k), Medium.PAGE.label(groups.get(k)));
        }
        return plot.figure(caption(known.size()));
    }

    private Block inRows() {
        Set<PublishedAnalysis<?>> strongest = Collections.newSetFromMap(new IdentityHashMap<>());
        run.bySignificance().stream()
                .filter(one -> !one.isSuppressed())
                .limit(MOST_ROWS)
                .forEach(strongest::add);
        List<PublishedAnalysis<ComparisonDetails>> drawn = known.stream()
                .filter(one -> known.size() <= MOST_ROWS || strongest.contains(one))
                .toList();
        List<List<Estimate>> effects = effects(drawn);
        RowChart rows = new RowChart(drawn.stream().map(this::label).toList(), axis(effects), groups.size());
        if (threshold == null) {
            rows.reference(0.5, drawn.size());
        }
        for (int row = 0; row < drawn.size(); row++) {
            for (int k = 0; k < groups.size(); k++) {
                rows.estimate(
                        row,
                        k,
                        effects.get(row).get(k),
                        Colours.DISTINCT.get(k),
                        tooltip(drawn.get(row), k, effects.get(row).get(k)));
            }
        }
        return new Block.Figure(
                caption(drawn.size()),
                rows.drawing(),
                IntStream.range(0, groups.size())
                        .mapToObj(k -> new Block.LegendEntry(Colours.DISTINCT.get(k), Medium.PAGE.label(groups.get(k))))
                        .toList());
    }
}
