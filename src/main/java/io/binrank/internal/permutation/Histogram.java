package io.binrank.internal.permutation;

import io.binrank.internal.math.Vectors;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalDouble;

/** A fine histogram of resampled statistics. Each bin also keeps its least and greatest value, so merging is exact in any order. */
final class Histogram {
    private static final int BINS = 8192;
    private static final int COARSE_BINS = 60;

    /** Equal bins from {@code start}. The first and last also take whatever lies beyond them. */
    record Grid(double start, double binsPerUnit) implements Serializable {
        /** A grid that extends far above the range of a pilot sample, since critical values lie there. */
        static Grid around(double least, double greatest) {
            double span = greatest - least > 1e-9 * Math.abs(greatest) ? greatest - least : 1 + Math.abs(greatest);
            return new Grid(least - 0.5 * span, BINS / (4.5 * span));
        }
    }

    /** The non-empty bins, as a worker sends them back. */
    record Sparse(int[] bins, long[] counts, double[] least, double[] greatest) implements Serializable {}

    private final Grid grid;
    private final long[] counts = new long[BINS];
    private final double[] least = new double[BINS];
    private final double[] greatest = new double[BINS];

    Histogram(Grid grid) {
        this.grid = grid;
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    }

    Grid grid() {
        return grid;
    }

    void add(double value) {
        add(Math.max(0, Math.min(BINS - 1, (int) ((value - grid.start) * grid.binsPerUnit))), 1, value, value);
    }

    void add(Sparse other) {
        for (int i = 0; i < other.bins.length; i++) {
            add(other.bins[i], other.counts[i], other.least[i], other.greatest[i]);
        }
    }

    private void add(int bin, long count, double low, double high) {
        counts[bin] += count;
        if (low < least[bin]) {
            least[bin] = low;
        }
        if (high > greatest[bin]) {
            greatest[bin] = high;
        }
    }

    Sparse sparse() {
        int[] bins = nonEmptyBins();
        long[] filled = Arrays.stream(bins).mapToLong(bin -> counts[bin]).toArray();
        return new Sparse(bins, filled, Vectors.select(least, bins), Vectors.select(greatest, bins));
    }

    /** The least bin minimum that at most {@code allowed} draws are at or above, ties included. */
    OptionalDouble criticalValue(double allowed, ResamplingProblem problem) {
        int[] bins = nonEmptyBins();
        OptionalDouble found = OptionalDouble.empty();
        double atOrAbove = 0;
        for (int i = bins.length - 1; i >= 0; i--) {
            atOrAbove += (double) counts[bins[i]];
            if (atOrAbove > allowed) {
                break;
            }
            double value = least[bins[i]];
            if (i == 0 || greatest[bins[i - 1]] < value - problem.tolerance(value)) {
                found = OptionalDouble.of(value);
            }
        }
        return found;
    }

    /** The histogram for reports: single values if only a few different ones were drawn, and otherwise about sixty equal bins. */
    NullDistribution toNullDistribution(long total, ResamplingProblem problem) {
        int[] bins = nonEmptyBins();
        if (bins.length <= COARSE_BINS
                && Arrays.stream(bins).allMatch(b -> greatest[b] - least[b] <= problem.tolerance(least[b]))) {
            Sparse single = sparse();
            return new NullDistribution(single.least, single.least, shares(single.counts, total));
        }
        int first = bins[0];
        int last = bins[bins.length - 1];
        int width = (last - first) / COARSE_BINS + 1;
        int size = (last - first) / width + 1;
        double[] edges = Vectors.of(size + 1, i -> grid.start + (first + i * width) / grid.binsPerUnit);
        edges[0] = least[first];
        edges[size] = greatest[last];
        long[] merged = new long[size];
        Arrays.stream(bins).forEach(b -> merged[(b - first) / width] += counts[b]);
        double[] upper = Arrays.copyOfRange(edges, 1, size + 1);
        return new NullDistribution(Arrays.copyOf(edges, size), upper, shares(merged, total));
    }

    private static double[] shares(long[] counts, long total) {
        return Vectors.of(counts.length, i -> (double) counts[i] / total);
    }

    private int[] nonEmptyBins() {
        return Vectors.indicesWhere(BINS, bin -> counts[bin] > 0);
    }
}
