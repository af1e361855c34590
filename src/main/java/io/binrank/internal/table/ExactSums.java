package io.binrank.internal.table;

import io.binrank.Internal;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * Sums without rounding error, so that they do not depend on the order of their terms. Each is an expansion (Shewchuk 1997): what one
 * layer loses in rounding is added to the next. Terms must be finite.
 */
@Internal
public final class ExactSums implements Serializable {
    private static final long serialVersionUID = 1L;

    private double[][] layers;

    /** So many sums, all zero. */
    public ExactSums(int size) {
        layers = new double[2][size];
    }

    /** The number of sums. */
    public int size() {
        return layers[0].length;
    }

    /** Makes room for so many sums in all. */
    public void resize(int size) {
        Arrays.setAll(layers, layer -> Arrays.copyOf(layers[layer], size));
    }

    /** Adds a term to one sum. */
    public void add(int index, double term) {
        double rest = term;
        for (int layer = 0; rest != 0; layer++) {
            if (layer == layers.length) {
                deepen(term);
            }
            double[] sums = layers[layer];
            double before = sums[index];
            double sum = before + rest;
            double part = sum - before;
            sums[index] = sum;
            rest = (before - (sum - part)) + (rest - part);
        }
    }

    private void deepen(double term) {
        if (!Double.isFinite(term)) {
            throw new IllegalArgumentException("An exact sum cannot take " + term);
        }
        layers = Arrays.copyOf(layers, layers.length + 1);
        layers[layers.length - 1] = new double[size()];
    }

    /** Adds a term so many times. */
    public void add(int index, double term, double times) {
        double product = term * times;
        add(index, product);
        if (times != 1) {
            add(index, Math.fma(term, times, -product));
        }
    }

    /** Adds one of some other sums. */
    public void add(int index, ExactSums other, int from) {
        for (double[] layer : other.layers) {
            add(index, layer[from]);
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

    /** The arrays whose entries add up to the sums. They are not copies, and depend on the order of the terms. */
    public double[][] layers() {
        return layers;
    }

    /** The double that is nearest to one sum. */
    public double value(int index) {
        for (int layer = 2; layer < layers.length; layer++) {
            if (layers[layer][index] != 0) {
                return Double.parseDouble(exact(index).toString());
            }
        }
        return layers[0][index] + layers[1][index];
    }

    /** One sum with all its digits. */
    public BigDecimal exact(int index) {
        BigDecimal sum = BigDecimal.ZERO;
        for (double[] layer : layers) {
            sum = sum.add(new BigDecimal(layer[index]));
        }
        return sum.stripTrailingZeros();
    }
}
