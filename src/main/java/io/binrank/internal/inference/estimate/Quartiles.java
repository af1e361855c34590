package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Decimals;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelCursor;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The levels that hold each group's quartiles: the first at which its share reaches a quarter, a half or three quarters, and the first at
 * which it is past that. Their mean is definition 2 of Hyndman and Fan (1996), as in SAS and Stata.
 *
 * @param levels six {@link LevelCursor#value}s for each group
 */
@Internal
public record Quartiles(OrderedCounts counts, double tolerance, double[] levels) {

    /** A group's percentile. It has bounds in place of a value if it lies in a band. */
    public static final Measure PERCENTILE = new Measure("percentile", "percentile %s", Measure.Unit.VALUE);

    /** Gives each group's three quartiles, unless the levels are words. */
    public static final Estimator ESTIMATOR = (sample, pairs) -> sample.records()
                    .meanings()
                    .known()
            ? sample.quartiles().rows(sample.records()).map(Estimator.Draft::of).toList()
            : List.of();

    /** Why a percentile has only bounds. */
    public static final Message IN_A_BAND = Message.of("It lies in a band or beyond a limit.");

    /** The quartiles of counts; or of weights in units, whose shares are equal if they differ by no more than a tolerance. */
    public static Quartiles of(OrderedCounts counts, double tolerance) {
        long[] totals = counts.groupTotals();
        return new Quartiles(counts, tolerance, counts.sum(6 * totals.length, (level, sums) -> {
            for (int k = 0; k < totals.length; k++) {
                long slack = (long) (4 * tolerance * (double) totals[k]);
                for (int quarter = 1; quarter <= 3 && level.count(k) > 0; quarter++) {
                    long from = 4 * level.below(k) - quarter * totals[k];
                    long to = from + 4 * level.count(k);
                    if (from < -slack && to >= -slack) {
                        sums.add(6 * k + 2 * quarter - 2, level.value());
                    }
                    if (from <= slack && to > slack) {
                        sums.add(6 * k + 2 * quarter - 1, level.value());
                    }
                }
            }
        }));
    }

    /** The name of the level that holds a group's lower median. */
    public String medianLevel(int group) {
        return counts.label(levels[6 * group + 2]);
    }

    /** A group's three quartiles from its rows, each NaN if it lies in a band; none if all do. */
    public static double[] of(EstimateTable estimates, String group) {
        double[] numbers = estimates.of(PERCENTILE, group, null).stream()
                .mapToDouble(EstimateRow::value)
                .toArray();
        return Arrays.stream(numbers).allMatch(Double::isNaN) ? new double[0] : numbers;
    }

    /** Whether any group has a quartile that is a number. */
    public static boolean anyIn(EstimateTable estimates) {
        return estimates.of(PERCENTILE).stream().anyMatch(row -> !Double.isNaN(row.value()));
    }

    private Stream<EstimateRow> rows(StratifiedTable table) {
        LevelMeanings.Lookup meanings = table.meanings().in(table.pooled());
        long[] sizes = table.groupTotals();
        return IntStream.range(0, sizes.length).boxed().flatMap(k -> rows(table, meanings, k, sizes[k]));
    }

    private Stream<EstimateRow> rows(StratifiedTable table, LevelMeanings.Lookup meanings, int group, long n) {
        double[] least = ofEnds(group, level -> meanings.of(level).low(), table.overlaps());
        double[] most = ofEnds(group, level -> meanings.of(level).high(), table.overlaps());

        return IntStream.of(0, 2, 4).mapToObj(i -> {
            boolean known = least[i] == most[i] && least[i + 1] == most[i + 1];
            double low = midpoint(least[i], least[i + 1]);
            EstimateRow row = PERCENTILE
                    .row(table.groups().names().get(group), 25 + 12.5 * i, known ? Estimate.of(low) : Estimate.UNKNOWN)
                    .of(null, n);
            List<Interval> ends = known
                    ? List.of()
                    : table.overlaps()
                            ? table.table().orElseThrow().intervals()
                            : List.of(meanings.of(levels[6 * group + i]), meanings.of(levels[6 * group + i + 1]));
            return known
                    ? row
                    : row.within(new Interval(
                                    low,
                                    ends.stream().anyMatch(one -> one.low() == least[i] && one.lowClosed()),
                                    midpoint(most[i], most[i + 1]),
                                    ends.stream().anyMatch(one -> one.high() == most[i + 1] && one.highClosed())))
                            .because(IN_A_BAND);
        });
    }

    /** The mean of two ends, of which either may be infinite. */
    public static double midpoint(double a, double b) {
        return Double.isFinite(a) && Double.isFinite(b) ? Decimals.midpoint(a, b) : a + b;
    }

    /** The group's six values if every record lay at one end of its level. Levels that overlap must first be sorted by that end. */
    private double[] ofEnds(int group, DoubleUnaryOperator end, boolean overlaps) {
        if (!overlaps) {
            return Arrays.stream(levels, 6 * group, 6 * group + 6).map(end).toArray();
        }
        NavigableMap<Double, Long> atEnds = new TreeMap<>();
        counts.sum(0, (level, sums) -> {
            if (level.count(group) > 0) {
                atEnds.merge(end.applyAsDouble(level.value()), level.count(group), Long::sum);
            }
        });
        if (atEnds.isEmpty()) {
            return Vectors.of(6, i -> Double.NaN);
        }
        List<Double> ends = List.copyOf(atEnds.keySet());
        return Arrays.stream(of(
                                CountTable.of(atEnds.values().stream()
                                        .mapToLong(Long::longValue)
                                        .toArray()),
                                tolerance)
                        .levels)
                .map(level -> ends.get((int) level))
                .toArray();
    }
}
