package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Probability;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Two groups compared, by their positions in the analysis. The p-values are null if nothing links the two.
 *
 * @param z Dunn's contrast, positive if a is higher
 * @param resamples the draws behind max-T, or 0
 * @param permuted whether the raw p-value comes from those draws too, and not from the normal law
 */
@Internal
public record Pair(
        int a,
        int b,
        double z,
        @Nullable Probability p,
        @Nullable Probability adjusted,
        long resamples,
        boolean permuted,
        Superiority superiority)
        implements Serializable {
    /** Whether a p-value of this pair is only an upper bound, because no draw reached it. */
    public boolean isBound(@Nullable Probability sampled) {
        return resamples > 0 && sampled != null && sampled.value() == 1 / (resamples + 1.0);
    }
}
