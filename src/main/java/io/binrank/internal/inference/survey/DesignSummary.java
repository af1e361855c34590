package io.binrank.internal.inference.survey;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.table.OrderedCounts;
import java.util.List;

/**
 * The design of one analysis, and what it weighs in each group and level. Clusters and survey strata are counted if they hold one of its records.
 *
 * @param weighted the pooled table in units of weight, for shares
 * @param corrected whether any variance was corrected for few clusters or small strata
 */
@Internal
public record DesignSummary(long clusters, long strata, List<Group> groups, OrderedCounts weighted, boolean corrected) {

    /**
     * One group. What cannot be computed is NaN.
     *
     * @param weight the sum of its weights
     * @param designEffect of its mean percentile
     * @param meanRank its weighted mean midrank, from 0 to 1
     * @param shares at each level, with the strata pooled; none if the levels are many or overlap
     */
    public record Group(double weight, long clusters, double designEffect, Estimate meanRank, List<Estimate> shares) {}

    /** The degrees of freedom of the design. */
    public long df() {
        return clusters - strata;
    }

    /** The sum of all weights. */
    public double weight() {
        return groups.stream().mapToDouble(Group::weight).sum();
    }
}
