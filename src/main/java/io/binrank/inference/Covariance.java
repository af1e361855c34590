package io.binrank.inference;

/** The covariance by which a linear rank test standardises the groups' sums of scores. */
public enum Covariance {
    /** {@link #ROBUST} if the table's intervals overlap, and otherwise {@link #PERMUTATION}. */
    AUTO,
    /** That of all permutations of the groups. With intervals that overlap, it is valid only if all groups have the same mix of limits and bands. */
    PERMUTATION,
    /** That of each record's influence. It is valid in large samples, whichever limits and bands each group has. */
    ROBUST
}
