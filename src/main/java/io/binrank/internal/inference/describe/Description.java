package io.binrank.internal.inference.describe;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Thresholds;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is estimated of each group and total (docs/describe.md).
 *
 * @param percentiles from 0 to 100; null for the usual ones, and none if the levels are words
 * @param means whether the mean and the geometric mean are wanted
 * @param standardised whether shares are also standardised over the strata
 * @param standard the standard population of each stratum, by its labels; empty for the pooled records
 */
@Internal
public record Description(
        Thresholds thresholds,
        double @Nullable [] percentiles,
        boolean means,
        boolean standardised,
        Map<List<String>, Double> standard,
        double alpha) {
    /** The number of records, or the sum of their weights. */
    public static final Measure RECORDS = new Measure("records", "weighted total", Measure.Unit.COUNT);
    /** The strata's shares at or above a threshold, averaged with the standard's weights. */
    public static final Measure STANDARDISED =
            new Measure("standardized_share", "standardised % at or above %s", Measure.Unit.SHARE);
    /** The arithmetic mean. */
    public static final Measure MEAN = new Measure("mean", "mean", Measure.Unit.VALUE);
    /** The geometric mean, which for bands and limits is that of a fitted lognormal law. */
    public static final Measure GEOMETRIC_MEAN = new Measure("geometric_mean", "geometric mean", Measure.Unit.VALUE);

    /** The flag of a geometric mean that assumes a lognormal law. */
    public static final String LOGNORMAL = "lognormal";
    /** The flag of a geometric mean whose lognormal law is far from the records. */
    public static final String POOR_FIT = "poor-fit";
    /** The flag of a geometric mean of records of which over half are below a limit. */
    public static final String MOSTLY_BELOW_LIMIT = "mostly-below-limit";
    /** The flag of a percentile that lies among bands or limits with few measured values. */
    public static final String FEW_MEASURED = "few-measured";
    /** The flag of a share or a percentile that places some records of a band or a limit by how the others lie. */
    public static final String TURNBULL = "turnbull";
    /** The flag of the total of a domain whose design has under 8 degrees of freedom. */
    public static final String FEW_CLUSTERS = "few-clusters";

    /** A copy that standardises to this standard, or that does not standardise. */
    public Description with(boolean overStrata, Map<List<String>, Double> populations) {
        return new Description(thresholds, percentiles, means, overStrata, populations, alpha);
    }

    /** The percentiles that are estimated of numbers. */
    double[] percentilesOfNumbers() {
        return percentiles != null ? percentiles : new double[] {50, 95};
    }

    /** The number of rows of each line. */
    int rows() {
        return 1 + (standardised ? 2 : 1) * thresholds.at().length + percentilesOfNumbers().length + (means ? 2 : 0);
    }
}
