package io.binrank.internal.permutation.tail;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.MonteCarlo;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * One method's estimate of a small p-value.
 *
 * @param interval the 99% interval, as lower and upper bound
 * @param relativeError the standard error over the estimate; infinite if no table was in the tail
 * @param resamples the tables drawn, which for a population are those that it started from
 * @param exceedances those of them that ended in the tail
 * @param warning why the estimate and its interval are not to be trusted, or null
 */
@Internal
public record TailEstimate(
        Method method,
        Probability p,
        List<Probability> interval,
        double relativeError,
        long resamples,
        long exceedances,
        @Nullable String warning)
        implements Serializable {
    /** The rare-event samplers. Their names enter seeds and results. */
    public enum Method {
        /** Importance sampling from exponentially tilted tables. */
        TILTING,
        /** Adaptive multilevel splitting. */
        SPLITTING,
        /** Population annealing under the null distribution. */
        ANNEALING,
        /** Population annealing that passes through a tempered null distribution. */
        HEATED_ANNEALING
    }

    /**
     * The estimate with an interval that is symmetric in logarithms, on Student's t. Nothing is put below the floor, which is the observed
     * table's own log-probability, and so a certain lower bound.
     */
    public static TailEstimate ofLog(
            Method method,
            double logP,
            double df,
            double floor,
            double relativeError,
            long resamples,
            long exceedances,
            @Nullable String warning) {
        double halfWidth =
                TDistribution.of(df).inverseSurvivalProbability((1 - MonteCarlo.CONFIDENCE) / 2) * relativeError;
        double log = Math.max(floor, logP);
        boolean belowFloor = logP + 2 * halfWidth + 1e-9 < floor;
        String doubt =
                warning == null && belowFloor ? "it is less than the probability of the observed table alone" : warning;
        List<Probability> interval =
                List.of(Probability.ofLog(Math.max(floor, log - halfWidth)), Probability.ofLog(log + halfWidth));
        return new TailEstimate(method, Probability.ofLog(log), interval, relativeError, resamples, exceedances, doubt);
    }

    /** The longer side of the interval, in logarithms. */
    public double logHalfWidth() {
        return Math.max(
                interval.get(1).log() - p.log(), p.log() - interval.get(0).log());
    }

    /** Whether this is higher than another, independent estimate by more than their intervals allow. */
    public boolean exceeds(TailEstimate other) {
        double allowed = Math.hypot(
                p.log() - interval.get(0).log(), other.interval.get(1).log() - other.p.log());
        return p.log() - other.p.log() > allowed + 1e-9;
    }

    /** A copy whose interval also holds this value. */
    TailEstimate widenedTo(Probability value) {
        List<Probability> wider = List.of(
                value.compareTo(interval.get(0)) < 0 ? value : interval.get(0),
                value.compareTo(interval.get(1)) > 0 ? value : interval.get(1));
        return new TailEstimate(method, p, wider, relativeError, resamples, exceedances, warning);
    }
}
