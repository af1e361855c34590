package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.inference.Covariance;
import io.binrank.internal.table.StratifiedTable;

/** Which covariance an analysis has, and why. */
@Internal
public enum CovarianceChoice {
    /** The permutation covariance, of levels that are in order. */
    ORDINARY,
    /** The robust one, of levels that are in order, because it was asked for. */
    ROBUST_ON_REQUEST,
    /** The robust one, of intervals that overlap. */
    ROBUST_FOR_OVERLAP,
    /** The permutation covariance, of intervals that overlap, because it was asked for. */
    PERMUTATION_DESPITE_OVERLAP,
    /** That of a survey design, for levels that are in order. */
    DESIGN,
    /** That of a survey design, for intervals that overlap. */
    DESIGN_WITH_OVERLAP;

    /** The choice for a table. */
    public static CovarianceChoice of(StratifiedTable table, Covariance asked) {
        if (table.overlaps()) {
            return asked == Covariance.PERMUTATION ? PERMUTATION_DESPITE_OVERLAP : ROBUST_FOR_OVERLAP;
        }
        return asked == Covariance.ROBUST ? ROBUST_ON_REQUEST : ORDINARY;
    }

    /** Whether the covariance is the robust one. */
    public boolean isRobust() {
        return this == ROBUST_ON_REQUEST || this == ROBUST_FOR_OVERLAP;
    }

    /** Whether the intervals overlap. */
    public boolean overlaps() {
        return this == ROBUST_FOR_OVERLAP || this == PERMUTATION_DESPITE_OVERLAP || this == DESIGN_WITH_OVERLAP;
    }

    /** Whether the covariance is that of a survey design. */
    public boolean isDesignBased() {
        return this == DESIGN || this == DESIGN_WITH_OVERLAP;
    }

    /** Whether each pair is fitted on its own two groups. */
    public boolean refitsPairs() {
        return this == ROBUST_FOR_OVERLAP || this == DESIGN_WITH_OVERLAP;
    }
}
