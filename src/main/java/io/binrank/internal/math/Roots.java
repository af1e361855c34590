package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.function.DoublePredicate;

/** Roots of monotone functions. */
@Internal
public final class Roots {
    private Roots() {}

    /** The least x, to the last digit, at which a condition holds that fails at {@code low} and holds from some point on. */
    public static double least(DoublePredicate holds, double low, double guess) {
        double fails = low;
        double high = guess;
        while (!holds.test(high)) {
            if (high > 1e300) {
                return Double.POSITIVE_INFINITY;
            }
            fails = high;
            high = low + 2 * (high - low);
        }
        for (int round = 0; round < 200 && Math.nextUp(fails) < high; round++) {
            double middle = (fails + high) / 2;
            if (holds.test(middle)) {
                high = middle;
            } else {
                fails = middle;
            }
        }
        return high;
    }
}
