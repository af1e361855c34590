package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.CellStatistic;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.table.CountTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Jha's two-sample test of spread, on exact order statistics (docs/method.md, "The other procedures" and "Corrections to the papers").
 */
@Internal
public record SpreadTest(Spacings spacings) implements Procedure {
    /**
     * The spacings at each quantile.
     *
     * @param u the first group's estimates of 1 / density, and {@code v} the second's
     * @param windowU the order statistics to each side of a quantile in the first group, and {@code windowV} in the second
     */
    public record Details(double[] u, double[] v, double[] quantiles, double[] windowU, double[] windowV)
            implements StatisticDetails {}

    /** Medians further apart than this share of the interquartile range widen the pooled sample noticeably. */
    private static final double NOTABLE_SHIFT = 0.25;

    @Override
    public String key() {
        return "spread";
    }

    @Override
    public String citation() {
        return "Jha's test of spread, which compares the spacings of order statistics around quantiles";
    }

    @Override
    public Hypothesis hypothesis() {
        return Hypothesis.SCALE;
    }

    @Override
    public boolean isDirectional(int groups) {
        return true;
    }

    @Override
    public Evaluation evaluate(InformativeStrata data, Alternative alternative) {
        checkGroups(data.groupCount());
        OrderedCounts counts = data.requireOneStratum(key());
        long[] sizes = counts.groupTotals();
        for (long size : sizes) {
            Optional<Message> error = spacings.windowError(size);
            if (error.isPresent()) {
                throw data.table().by().isEmpty()
                        ? new InputException(error.get())
                        : new UndefinedTestException(error.get());
            }
        }
        long[][] ends = {spacings.windowEnds(sizes[0]), spacings.windowEnds(sizes[1])};
        long[][] halfWidths = {spacings.halfWidths(sizes[0]), spacings.halfWidths(sizes[1])};
        double[] u =
                Spacings.sparsities(sizes[0], halfWidths[0], orderStatistics(counts, 0, ends[0], SpreadTest::number));
        double[] v =
                Spacings.sparsities(sizes[1], halfWidths[1], orderStatistics(counts, 1, ends[1], SpreadTest::number));
        if (DoubleStream.concat(Arrays.stream(u), Arrays.stream(v)).anyMatch(spacing -> spacing == 0)) {
            throw UndefinedTestException.of(
                    "All the values in a window are equal, so a spacing is zero. Give a larger {window}, or use {compare-test=mood}.");
        }
        double z = Spacings.z(u, halfWidths[0], v, halfWidths[1]);
        StatisticDetails details = new Details(
                u, v, spacings.quantiles(), Vectors.toDoubles(halfWidths[0]), Vectors.toDoubles(halfWidths[1]));
        return Evaluation.permuting(
                // Its normal limit is conservative even at 10,000 records.
                ObservedStatistic.normal(z, alternative, details)
                        .withAsymptoticsDoubtful(true)
                        .withShiftWarning(shiftWarning(counts, sizes)),
                tables -> new Permuted(
                        numbers((CountTable) counts), sizes, ends, halfWidths, -20 - 2 * Math.abs(z), alternative));
    }

    @Override
    public void checkGroups(int groups) {
        if (groups != 2) {
            throw InputException.of(
                    "spread compares exactly two groups, and there are %,d. Pick two with {groups}, or use {compare-test=mood}.",
                    groups);
        }
    }

    /** The values that have these ranks in a group, read from the labels of their levels. */
    private static double[] orderStatistics(
            OrderedCounts counts, int group, long[] ranks, ToDoubleFunction<String> parser) {
        double[] levels = counts.sum(ranks.length, (level, sums) -> {
            for (int i = 0; i < ranks.length; i++) {
                if (level.below(group) < ranks[i] && ranks[i] <= level.below(group) + level.count(group)) {
                    sums.add(i, level.value());
                }
            }
        });
        return Arrays.stream(levels).mapToObj(counts::label).mapToDouble(parser).toArray();
    }

    private static Optional<Message> shiftWarning(OrderedCounts counts, long[] sizes) {
        double[][] quartiles = new double[2][];
        for (int k = 0; k < 2; k++) {
            long[] ranks = {Spacings.rank(sizes[k], 0.25), Spacings.rank(sizes[k], 0.5), Spacings.rank(sizes[k], 0.75)};
            quartiles[k] = orderStatistics(counts, k, ranks, SpreadTest::numberOrNaN);
        }
        double range = (quartiles[0][2] - quartiles[0][0] + quartiles[1][2] - quartiles[1][0]) / 2;
        // For normal data a median's standard error is about 0.93 interquartile ranges over the root of n.
        double chance = 2 * 0.93 * Math.sqrt(1.0 / sizes[0] + 1.0 / sizes[1]);
        return Math.abs(quartiles[0][1] - quartiles[1][1]) > range * Math.max(NOTABLE_SHIFT, chance)
                ? Optional.of(Message.notice(
                        "medians-differ",
                        "The medians differ (%s and %s). The test assumes one location, so its p-value may mislead. Centre each group first.",
                        Interval.number(quartiles[0][1]),
                        Interval.number(quartiles[1][1])))
                : Optional.empty();
    }

    private static double[] numbers(CountTable table) {
        return Arrays.stream(table.filledLevels())
                .mapToDouble(j -> number(table.levels().get(j)))
                .toArray();
    }

    private static double number(String label) {
        double number = numberOrNaN(label);
        if (Double.isNaN(number)) {
            throw InputException.of(
                    "spread measures distances between values, and '%s' is not a number. Give raw values, or use {compare-test=mood}. "
                            + "{p=asymptotic} needs numbers only inside the windows.",
                    label);
        }
        return number;
    }

    private static double numberOrNaN(String label) {
        try {
            return new BigDecimal(label).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    /** z on a permuted table. A tiny U sends z towards minus infinity, so z is held at a floor that is beyond the observed value. */
    private record Permuted(
            double[] values, long[] sizes, long[][] ends, long[][] halfWidths, double floor, Alternative alternative)
            implements CellStatistic {
        @Override
        public double of(double[] cells) {
            double[][] sparsities = new double[2][];
            for (int k = 0; k < 2; k++) {
                double[] atEnds = new double[ends[k].length];
                int level = 0;
                double reached = cells[k];
                for (int i = 0; i < atEnds.length; i++) {
                    while (reached < ends[k][i]) {
                        reached += cells[2 * ++level + k];
                    }
                    atEnds[i] = values[level];
                }
                sparsities[k] = Spacings.sparsities(sizes[k], halfWidths[k], atEnds);
            }
            double z = Spacings.z(sparsities[0], halfWidths[0], sparsities[1], halfWidths[1]);
            return alternative.orient(Math.max(floor, z));
        }
    }
}
