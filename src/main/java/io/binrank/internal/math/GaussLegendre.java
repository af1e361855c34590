package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The Gauss-Legendre rule on (0, 1). With n nodes it is exact for polynomials of degree 2n - 1. Commons Math's factory
 * takes cubic time: 5.3 s against 9 ms for 500 nodes, and Bhapkar's test of 2,000 groups needs 1,000.
 */
@Internal
public record GaussLegendre(double[] nodes, double[] weights) {
    private static final Map<Integer, GaussLegendre> RULES = new ConcurrentHashMap<>();

    /** The rule with this many nodes. */
    public static GaussLegendre of(int size) {
        return RULES.computeIfAbsent(size, GaussLegendre::compute);
    }

    /** Finds each root of the Legendre polynomial by Newton's method, from Tricomi's approximation. */
    private static GaussLegendre compute(int size) {
        GaussLegendre rule = new GaussLegendre(new double[size], new double[size]);
        for (int i = 0; i < size; i++) {
            double x = StrictMath.cos(Math.PI * (i + 0.75) / (size + 0.5));
            double derivative = 1;
            for (int iteration = 0; iteration < 6; iteration++) {
                double value = 1;
                double lower = 0;
                for (int degree = 1; degree <= size; degree++) {
                    double next = ((2 * degree - 1) * x * value - (degree - 1) * lower) / degree;
                    lower = value;
                    value = next;
                }
                derivative = size * (lower - x * value) / ((1 - x) * (1 + x));
                x -= value / derivative;
            }
            rule.nodes[i] = (1 - x) / 2;
            rule.weights[i] = 1 / ((1 - x) * (1 + x) * derivative * derivative);
        }
        return rule;
    }
}
