package io.binrank.internal.permutation.exact;

import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.permutation.NullDistribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/** A discrete distribution, as values with their probabilities: in any order, and with repeats, until {@link #merged}. */
final class PointMasses implements Serializable {
    private static final long serialVersionUID = 1L;

    private double[] values = {};
    private double[] masses = {};
    private int size;

    void add(double value, double mass) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 16 + size + size / 2);
            masses = Arrays.copyOf(masses, values.length);
        }
        values[size] = value + 0.0;
        masses[size++] = mass;
    }

    void addAll(PointMasses other) {
        for (int i = 0; i < other.size; i++) {
            add(other.values[i], other.masses[i]);
        }
    }

    int size() {
        return size;
    }

    /** The total probability of the values from a threshold up. */
    double upperTail(double threshold) {
        double mass = 0;
        for (int i = size - 1; i >= 0; i--) {
            mass += values[i] >= threshold ? masses[i] : 0;
        }
        return mass;
    }

    /** This distribution in ascending order, with values that tie joined under the least of them. */
    PointMasses merged(ResamplingProblem problem) {
        double[] sorted = Arrays.copyOf(values, size);
        Arrays.sort(sorted);
        int distinct = 0;
        for (double value : sorted) {
            if (distinct == 0 || value - sorted[distinct - 1] > problem.tolerance(value)) {
                sorted[distinct++] = value;
            }
        }
        PointMasses merged = new PointMasses();
        merged.values = Arrays.copyOf(sorted, distinct);
        merged.masses = new double[distinct];
        merged.size = distinct;
        for (int i = 0; i < size; i++) {
            int at = Arrays.binarySearch(sorted, 0, distinct, values[i]);
            merged.masses[at >= 0 ? at : -at - 2] += masses[i];
        }
        return merged;
    }

    /** The critical value, if it is one of these merged values, which have this much probability above them. */
    Optional<ExactResult.Critical> critical(double massAbove, double alpha) {
        int first = size;
        double level = massAbove;
        while (first > 0 && ExactResult.holdsLevel(level + masses[first - 1], alpha)) {
            level += masses[--first];
        }
        return first == size ? Optional.empty() : Optional.of(new ExactResult.Critical(values[first], level));
    }

    /** The public form of these merged values, which shares their arrays. */
    NullDistribution toNullDistribution() {
        return new NullDistribution(values, values, masses);
    }
}
