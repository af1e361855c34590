package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.permutation.work.WorkEstimate;
import java.io.Serializable;
import java.util.function.DoubleConsumer;

/** An observed statistic, and a way to resample it under the null hypothesis. Larger values are more extreme. */
@Internal
public interface ResamplingProblem extends Serializable {
    /** The relative difference within which two values of a statistic tie. */
    double TIE_TOLERANCE = 1e-11;

    /** The value on the data. */
    double observed();

    /** The cost of one draw, in the steps of {@link WorkEstimate}. */
    double stepsPerDraw();

    /** Passes on the statistic of each resample in a range of {@link ResampleBlocks}, of a stream that ends after {@code end} resamples. */
    void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each);

    /** The absolute difference within which another value ties with this one. It has a floor near zero. */
    double tolerance(double value);

    /** The least value that counts as an exceedance. Ties do. */
    default double threshold() {
        return observed() - tolerance(observed());
    }

    /** The least value that is above the observed one and does not tie with it, for the mid-p value. */
    default double thresholdAboveTies() {
        return Math.nextUp(observed() + tolerance(observed()));
    }
}
