package io.binrank.api;

import io.binrank.InputException;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.math.Optionals;
import java.util.Optional;

/** What is estimated of one group. Quartiles and shares pool its strata. With a survey design it is weighted. */
public final class GroupEstimates {
    private final EstimateTable estimates;
    private final String group;

    GroupEstimates(EstimateTable estimates, String group) {
        this.estimates = estimates;
        this.group = group;
    }

    /** Its mean percentile from 0 to 1, adjusted for any strata. The average is 1/2. It is empty if the group is compared with no other. */
    public Optional<IntervalEstimate> effect() {
        return IntervalEstimate.of(estimates.first(ComparisonDetails.EFFECT, group, null));
    }

    /** The lower quartile, the median and the upper quartile, as SAS and Stata define them. One that lies in a band is NaN, and if all do it is empty. */
    public Optional<double[]> quartiles() {
        return Optional.of(Quartiles.of(estimates, group)).filter(quartiles -> quartiles.length > 0);
    }

    /**
     * The share at or above a threshold. It is empty if some records may lie on either side; see {@link #shareBounds}.
     *
     * @throws InputException unless {@link CompareSpec#withThresholds} named it
     */
    public Optional<IntervalEstimate> share(double threshold) {
        return IntervalEstimate.of(at(threshold).estimate());
    }

    /** The least and the greatest that the {@link #share} can be. They are equal if it is determined. */
    public double[] shareBounds(double threshold) {
        EstimateRow share = at(threshold);
        return Optionals.ends(share.bounds()).orElse(new double[] {share.value(), share.value()});
    }

    private EstimateRow at(double threshold) {
        return estimates.of(Thresholds.SHARE, group, null).stream()
                .filter(share -> share.key().at() == threshold)
                .findFirst()
                .orElseThrow(() ->
                        InputException.of("%s is not among the thresholds. Name it with {threshold}.", threshold));
    }
}
