package io.binrank.report;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.Settings;

/**
 * The choices of a run that its report must know.
 *
 * @param adjustment across the analyses
 * @param suppressBelow the least count that may be published
 */
@Internal
public record Terms(Settings settings, Adjustment adjustment, long suppressBelow) {}
