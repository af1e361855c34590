package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/** The leverage of clusters in a regression, from which the bias and the degrees of freedom of its sandwich variance follow. An instance is sent to executors. */
@Internal
public interface Leverage extends Serializable {
    /** The sums of the weights and of their squares, of one cluster's records of one group in one stratum of the comparison. */
    record Cell(int stratum, int group, double weight, double squaredWeight) {}

    /** The number of terms that are added up over the clusters. */
    int size();

    /** Sets a cluster's terms, which start as zeros, and returns the factor that makes its products unbiased. Cells of one stratum are neighbours. */
    double ofCluster(List<Cell> cells, double[] terms);
}
