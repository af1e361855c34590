package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.NullDistribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** The charts that several commands draw. */
@Internal
public final class Charts {
    public static final int MAX_BAR_LEVELS = 10;
    private static final int MAX_POINTS = 60;
    private static final int MAX_GROUPS = 60;
    private static final int BINS = 50;

    /** A row of a forest plot. */
    public record Row(String label, double value, double low, double high) {
        public static Row of(String label, Estimate estimate) {
            return new Row(label, estimate.value(), estimate.low(), estimate.high());
        }
    }

    /** The groups by level, and what their shares are of: "records" or "weight". */
    public record Shares(Groups groups, OrderedCounts pooled, String of) {
        public static Shares ofRecords(StratifiedTable table) {
            return new Shares(table.groups(), table.pooled(), "records");
        }
    }

    private Charts() {}

    /** Each group's records as one bar, divided by level. */
    public static Block stackedBars(Shares counts, String caption) {
        LevelShares levels = LevelShares.of(counts.pooled, MAX_BAR_LEVELS);
        List<String> groups = drawnGroups(counts);
        List<Block.LegendEntry> legend = new ArrayList<>();
        for (String label : levels.labels()) {
            String colour = Colours.ordered(legend.size(), levels.labels().size());
            legend.add(new Block.LegendEntry(colour, Medium.PAGE.label(label)));
        }
        RowChart rows = new RowChart(groups, Axis.ofShares("Share of the group's " + counts.of));
        for (int k = 0; k < groups.size(); k++) {
            double[] upTo = levels.cumulative(k);
            for (int j = 0; j < upTo.length; j++) {
                double share = levels.shares()[k][j];
                if (share > 0) {
                    String tooltip =
                            TextTable.label(legend.get(j).label()) + ": " + Numbers.fixed(100 * share, 1) + "%";
                    rows.bar(k, upTo[j] - share, upTo[j], legend.get(j).colour(), tooltip);
                }
            }
        }
        String merged = levels.merged() ? " Neighbouring levels are merged for the chart." : "";
        return new Block.Figure(caption + merged + truncationNote(counts), rows.drawing(), legend);
    }

    /** Each group's share up to each level.  */
    public static Block cumulativeCurves(Shares counts) {
        LevelShares levels = LevelShares.of(counts.pooled, MAX_POINTS);
        List<String> names = drawnGroups(counts);
        int groups = names.size();
        Plot plot =
                new Plot(Axis.ofLabels("Level", levels.upperLabels()), Axis.ofShares("Share at or below the level"));
        double[][] shares = Matrices.ofRows(groups, levels::cumulative);
        drawCurves(plot, names, shares, (k, colour) -> plot.profile(shares[k], colour, names.get(k)));
        String caption = "Cumulative shares of the " + counts.of
                + "; a curve that lies lower belongs to a group with higher values.";
        return plot.figure(caption + truncationNote(counts));
    }

    /** Calls {@code draw} with each group's position and colour, and makes the legend. Among many groups only the lowest and the highest are coloured. */
    public static void drawCurves(Plot plot, List<String> names, double[][] shares, BiConsumer<Integer, String> draw) {
        int[] byHeight = Vectors.sortedIndices(
                Vectors.of(shares.length, k -> Arrays.stream(shares[k]).sum()));
        boolean many = shares.length > Colours.DISTINCT.size();
        List<Integer> coloured = many
                ? List.of(byHeight[0], byHeight[shares.length - 1])
                : IntStream.range(0, shares.length).boxed().toList();
        IntStream.range(0, shares.length)
                .filter(k -> !coloured.contains(k))
                .forEach(k -> draw.accept(k, Colours.MUTED));
        for (int i = 0; i < coloured.size(); i++) {
            draw.accept(coloured.get(i), Colours.DISTINCT.get(i));
            plot.legend(Colours.DISTINCT.get(i), names.get(coloured.get(i)));
        }
        if (many) {
            plot.legend(Colours.MUTED, "other groups");
        }
    }

