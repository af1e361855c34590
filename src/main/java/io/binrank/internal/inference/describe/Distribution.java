package io.binrank.internal.inference.describe;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.inference.interval.Turnbull;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.IndexSort;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.Overlaps;
import io.binrank.internal.table.SortedRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The weights of some records at their distinct levels, which may overlap. It caches its fit, and belongs to one thread. */
final class Distribution {
    /**
     * What the records say of the share at or above a threshold.
     *
     * @param surely the share of the records that are known to count, and {@code possibly} that of those that may
     * @param least the least share in the Turnbull fit, and {@code most} the greatest. They differ if the threshold is inside a mass
     * @param informative the share of the sample size that the fit is worth here (docs/describe.md, "Limits and bands")
     */
    record Tail(double surely, double possibly, double least, double most, double informative) {}

    /** In {@link Interval#ORDER}. */
    final List<Interval> levels;

    final double[] weights;
    final long records;
    /** The positions of the levels that are not measured values. */
    final int[] bands;

    /** The least number of each level, and the weight of the levels before each. */
    final double[] firsts;

    final double[] beforeFirsts;
    /** The greatest numbers of the levels, ascending, and the weight before each. */
    final double[] lasts;

    private final double[] beforeLasts;
    private final boolean overlaps;
    private @Nullable Turnbull turnbull;
    private @Nullable Distribution fitted;

    private Distribution(List<Interval> levels, double[] weights, long records) {
        this.levels = levels;
        this.weights = weights;
        this.records = records;
        bands = Vectors.indicesWhere(weights.length, j -> !levels.get(j).isPoint());
        overlaps = bands.length > 0 && Overlaps.first(levels).isPresent();
        firsts = Vectors.of(weights.length, j -> Cell.first(levels.get(j)));
        beforeFirsts = before(weights);
        double[] ends = bands.length == 0 ? firsts : Vectors.of(weights.length, j -> Cell.last(levels.get(j)));
        int[] order = overlaps ? IndexSort.order(ends, ends.length) : null;
        lasts = order == null ? ends : Vectors.select(ends, order);
        beforeLasts = order == null ? beforeFirsts : before(Vectors.select(weights, order));
    }

    /** The distribution of cells that are in the order of their levels. Levels without weight are left out. */
    static Distribution of(List<Cell> cells, ToDoubleFunction<Cell> weight) {
        List<Interval> levels = new ArrayList<>(cells.size());
        double[] weights = new double[cells.size()];
        long records = 0;
        for (Cell cell : cells) {
            double own = weight.applyAsDouble(cell);
            if (own != 0) {
                if (levels.isEmpty() || !levels.get(levels.size() - 1).equals(cell.level())) {
                    levels.add(cell.level());
                }
                weights[levels.size() - 1] += own;
                records += cell.records();
            }
        }
        return new Distribution(levels, Arrays.copyOf(weights, levels.size()), records);
    }

    private static double[] before(double[] weights) {
        double[] sums = new double[weights.length + 1];
        for (int j = 0; j < weights.length; j++) {
            sums[j + 1] = sums[j] + weights[j];
        }
        return sums;
    }

    double total() {
        return beforeFirsts[weights.length];
    }

    boolean overlaps() {
        return overlaps;
    }

    /** The Turnbull fit, whose levels do not overlap. It throws {@link UndefinedTestException} if there is none, as under negative weights. */
    Distribution fitted() {
        if (overlaps && fitted == null) {
            if (Arrays.stream(weights).anyMatch(weight -> weight <= 0)) {
                throw UndefinedTestException.of("A weight is negative.");
            }
            turnbull = Turnbull.fit(levels, weights);
            fitted = new Distribution(
                    turnbull.distribution().intervals(), turnbull.distribution().masses(), records);
        }
        return fitted != null ? fitted : this;
    }

    private double startingBelow(double value) {
        return beforeFirsts[SortedRun.firstAtLeast(firsts, value)];
    }

    private double endingBelow(double value) {
        return beforeLasts[SortedRun.firstAtLeast(lasts, value)];
    }

    /** The share of the records that are known to be at or above a number. */
    double surely(double threshold) {
        return (total() - startingBelow(threshold)) / total();
    }

    /** The share of the records that may be. */
    double possibly(double threshold) {
        double all = beforeLasts[weights.length];
        return isAcross(threshold) ? (all - endingBelow(threshold)) / all : surely(threshold);
    }

    private boolean isAcross(double threshold) {
        return SortedRun.firstAtLeast(firsts, threshold) != SortedRun.firstAtLeast(lasts, threshold);
    }

    /** Each band across the threshold is divided by the other records that meet it, so the fewer those are, the less is known. */
    Tail tail(double threshold) {
        double surely = surely(threshold);
        if (!isAcross(threshold)) {
            return new Tail(surely, surely, surely, surely, 1);
        }
        double doubt = 1;
        for (int j : bands) {
            double last = Cell.last(levels.get(j));
            if (firsts[j] < threshold && last >= threshold) {
                doubt += weights[j]
                        / (endingBelow(threshold)
                                - endingBelow(firsts[j])
                                + (startingBelow(Math.nextUp(last)) - startingBelow(threshold)));
            }
        }
        return new Tail(
                surely, possibly(threshold), fitted().surely(threshold), fitted().possibly(threshold), 1 / doubt);
    }

    /** The influence of a unit of weight on the {@link Tail#least} share. */
    Sample.LevelFunction influence(double threshold) {
        if (!overlaps || !isAcross(threshold)) {
            double share = surely(threshold);
            double total = total();
            return level -> ((Cell.first(level) >= threshold ? 1 : 0) - share) / total;
        }
        double[] starts = fitted().firsts;
        double[] below = fitted().beforeFirsts;
        double[] shifts = requireNonNull(turnbull).influenceOn(SortedRun.firstAtLeast(starts, threshold));
        return level -> {
            int from = SortedRun.firstAtLeast(starts, Cell.first(level));
            int to = SortedRun.firstAtLeast(starts, Math.nextUp(Cell.last(level)));
            return (shifts[from] - shifts[to]) / (below[to] - below[from]);
        };
    }

    /** The variance that a statistic with this influence has in a simple random sample of as many records. */
    double varianceOf(Sample.LevelFunction influence) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            double own = influence.of(levels.get(j));
            sum += weights[j] * own * own;
        }
        return sum * total() / (double) records;
    }

    /** The moments of the measured values, or of their logarithms. */
    Moments moments(boolean ofLogs) {
        double centre = Double.NaN;
        CompensatedSums sums = new CompensatedSums(3);
        for (int i = 0; i < weights.length; i++) {
            int j = (i + weights.length / 2) % weights.length;
            if (levels.get(j).isPoint()) {
                double value = ofLogs ? Moments.log(firsts[j]) : firsts[j];
                centre = Double.isNaN(centre) ? value : centre;
                sums.add(0, weights[j]);
                sums.add(1, weights[j] * (value - centre));
                sums.add(2, weights[j] * (value - centre) * (value - centre));
            }
        }
        double[] found = sums.values();
        return Moments.about(centre, found[0], found[1], found[2]);
    }
}
