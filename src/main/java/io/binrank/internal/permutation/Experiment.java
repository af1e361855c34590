package io.binrank.internal.permutation;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.function.DoubleConsumer;

/** A statistic on the data, and a way to draw it under the null hypothesis. Larger values speak more against that. */
@Internal
public interface Experiment extends Serializable {
    /** Values within this share of each other tie. */
    double TIE = 1e-11;

    /** The value on the data. */
    double observed();

    /** The estimated work of one draw. */
    double steps();

    /** Draws a range of {@link Blocks}, of a stream that ends after {@code end} resamples. */
    void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each);

    /** How far from a value another may lie and still tie with it. Close to zero this stops shrinking. */
    double tolerance(double value);

    /** The least value that counts as an exceedance. Ties do. */
    default double threshold() {
        return observed() - tolerance(observed());
    }

    /** The least value that is above the observed one, and no tie. */
    default double pastTies() {
        return Math.nextUp(observed() + tolerance(observed()));
    }
}
