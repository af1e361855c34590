package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Tails;
import java.io.Serializable;

/** Sums over independent clusters of importance weights, in logarithms. A cluster is the tables of one direction. */
record ImportanceWeights(
        long resamples,
        long exceedances,
        long clusters,
        double logSum,
        double logSquares,
        double logFourths,
        double logLargest)
        implements Serializable {
    private static final double LOG_ZERO = Double.NEGATIVE_INFINITY;
    static final ImportanceWeights NONE = new ImportanceWeights(0, 0, 0, LOG_ZERO, LOG_ZERO, LOG_ZERO, LOG_ZERO);

    static ImportanceWeights ofCluster(int resamples, int exceedances, double logSum) {
        return new ImportanceWeights(resamples, exceedances, 1, logSum, 2 * logSum, 4 * logSum, logSum);
    }

    ImportanceWeights plus(ImportanceWeights other) {
        return new ImportanceWeights(
                resamples + other.resamples,
                exceedances + other.exceedances,
                clusters + other.clusters,
                Tails.logSumExp(logSum, other.logSum),
                Tails.logSumExp(logSquares, other.logSquares),
                Tails.logSumExp(logFourths, other.logFourths),
                Math.max(logLargest, other.logLargest));
    }

    double logMean() {
        return logSum - StrictMath.log((double) resamples);
    }

    /** Kish's effective number of clusters. */
    double effectiveSize() {
        return exceedances == 0 ? 0 : StrictMath.exp(2 * logSum - logSquares);
    }

    /** The standard error of the mean weight, over that mean. */
    double relativeError() {
        return exceedances == 0 || clusters < 2
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(Math.max(0, (double) clusters / effectiveSize() - 1) / (clusters - 1.0));
    }

    /** Satterthwaite's degrees of freedom of the standard error: the effective number of squared weights. */
    double degreesOfFreedom() {
        return exceedances == 0 ? 1 : StrictMath.exp(2 * logSquares - logFourths);
    }

    /** The share of the sum that its heaviest cluster holds. */
    double largestShare() {
        return exceedances == 0 ? 1 : StrictMath.exp(logLargest - logSum);
    }
}
