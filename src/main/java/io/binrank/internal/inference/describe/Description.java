package io.binrank.internal.inference.describe;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What is estimated of each group and total (docs/describe.md).
 *
 * @param percentiles from 0 to 100; null for the usual ones, and none if the levels are words
 * @param means whether the mean and the geometric mean are wanted
 * @param standardised whether shares are also standardised over the strata
 * @param standard the standard population of each stratum, by its labels; empty for the pooled records
 * @param times at which survival is estimated; null unless the values are times to an event
 */
@Internal
public record Description(
        Thresholds thresholds,
        double @Nullable [] percentiles,
        boolean means,
        boolean standardised,
        Map<List<String>, Double> standard,
        double alpha,
        double @Nullable [] times) {
    /** The number of records, or the sum of their weights. */
    public static final Measure RECORDS = new Measure("records", "weighted total", Measure.Unit.COUNT);
    /** The strata's shares at or above a threshold, averaged with the standard's weights. */
    public static final Measure STANDARDISED =
            new Measure("standardized_share", "standardised % at or above %s", Measure.Unit.SHARE);
    /** The arithmetic mean. */
    public static final Measure MEAN = new Measure("mean", "mean", Measure.Unit.VALUE);
    /** The geometric mean, which for bands and limits is that of a fitted lognormal law. */
    public static final Measure GEOMETRIC_MEAN = new Measure("geometric_mean", "geometric mean", Measure.Unit.VALUE);

    /** The events, or the sum of their weights. */
    public static final Measure EVENTS = new Measure("events", "events", Measure.Unit.COUNT);

    /** The share that has had no event by a time, by Kaplan and Meier or from the life table. */
    public static final Measure SURVIVAL = new Measure("survival", "% surviving %s", Measure.Unit.SHARE);

    /** The flag of a survival at a time when under ten records are at risk. */
    public static final String FEW_AT_RISK = "few-at-risk";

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

    /** The description of values that are not times to an event. */
    public Description(
            Thresholds thresholds,
            double @Nullable [] percentiles,
            boolean means,
            boolean standardised,
            Map<List<String>, Double> standard,
            double alpha) {
        this(thresholds, percentiles, means, standardised, standard, alpha, null);
    }

    /** The description of times to an event, with the survival at some. */
    public static Description ofTimes(double[] times, double @Nullable [] percentiles, double alpha) {
        return new Description(
                new Thresholds(new double[0], null, false), percentiles, false, false, Map.of(), alpha, times);
    }

    /** A copy of some times at which survival is wanted. It fails unless they are from 0 up, differ, and are at most 100. */
    public static double[] checkedTimes(double[] times) {
        if (times.length > 100
                || Arrays.stream(times)
                                .filter(time -> time >= 0 && time < Double.MAX_VALUE)
                                .map(time -> time + 0.0)
                                .distinct()
                                .count()
                        < times.length) {
            throw InputException.of("{at} takes up to 100 times from 0 up, each once.");
        }
        return Vectors.map(times, time -> time + 0.0);
    }

    /** The points at which suppression by cell divides the records: the thresholds, or the times and then the end of follow-up. */
    public double[] divisions() {
        return times == null
                ? thresholds.at()
                : DoubleStream.concat(Arrays.stream(times), DoubleStream.of(Double.MAX_VALUE))
                        .toArray();
    }

    /** A copy that standardises to this standard, or that does not standardise. */
    public Description with(boolean overStrata, Map<List<String>, Double> populations) {
        return new Description(thresholds, percentiles, means, overStrata, populations, alpha, times);
    }

    /** The percentiles that are estimated of numbers. */
    double[] percentilesOfNumbers() {
        return percentiles != null ? percentiles : times == null ? new double[] {50, 95} : new double[] {25, 50, 75};
    }

    /** The number of rows of each line. */
    int rows() {
        return 1
                + (standardised ? 2 : 1) * thresholds.at().length
                + percentilesOfNumbers().length
                + (means ? 2 : 0)
                + (times == null ? 0 : 1 + times.length);
    }
}
