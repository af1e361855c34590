package io.binrank.internal.math;

import io.binrank.Internal;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Roots of monotone functions, by Commons Math's Brent solver with a relative tolerance alone. */
@Internal
public final class Roots {
    private static final int MAX_EVALUATIONS = 10_000;

    private Roots() {}

    /** The x of 0 or more at which an increasing f reaches the target, or infinity. The guess must be positive. */
    public static double solveIncreasing(UnivariateFunction f, double target, double guess) {
        if (f.value(0) >= target) {
            return 0;
        }
        double high = guess;
        while (!(f.value(high) >= target)) {
            if (high > 1e300) {
                return Double.POSITIVE_INFINITY;
            }
            high *= 2;
        }
        // The solver multiplies values to compare their signs, so they must not be tiny.
        double unit = target - f.value(0);
        return new BrentSolver(Math.ulp(1.0), Double.MIN_NORMAL, 0)
                .solve(MAX_EVALUATIONS, x -> (f.value(x) - target) / unit, 0, high);
    }
}
