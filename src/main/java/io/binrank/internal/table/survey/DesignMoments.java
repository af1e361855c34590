package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The design-based covariances and degrees of freedom of one analysis. Clusters and survey strata are counted if they hold one of its records.
 *
 * @param clustersOfGroups for each group, the clusters that hold it
 * @param squaredClusterWeights for each group, the sum over clusters of the square of its weight there
 * @param hasSurveyStrata whether the whole design has several, and {@code allClusters} its number of clusters
 * @param replicated whether replicate weights gave them. The clusters are then one more than the degrees of freedom, in one stratum
 * @param corrected by joint influence, its covariance matrix after the correction for its leverage
 * @param leverages by leverage, the sums of its terms
 * @param found by influence, the covariance matrix if it is joint, and otherwise one row of variances
 */
@Internal
public record DesignMoments(
        long clusters,
        long strata,
        long[] clustersOfGroups,
        double[] squaredClusterWeights,
        boolean hasSurveyStrata,
        double allClusters,
        boolean replicated,
        Function<Influence, double[][]> found,
        Function<Influence, double[][]> corrected,
        Function<Leverage, double[]> leverages) {

    /** The numbers of clusters and survey strata alone, for a model that keeps its own covariances. */
    public static DesignMoments counted(
            long clusters, long strata, boolean hasSurveyStrata, double allClusters, boolean replicated) {
        Function<Influence, double[][]> none = influence -> new double[0][];
        return new DesignMoments(
                clusters,
                strata,
                new long[0],
                new double[0],
                hasSurveyStrata,
                allClusters,
                replicated,
                none,
                none,
                leverage -> new double[0]);
    }

    /** The degrees of freedom of the design. */
    public long df() {
        return clusters - strata;
    }

    /** The degrees of freedom of an estimate for some groups, which are fewer if these lie in few clusters. */
    public long df(int... groups) {
        return Math.min(
                df(),
                Arrays.stream(groups).mapToLong(k -> clustersOfGroups[k] - 1).sum());
    }

    /** Whether the tests of all groups and of pairs must be those that agencies publish, with no guard for rare values. */
    public boolean isAsPublished() {
        return hasSurveyStrata && !replicated;
    }

    /** The covariance matrix of a joint influence. */
    public double[][] covariance(Influence influence) {
        return found.apply(influence);
    }

    /** The variances of an influence that is not joint. */
    public double[] variances(Influence influence) {
        return found.apply(influence)[0];
    }
}
