package io.binrank.permutation;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;

/**
 * The permutation distribution of a statistic under the null hypothesis, on the scale of the reported statistic. Instances are
 * immutable.
 *
 * <p>It is a list of bins in ascending order, and a bin whose ends are equal is a single value. An exact distribution has up to 200,000
 * single values. A sampled one has at most 60 bins, which are single values if only so few were drawn.
 */
public final class NullDistribution implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] from;
    private final double[] to;
    private final double[] probability;

    /**
     * Wraps the arrays without copying them.
     *
     * @hidden
     */
    @Internal
    public NullDistribution(double[] from, double[] to, double[] probability) {
        this.from = from;
        this.to = to;
        this.probability = probability;
    }

    /** {@return the number of bins} */
    public int size() {
        return probability.length;
    }

    /**
     * {@return the lower end of a bin}
     *
     * @param bin from 0 to {@code size() - 1}
     * @throws IndexOutOfBoundsException if there is no such bin
     */
    public double from(int bin) {
        return from[bin];
    }

    /**
     * {@return the upper end of a bin}
     *
     * @param bin from 0 to {@code size() - 1}
     * @throws IndexOutOfBoundsException if there is no such bin
     */
    public double to(int bin) {
        return to[bin];
    }

    /**
     * {@return the exact probability of a bin, or its share of the resamples} The probabilities add up to 1, to rounding.
     *
     * @param bin from 0 to {@code size() - 1}
     * @throws IndexOutOfBoundsException if there is no such bin
     */
    public double probability(int bin) {
        return probability[bin];
    }

    /**
     * The distribution of the statistic's negative.
     *
     * @hidden
     */
    @Internal
    public NullDistribution negated() {
        int last = size() - 1;
        return new NullDistribution(
                Vectors.of(size(), i -> -to[last - i]),
                Vectors.of(size(), i -> -from[last - i]),
                Vectors.of(size(), i -> probability[last - i]));
    }

    /**
     * The distribution of the statistic's square root.
     *
     * @hidden
     */
    @Internal
    public NullDistribution squareRoot() {
        return new NullDistribution(roots(from), roots(to), probability);
    }

    private static double[] roots(double[] values) {
        return Vectors.map(values, value -> Math.sqrt(Math.max(0, value)));
    }
}
