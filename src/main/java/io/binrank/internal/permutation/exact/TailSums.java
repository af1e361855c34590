package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The upper tail of the null distribution at each of some thresholds, as one pass over the tables finds it.
 *
 * @param logMass the log-probability at or above each threshold
 * @param valueCounts how many values a pass would have to collect there
 * @param least the least value there
 * @param collected the values in the query's window
 */
record TailSums(double[] logMass, double[] valueCounts, double[] least, PointMasses collected) implements Serializable {
    /** The most values that one pass collects. */
    static final int MAX_COLLECTED = 3_000_000;

    /** Ascending thresholds, and a window [from, to) of values to collect. A part stops collecting when it has {@code limit} values. */
    record Query(double[] thresholds, double from, double to, int limit) implements Serializable {
        /** A query that collects nothing. */
        static Query at(double... thresholds) {
            return new Query(Arrays.stream(thresholds).sorted().distinct().toArray(), 0, 0, 0);
        }

        Query collecting(double low, double high, int mostInAPart) {
            return new Query(thresholds, low, high, mostInAPart);
        }

        boolean isBelowLimit(TailSums tails) {
            return tails.collected.size() < limit;
        }
    }

    static TailSums empty(Query query) {
        int size = query.thresholds.length;
        TailSums tails = new TailSums(new double[size], new double[size], new double[size], new PointMasses());
        Arrays.fill(tails.logMass, Double.NEGATIVE_INFINITY);
        Arrays.fill(tails.least, Double.POSITIVE_INFINITY);
        return tails;
    }

    /** Adds what another part found. */
    void add(TailSums other) {
        for (int i = 0; i < logMass.length; i++) {
            add(i, other.logMass[i], other.valueCounts[i], other.least[i]);
        }
        collected.addAll(other.collected);
    }

    void add(int at, double moreLogMass, double moreValues, double value) {
        logMass[at] = Tails.logSumExp(logMass[at], moreLogMass);
        valueCounts[at] += moreValues;
        least[at] = Math.min(least[at], value);
    }

    /** The probability at or above one of the query's thresholds. */
    Probability tail(Query query, double threshold) {
        return Probability.ofLog(logMass[Arrays.binarySearch(query.thresholds, threshold)]);
    }
}
