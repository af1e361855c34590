package io.binrank.inference;

/** The covariance by which a linear rank test standardises the groups' sums of scores. */
public enum Covariance {
    /**
     * {@link #EXPECTED} if the table's intervals overlap, and otherwise {@link #PERMUTATION}. With overlap, an exact or far-tail p-value
     * makes it {@link #ROBUST}.
     */
    AUTO,
    /**
     * The covariance over all permutations of the groups. With intervals that overlap, it is valid only if all groups have the same mix
     * of limits and bands.
     */
    PERMUTATION,
    /**
     * The covariance of the records' influences in the observed table. Where limits differ between groups and few values are above them,
     * it fails.
     */
    ROBUST,
    /**
     * The covariance of the records' influences in the table that the null hypothesis expects, where each group keeps its own limits and bands. Its
     * sampled p-value is a {@link PValue.Method#BOOTSTRAP bootstrap}, and it has no exact or far-tail one.
     */
    EXPECTED
}
