package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Tails;
import java.io.Serializable;

/** Sums over independent clusters of importance weights, in logarithms. A cluster is the tables of one direction. */
record Weights(
        long resamples,
        long hits,
        long clusters,
        double logSum,
        double logSquares,
        double logFourths,
        double logLargest)
        implements Serializable {
    private static final double LOG_ZERO = Double.NEGATIVE_INFINITY;
    static final Weights NONE = new Weights(0, 0, 0, LOG_ZERO, LOG_ZERO, LOG_ZERO, LOG_ZERO);

    static Weights ofCluster(int resamples, int hits, double logSum) {
        return new Weights(resamples, hits, 1, logSum, 2 * logSum, 4 * logSum, logSum);
    }

    Weights plus(Weights other) {
        return new Weights(
                resamples + other.resamples,
                hits + other.hits,
                clusters + other.clusters,
                Tails.logSum(logSum, other.logSum),
                Tails.logSum(logSquares, other.logSquares),
                Tails.logSum(logFourths, other.logFourths),
                Math.max(logLargest, other.logLargest));
    }

    double logMean() {
        return logSum - StrictMath.log((double) resamples);
    }

    /** Kish's effective number of clusters. */
    double effectiveSize() {
        return hits == 0 ? 0 : StrictMath.exp(2 * logSum - logSquares);
    }

    /** The standard error of the mean weight, over that mean. */
    double relativeError() {
        return hits == 0 || clusters < 2
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(Math.max(0, (double) clusters / effectiveSize() - 1) / (clusters - 1.0));
    }

    /** Satterthwaite's degrees of freedom of the standard error: the effective number of squared weights. */
    double degreesOfFreedom() {
        return hits == 0 ? 1 : StrictMath.exp(2 * logSquares - logFourths);
    }

    /** The share of the sum that its heaviest cluster holds. */
    double largestShare() {
        return hits == 0 ? 1 : StrictMath.exp(logLargest - logSum);
    }
}
