package io.binrank.internal.inference.describe;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.table.Interval;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The survival of one group, or with null of all together.
 *
 * @param steps one for each time or band that has records. Of very many, neighbours are merged
 * @param atRisk the records at risk at a few times, which all curves of a run share
 */
@Internal
public record SurvivalCurve(@Nullable String group, List<Step> steps, SortedMap<Double, Long> atRisk)
        implements Serializable {
    /** The records that reach a time or a band, those that leave there, and the share that survives it. Under a design that has no interval. */
    public record Step(Interval time, long atRisk, long events, long censored, Estimate survival)
            implements Serializable {}
}
