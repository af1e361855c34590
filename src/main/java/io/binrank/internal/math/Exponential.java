package io.binrank.internal.math;

import io.binrank.Internal;

/**
 * The exponential function for inner loops, from a table and a short series (Tang 1989), within two units of the last place. {@code Math.exp} may differ between
 * a driver's processor and an executor's, and {@code StrictMath.exp} takes three times as long.
 */
@Internal
public final class Exponential {
    private static final int STEPS = 64;
    private static final double[] POWERS = Vectors.of(STEPS, i -> StrictMath.pow(2, (double) i / STEPS));

    /** The logarithm of 2 over the steps, in two parts, of which the first has a short significand. */
    private static final double STEP_HIGH = 0x1.62e42feep-7;

    private static final double STEP_LOW = 0x1.a39ef35793c76p-39;

    private Exponential() {}

    /** e to this power. */
    public static double of(double x) {
        if (!(Math.abs(x) < 700)) {
            return StrictMath.exp(x);
        }
        double steps = Math.rint(x * (1 / (STEP_HIGH + STEP_LOW)));
        double rest = x - steps * STEP_HIGH - steps * STEP_LOW;
        double series = rest + rest * rest * (1.0 / 2 + rest * (1.0 / 6 + rest * (1.0 / 24 + rest * (1.0 / 120))));
        int whole = (int) steps;
        double power = POWERS[whole & (STEPS - 1)];
        return (power + power * series) * Double.longBitsToDouble((1023L + (whole >> 6)) << 52);
    }
}