    public static List<String> drawnGroups(Shares counts) {
        return counts.groups().names().stream()
                .limit(MAX_GROUPS)
                .map(Medium.PAGE::label)
                .toList();
    }

    public static String truncationNote(Shares counts) {
        return counts.groups().size() > MAX_GROUPS ? " The first " + MAX_GROUPS + " groups are drawn." : "";
    }

    /** Shares with their intervals, on an axis from zero. */
    public static Block shares(String caption, String title, List<Row> shares) {
        double top = shares.stream()
                .flatMapToDouble(one -> DoubleStream.of(one.value, one.high))
                .filter(share -> share > 0)
                .max()
                .orElse(1);
        RowChart rows = new RowChart(
                shares.stream().map(Row::label).toList(), Axis.of(title, 0, Math.min(1, 1.05 * top), Phrases::percent));
        IntStream.range(0, shares.size())
                .forEach(row -> rows.estimate(row, shares.get(row).value, shares.get(row).low, shares.get(row).high));
        return new Block.Figure(caption, rows.drawing(), List.of());
    }

    /** Estimates with their intervals, around the value that means no effect. */
    public static Block forestPlot(
            String caption, List<Row> estimates, double nullValue, BiFunction<Double, Double, Axis> axis) {
        double halfWidth = 1.08
                * estimates.stream()
                        .flatMapToDouble(one -> DoubleStream.of(one.value, one.low, one.high))
                        .filter(Double::isFinite)
                        .map(value -> Math.abs(value - nullValue))
                        .filter(distance -> distance > 1e-5)
                        .max()
                        .orElse(0.01);
        List<String> labels = estimates.stream().map(Row::label).toList();
        RowChart rows = new RowChart(labels, axis.apply(nullValue - halfWidth, nullValue + halfWidth));
        rows.reference(nullValue, estimates.size());
        for (int row = 0; row < estimates.size(); row++) {
            Row one = estimates.get(row);
            rows.estimate(row, one.value, one.low, one.high);
        }
        return new Block.Figure(caption, rows.drawing(), List.of());
    }

    /** The permutation distribution as a histogram, with the large-sample curve and the observed value. */
    public static Block nullDistribution(String test, TestResult result, NullDistribution computed) {
        NullDistribution distribution = widened(computed);
        double least = quantile(distribution, 0.0005);
        double greatest = Math.max(quantile(distribution, 0.9995), least + 1e-3);
        double span = greatest - least;
        boolean twoSided = result.observed().alternative() == Alternative.TWO_SIDED;
        double observed = twoSided ? Math.abs(result.statistic()) : result.statistic();
        double from = Math.max(least - span, Math.min(least, observed));
        double to = observed > greatest + span ? greatest : Math.max(greatest, observed);
        double width = (to - from) / BINS;
        double[] density = binned(distribution, from, width);
        double tallest = 1.15 * Arrays.stream(density).max().orElse(1);
        String name = twoSided ? "Size of z" : "Statistic";
        Plot plot = new Plot(
                Axis.of(name + " if the null hypothesis holds", from, to + width), Axis.of("Density", 0, tallest));
        IntStream.range(0, BINS)
                .filter(i -> density[i] > 0)
                .forEach(i -> plot.bar(from + i * width, from + (i + 1) * width, density[i], Colours.MUTED));
        plot.legend(
                Colours.MUTED,
                result.significance().method() == PValue.Method.EXACT
                        ? "exact distribution"
                        : result.significance().method() == PValue.Method.BOOTSTRAP
                                ? "bootstrap samples"
                                : "permutations");
        asymptoticDensity(result).ifPresent(curve -> {
            double[] xs = IntStream.range(0, 2 * BINS)
                    .mapToDouble(i -> from + (i + 0.5) * width / 2)
                    .filter(x -> curve.applyAsDouble(x) <= tallest)
                    .toArray();
            plot.curve(xs, Arrays.stream(xs).map(curve).toArray(), Colours.MAIN, "");
            OptionalInt df = result.df();
            plot.legend(Colours.MAIN, df.isPresent() ? "chi-square, " + df.getAsInt() + " df" : "normal limit");
        });
        plot.mark(observed, "observed " + Numbers.fixed(observed, 2));
        return plot.figure("What chance alone gives for " + test + ", and what was observed.");
    }

