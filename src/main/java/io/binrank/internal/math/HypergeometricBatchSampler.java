package io.binrank.internal.math;

import io.binrank.Internal;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Draws exact hypergeometric variates in batches. An instance belongs to one thread. */
@Internal
public interface HypergeometricBatchSampler {
    /**
     * For each of the first {@code count} positions, draws the number of marked records in a sample taken without
     * replacement. All the numbers are whole.
     */
    void draw(XoShiRo256PlusPlus random, double[] total, double[] marked, double[] sample, double[] drawn, int count);
}
