package io.binrank.internal.permutation;

import io.binrank.Internal;
import java.io.Serializable;

/** A function of tables with fixed margins. Larger values speak more against the null hypothesis. */
@Internal
@FunctionalInterface
public interface Statistic extends Serializable {
    /** The value for cells laid out as {@link Margins#cell} says. It must not change them. */
    double of(double[] cells);

    /** The size of a typical null value, or 0 if unknown. It tells rounding noise from a value near zero. */
    default double scale() {
        return 1;
    }

    /** The steps that one evaluation takes for each cell. */
    default double stepsPerCell() {
        return 2;
    }
}
