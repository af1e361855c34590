package io.binrank.internal.inference.pvalue;

import io.binrank.Internal;
import java.io.Serializable;

/** A covariance of the groups' sums of scores. */
@Internal
public interface SumCovariance extends Serializable {
    /** The number of groups. */
    int size();

    /** The whole matrix. */
    double[][] matrix();
}
