package io.binrank.internal.table;

import io.binrank.Internal;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * Sums without rounding error, so that they do not depend on the order of their terms. Each is an expansion (Shewchuk 1997): what one
 * of its parts loses in rounding is added to the next. Terms must be finite.
 */
@Internal
public final class ExactSums {
    /** The first two parts of each sum, side by side, so that adding to it misses the cache once. */
    private double[] leading;

    /** The further parts, which few sums need. */
    private double[][] deeper = {};

    /** A vector of sums, all zero. */
    public ExactSums(int size) {
        leading = new double[2 * size];
    }

    /** The number of sums. */
    public int size() {
        return leading.length / 2;
    }

    /** Makes room for this many sums in all. */
    public void resize(int size) {
        leading = Arrays.copyOf(leading, 2 * size);
        Arrays.setAll(deeper, part -> Arrays.copyOf(deeper[part], size));
    }

    /** Sets all sums to zero. */
    public void clear() {
        Arrays.fill(leading, 0);
        deeper = new double[0][];
    }

    /** Adds a term to one sum. The first two parts take it without a branch, which could not be predicted. */
    public void add(int index, double term) {
        double rest = absorb(leading, 2 * index + 1, absorb(leading, 2 * index, term));
        if (rest != 0) {
            addDeeper(index, rest);
        }
    }

    /** Adds a term this many times. */
    public void add(int index, double term, double times) {
        double product = term * times;
        add(index, product);
        if (times != 1) {
            add(index, Math.fma(term, times, -product));
        }
    }

    /** Adds a multiple of the sum at position {@code from} of another vector. */
    public void add(int index, ExactSums other, int from, double times) {
        for (int part = 0; part < other.depth(); part++) {
            add(index, other.part(from, part), times);
        }
    }

    /** Adds a decimal that {@link #exact} gave. */
    public void add(int index, BigDecimal sum) {
        BigDecimal rest = sum;
        for (double part = rest.doubleValue(); part != 0; part = rest.doubleValue()) {
            add(index, part);
            rest = rest.subtract(new BigDecimal(part));
        }
    }

    /** For each i below {@code count}, adds term i to sum {@code 2 * pairs[i]}, and its square to the next sum. */
    public void addWithSquares(int[] pairs, double[] terms, int count) {
        // Touching all the sums first lets their cache misses overlap.
        for (int i = 0; i < count; i++) {
            leading[4 * pairs[i]] += 0.0;
            leading[4 * pairs[i] + 3] += 0.0;
        }
        for (int i = 0; i < count; i++) {
            add(2 * pairs[i], terms[i]);
            add(2 * pairs[i] + 1, terms[i] * terms[i]);
        }
    }

    /** Adds a term to an entry, and returns the rounding error (two-sum: Knuth, The Art of Computer Programming, section 4.2.2). */
    private static double absorb(double[] sums, int index, double term) {
        double before = sums[index];
        double sum = before + term;
        double part = sum - before;
        sums[index] = sum;
        return (before - (sum - part)) + (term - part);
    }

    private void addDeeper(int index, double error) {
        if (Double.isNaN(error)) {
            throw new IllegalArgumentException("An exact sum takes only finite terms");
        }
        double rest = error;
        for (int part = 0; rest != 0; part++) {
            if (part == deeper.length) {
                deeper = Arrays.copyOf(deeper, part + 1);
                deeper[part] = new double[size()];
            }
            rest = absorb(deeper[part], index, rest);
        }
    }

    /** The number of parts that each sum has. */
    public int depth() {
        return 2 + deeper.length;
    }

    /** One of the parts that add up to a sum. They depend on the order of its terms. */
    public double part(int index, int part) {
        return part < 2 ? leading[2 * index + part] : deeper[part - 2][index];
    }

    /** The double that is nearest to one sum. */
    public double value(int index) {
        for (double[] parts : deeper) {
            if (parts[index] != 0) {
                return Double.parseDouble(exact(index).toString());
            }
        }
        return leading[2 * index] + leading[2 * index + 1];
    }

    /** One sum with all its digits. */
    public BigDecimal exact(int index) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int part = 0; part < depth(); part++) {
            sum = sum.add(new BigDecimal(part(index, part)));
        }
        return sum.stripTrailingZeros();
    }
}
