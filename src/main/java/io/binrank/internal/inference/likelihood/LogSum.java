package io.binrank.internal.inference.likelihood;

import io.binrank.Internal;

/** A weighted sum of logarithms. Numbers of weight 1 are multiplied first, since a logarithm costs as much as the rest of a record's work. */
@Internal
public final class LogSum {
    private static final double SAFE = 1e100;

    private double product = 1;
    private double sum;

    public void add(double number, double weight) {
        if (weight == 1 && number > 1 / SAFE && number < SAFE) {
            product *= number;
            if (product < 1 / SAFE || product > SAFE) {
                sum += StrictMath.log(product);
                product = 1;
            }
        } else {
            sum += weight * StrictMath.log(number);
        }
    }

    public double value() {
        return sum + StrictMath.log(product);
    }
}
