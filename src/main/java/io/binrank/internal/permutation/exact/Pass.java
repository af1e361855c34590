package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Probability;

import io.binrank.internal.math.Tails;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What one pass finds at and above each of its cuts.
 *
 * @param logMass the log-probability
 * @param items how many values a pass would have to collect
 * @param least the least value
 * @param collected the values in the query's window
 */
record Pass(double[] logMass, double[] items, double[] least, Atoms collected) implements Serializable {
    /** The most values that one pass collects. */
    static final int MOST_COLLECTED = 3_000_000;

    /**
     * Ascending cuts, and the window of values to collect: from {@code from} up to, but not including, {@code to}. A part
     * stops collecting when it has {@code most} values.
     */
    record Query(double[] cuts, double from, double to, int most) implements Serializable {
        /** A query that collects nothing. */
        static Query at(double... cuts) {
            return new Query(Arrays.stream(cuts).sorted().distinct().toArray(), 0, 0, 0);
        }

        Query collecting(double low, double high, int mostInAPart) {
            return new Query(cuts, low, high, mostInAPart);
        }

        boolean wants(Pass pass) {
            return pass.collected.size() < most;
        }


    }

    static Pass empty(Query query) {
        int size = query.cuts.length;
        Pass pass = new Pass(new double[size], new double[size], new double[size], new Atoms());
        Arrays.fill(pass.logMass, Double.NEGATIVE_INFINITY);
        Arrays.fill(pass.least, Double.POSITIVE_INFINITY);
        return pass;
    }

    /** Adds what another part found. */
    void add(Pass other) {
        for (int i = 0; i < logMass.length; i++) {
            add(i, other.logMass[i], other.items[i], other.least[i]);
        }
        collected.addAll(other.collected);
    }

    void add(int cut, double moreLogMass, double moreItems, double value) {
        logMass[cut] = Tails.logSum(logMass[cut], moreLogMass);
        items[cut] += moreItems;
        least[cut] = Math.min(least[cut], value);
    }

    /** The probability at or above one of the query's thresholds. */
    Probability tail(Query query, double cut) {
        return Probability.ofLog(logMass[Arrays.binarySearch(query.cuts, cut)]);
    }
}
