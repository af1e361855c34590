package io.binrank.internal.inference.survey;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Leverage;
import java.util.List;

/**
 * The leverage of clusters in the mean of one domain, by which its estimates are corrected for few clusters as a group's shares are.
 *
 * @param weight the sum of the domain's weights
 * @param unequalWeights whether they vary
 */
@Internal
public record MeanLeverage(double weight, boolean unequalWeights) implements Leverage {
    @Override
    public int size() {
        return 2 * Regressors.TERMS;
    }

    @Override
    public double ofCluster(List<Cell> cells, double[] terms) {
        double[][] variances = new double[2][1];
        cells.forEach(cell -> Regressors.add(variances, 0, cell, 1 / weight));
        Regressors.setBoth(terms, 0, variances, 0, variances[1][0] * weight);
        return 1;
    }

    /** A variance of 1 with the reference distribution of the domain's intervals. Two clusters give a degree of freedom even if they are in two survey strata. */
    public Variance unit(DesignMoments design, double alpha) {
        return SmallSamples.reference(
                        design,
                        design.leverages().apply(this),
                        1,
                        Math.max(design.df(), Math.min(1, design.clusters() - 1)),
                        unequalWeights,
                        false)
                .variance(1, alpha);
    }
}