    private static Optional<DoubleUnaryOperator> asymptoticDensity(TestResult result) {
        if (result.df().orElse(0) > 0) {
            return Optional.of(ChiSquaredDistribution.of(result.df().getAsInt())::density);
        }
        double folds = result.observed().alternative() == Alternative.TWO_SIDED ? 2 : 1;
        return result.z().isPresent() ? Optional.of(z -> folds * Tails.normalDensity(z)) : Optional.empty();
    }

    /** Single values extend halfway to their neighbours, so that their bars can be compared with a density. */
    static NullDistribution widened(NullDistribution bins) {
        int last = bins.size() - 1;
        if (last == 0 || IntStream.rangeClosed(0, last).anyMatch(i -> bins.to(i) > bins.from(i))) {
            return bins;
        }
        double[] edges = new double[last + 2];
        IntStream.rangeClosed(1, last).forEach(i -> edges[i] = (bins.from(i - 1) + bins.from(i)) / 2);
        edges[0] = Math.max(bins.from(0) < 0 ? Double.NEGATIVE_INFINITY : 0, 2 * bins.from(0) - edges[1]);
        edges[last + 1] = 2 * bins.from(last) - edges[last];
        return new NullDistribution(
                Arrays.copyOf(edges, last + 1),
                Arrays.copyOfRange(edges, 1, last + 2),
                IntStream.rangeClosed(0, last).mapToDouble(bins::probability).toArray());
    }

    private static double quantile(NullDistribution bins, double share) {
        double below = 0;
        int bin = 0;
        while (bin < bins.size() - 1 && below + bins.probability(bin) < share) {
            below += bins.probability(bin++);
        }
        return share < 0.5 ? bins.from(bin) : bins.to(bin);
    }

    /** The density in equal bins. A bin of the distribution is spread evenly over those that it overlaps. */
    private static double[] binned(NullDistribution bins, double from, double width) {
        double[] density = new double[BINS];
        for (int i = 0; i < bins.size(); i++) {
            double start = (bins.from(i) - from) / width;
            double end = (bins.to(i) - from) / width;
            for (int bin = Math.max(0, Math.min(BINS - 1, (int) start));
                    bin < BINS && bin <= end && start <= BINS + 1e-9;
                    bin++) {
                double share =
                        end > start ? Math.max(0, Math.min(end, bin + 1) - Math.max(start, bin)) / (end - start) : 1;
                density[bin] += share * bins.probability(i) / width;
            }
        }
        return density;
    }

    /** Ascending p-values against those that chance would give. Points that would hide each other are drawn once. */
    public static Block qqPlot(double[] log10Ps) {
        double maxExpected = Math.log10(log10Ps.length + 1.0);
        double top = Math.max(maxExpected, Math.min(-log10Ps[0], 50));
        Plot plot = new Plot(
                Axis.of("Expected by chance, -log10 p", 0, 1.03 * maxExpected), Axis.of("Observed, -log10 p", 0, top));
        plot.diagonal(maxExpected);
        Set<Long> drawn = new HashSet<>();
        for (int i = 0; i < log10Ps.length; i++) {
            double expected = maxExpected - Math.log10(i + 1.0);
            double observed = Math.min(top, -log10Ps[i]);
            if (drawn.add(1000 * Math.round(200 * expected / maxExpected) + Math.round(150 * observed / top))) {
                plot.point(expected, observed, Colours.MAIN);
            }
        }
        return plot.figure("QQ plot of the p-values. Points above the dashed line are smaller than chance would give."
                + (-log10Ps[0] > top ? " Those below 1e-50 are drawn at the top edge." : ""));
    }
}
