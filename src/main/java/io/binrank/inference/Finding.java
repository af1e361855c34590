package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Probability;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One test of one analysis: its result, or the reason why it has none.
 *
 * @param adjusted the p-value adjusted for the other analyses of the run
 */
@Internal
public record Finding(
        String test,
        @Nullable TestResult result,
        @Nullable String reason,
        @Nullable Probability adjusted) implements Serializable {}
