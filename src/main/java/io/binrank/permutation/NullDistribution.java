package io.binrank.permutation;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.stream.IntStream;

/** The permutation distribution of a statistic, as ascending bins. A bin whose ends are equal is a single value. */
public final class NullDistribution implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] from;
    private final double[] to;
    private final double[] probability;

    /** Takes over the arrays. */
    @Internal
    public NullDistribution(double[] from, double[] to, double[] probability) {
        this.from = from;
        this.to = to;
        this.probability = probability;
    }

    /** The number of bins. */
    public int size() {
        return probability.length;
    }

    /** The lower end of a bin. */
    public double from(int bin) {
        return from[bin];
    }

    /** The upper end of a bin. */
    public double to(int bin) {
        return to[bin];
    }

    /** The probability of a bin: exact, or its share of the resamples. */
    public double probability(int bin) {
        return probability[bin];
    }

    /** The distribution of the statistic's negative. */
    @Internal
    public NullDistribution negated() {
        int last = size() - 1;
        return new NullDistribution(
                IntStream.rangeClosed(0, last).mapToDouble(i -> -to[last - i]).toArray(),
                IntStream.rangeClosed(0, last).mapToDouble(i -> -from[last - i]).toArray(),
                IntStream.rangeClosed(0, last)
                        .mapToDouble(i -> probability[last - i])
                        .toArray());
    }

    /** The distribution of the statistic's square root. */
    @Internal
    public NullDistribution root() {
        return new NullDistribution(roots(from), roots(to), probability);
    }

    private double[] roots(double[] values) {
        return IntStream.range(0, size())
                .mapToDouble(i -> Math.sqrt(Math.max(0, values[i])))
                .toArray();
    }
}
