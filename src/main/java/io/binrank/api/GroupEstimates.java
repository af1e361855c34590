package io.binrank.api;

import io.binrank.InputException;
import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.estimate.ThresholdShare;
import io.binrank.internal.inference.estimate.ValueEstimates;
import java.util.Optional;

/** What is estimated of one group. Quartiles and shares pool its strata. With a survey design it is weighted. */
public final class GroupEstimates {
    private final ValueEstimates.Group group;
    private final Estimate effect;

    GroupEstimates(ValueEstimates.Group group, Estimate effect) {
        this.group = group;
        this.effect = effect;
    }

    /** Its mean percentile from 0 to 1, adjusted for any strata. The average is 1/2. It is empty if the group is compared with no other. */
    public Optional<IntervalEstimate> effect() {
        return IntervalEstimate.of(effect);
    }

    /** The lower quartile, the median and the upper quartile, as SAS and Stata define them. One that lies in a band is NaN, and if all do it is empty. */
    public Optional<double[]> quartiles() {
        return Optional.of(group.quartiles().clone()).filter(quartiles -> quartiles.length > 0);
    }

    /**
     * The share at or above a threshold. It is empty if some records may lie on either side; see {@link #shareBounds}.
     *
     * @throws InputException unless {@link CompareSpec#withThresholds} named it
     */
    public Optional<IntervalEstimate> share(double threshold) {
        return IntervalEstimate.of(at(threshold).share());
    }

    /** The least and the greatest that the {@link #share} can be. They are equal if it is determined. */
    public double[] shareBounds(double threshold) {
        return new double[] {at(threshold).least(), at(threshold).most()};
    }

    private ThresholdShare at(double threshold) {
        return group.thresholds().stream()
                .filter(share -> share.at() == threshold)
                .findFirst()
                .orElseThrow(() ->
                        InputException.of("%s is not among the thresholds. Name it with {threshold}.", threshold));
    }
}
