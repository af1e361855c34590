package io.binrank.permutation.tail;

import io.binrank.Internal;
import io.binrank.math.Probability;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An importance-sampling estimate of a p-value.
 *
 * @param interval lower and upper bound
 * @param relativeError the standard error over the estimate; infinite if no drawn table was in the tail
 * @param doubt why the estimate and its interval are not to be trusted, or null
 */
@Internal
public record TailEstimate(
        Probability p,
        List<Probability> interval,
        double relativeError,
        long resamples,
        long exceedances,
        @Nullable String doubt) {}
