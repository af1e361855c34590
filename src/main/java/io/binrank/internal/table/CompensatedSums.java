package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Compensated summation: running sums kept to about 30 digits, so that their rounded values do not depend on how the terms were grouped. */
@Internal
public final class CompensatedSums implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] high;
    private final double[] low;
    private double @Nullable [] greatest;

    /** A vector of sums, all zero. */
    public CompensatedSums(int size) {
        high = new double[size];
        low = new double[size];
    }

    /** Adds a term to one sum, keeping the rounding error (two-sum: Knuth, The Art of Computer Programming, section 4.2.2). */
    public void add(int index, double term) {
        double sum = high[index] + term;
        double part = sum - high[index];
        low[index] += (high[index] - (sum - part)) + (term - part);
        high[index] = sum;
    }

    /** Adds so many terms, from a position of an array on, to the sums from {@code first} on. */
    public void add(int first, double[] terms, int from, int count) {
        for (int i = 0; i < count; i++) {
            add(first + i, terms[from + i]);
        }
    }

    /** Makes one position hold the greatest of the values that it is given, and no sum. */
    public void max(int index, double value) {
        if (greatest == null) {
            greatest = new double[high.length];
            Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        }
        greatest[index] = Math.max(greatest[index], value);
    }

    /** Adds another vector of sums, entry by entry. */
    public void add(CompensatedSums other) {
        for (int i = 0; i < high.length; i++) {
            add(i, other.high[i]);
            add(i, other.low[i]);
            if (other.greatest != null) {
                max(i, other.greatest[i]);
            }
        }
    }

    /** The sums, rounded to doubles. */
    public double[] values() {
        double[] values = new double[high.length];
        Arrays.setAll(
                values,
                i -> greatest != null && greatest[i] > Double.NEGATIVE_INFINITY ? greatest[i] : high[i] + low[i]);
        return values;
    }
}
