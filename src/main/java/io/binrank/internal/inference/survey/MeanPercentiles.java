package io.binrank.internal.inference.survey;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Each group's weighted mean midrank less 1/2, over the strata that tell groups apart. Its first influences allow for the ranks being
 * estimated, and give its interval. The others take the ranks as fixed, and give the design effect of a mean.
 *
 * @param sizes the weight of each group in those strata
 * @param independentVariances those of the means if the records were a simple random sample
 * @param indirect by stratum, group and level; empty for a stratum that is left out
 */
record MeanPercentiles(
        double[] means, double[] sizes, double[] independentVariances, double[][] centred, double[][][] indirect)
        implements Influence {

    static MeanPercentiles of(WeightedScores ranks) {
        WeightedGroups groups = ranks.groups();
        int[] strata = IntStream.range(0, groups.strata())
                .filter(groups::isInformative)
                .toArray();
        double[] sizes = Vectors.of(
                groups.size(),
                k -> Arrays.stream(strata).mapToDouble(s -> groups.sizes(s)[k]).sum());
        double[] means = Vectors.of(sizes.length, k -> ranks.deviations()[k] / sizes[k]);
        double[] squares = new double[sizes.length];
        double[] records = new double[sizes.length];
        double[][][] indirect = new double[groups.strata()][0][];
        for (int s : strata) {
            indirect[s] = ranks.indirectInfluence(s);
            double[] centred = ranks.centred()[s];
            long[] totals = groups.table().records().strata().get(s).groupTotals();
            for (int k = 0; k < sizes.length; k++) {
                double[] weights = groups.weights(s, k);
                for (int j = 0; j < centred.length && totals[k] > 0; j++) {
                    squares[k] += weights[j] * (centred[j] - means[k]) * (centred[j] - means[k]);
                }
                records[k] += (double) totals[k];
            }
        }
        return new MeanPercentiles(
                means,
                sizes,
                Vectors.of(sizes.length, k -> squares[k] / sizes[k] / (records[k] - 1)),
                ranks.centred(),
                indirect);
    }

    @Override
    public int size() {
        return 2 * means.length;
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        if (indirect[stratum].length == 0) {
            return;
        }
        for (int k = 0; k < means.length; k++) {
            totals[k] += sizes[k] > 0 ? weight * indirect[stratum][k][level] / sizes[k] : 0;
        }
        double own = weight * (centred[stratum][level] - means[group]) / sizes[group];
        totals[group] += own;
        totals[means.length + group] += own;
    }

    /** The standard error of a group's mean; NaN if the clusters show none. */
    double standardError(int group, DesignMoments design) {
        double variance = design.variances(this)[group];
        return variance > 1e-26 && design.df(group) > 0 ? Math.sqrt(variance) : Double.NaN;
    }

    /** The correlation of ranks within a cluster and group, from 0 to 1, as the design effects of the groups imply it. */
    double correlation(WeightedGroups groups, DesignMoments design) {
        long[] records = groups.table().records().groupTotals();
        double excess = 0;
        double greatest = 0;
        for (int k = 0; k < means.length; k++) {
            double ofClusters = designEffect(k, design) * groups.effectiveSize(k) / (double) records[k];
            if (!Double.isNaN(ofClusters)) {
                double weight = independentVariances[k] * (double) records[k] * (double) design.df(k);
                excess += weight * (ofClusters - 1);
                greatest += weight
                        * (design.squaredClusterWeights()[k] / groups.table().squaredWeights()[k] - 1);
            }
        }
        return greatest > 0 ? Math.max(0, Math.min(1, excess / greatest)) : 0;
    }

    /** The variance of a group's mean over that in a simple random sample of as many records; NaN if its records all tie. */
    double designEffect(int group, DesignMoments design) {
        return independentVariances[group] > 1e-26 && design.df(group) > 0
                ? design.variances(this)[means.length + group] / independentVariances[group]
                : Double.NaN;
    }
}
