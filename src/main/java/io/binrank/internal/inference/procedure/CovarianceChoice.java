package io.binrank.internal.inference.procedure;

import io.binrank.Internal;
import io.binrank.inference.Covariance;
import io.binrank.internal.table.StratifiedTable;

/** Which covariance an analysis has, and why. */
@Internal
public enum CovarianceChoice {
    /** The permutation covariance, of levels that are in order. */
    ORDINARY,
    /** The robust covariance, of levels that are in order, because it was asked for. */
    ROBUST_ON_REQUEST,
    /** The robust covariance, of intervals that overlap, because it or an exact or far-tail p-value was asked for. */
    ROBUST_DESPITE_OVERLAP,
    /** The expected covariance, of levels that are in order, because it was asked for. */
    EXPECTED_ON_REQUEST,
    /** The expected covariance, of intervals that overlap. */
    EXPECTED_FOR_OVERLAP,
    /** The permutation covariance, of intervals that overlap, because it was asked for. */
    PERMUTATION_DESPITE_OVERLAP,
    /** The design-based covariance, of levels that are in order. */
    DESIGN,
    /** The design-based covariance, of intervals that overlap. */
    DESIGN_WITH_OVERLAP;

    /** The choice for a table. */
    public static CovarianceChoice of(StratifiedTable table, Covariance asked) {
        boolean overlap = table.overlaps();
        return switch (asked) {
            case AUTO -> overlap ? EXPECTED_FOR_OVERLAP : ORDINARY;
            case EXPECTED -> overlap ? EXPECTED_FOR_OVERLAP : EXPECTED_ON_REQUEST;
            case ROBUST -> overlap ? ROBUST_DESPITE_OVERLAP : ROBUST_ON_REQUEST;
            case PERMUTATION -> overlap ? PERMUTATION_DESPITE_OVERLAP : ORDINARY;
        };
    }

    /** The covariance of independent records that was chosen. */
    public Covariance covariance() {
        return switch (this) {
            case ROBUST_ON_REQUEST, ROBUST_DESPITE_OVERLAP -> Covariance.ROBUST;
            case EXPECTED_ON_REQUEST, EXPECTED_FOR_OVERLAP -> Covariance.EXPECTED;
            case ORDINARY, PERMUTATION_DESPITE_OVERLAP, DESIGN, DESIGN_WITH_OVERLAP -> Covariance.PERMUTATION;
        };
    }

    /** Whether the covariance is the robust one. */
    public boolean isRobust() {
        return covariance() == Covariance.ROBUST;
    }

    /** Whether the intervals overlap. */
    public boolean overlaps() {
        return this == EXPECTED_FOR_OVERLAP
                || this == ROBUST_DESPITE_OVERLAP
                || this == PERMUTATION_DESPITE_OVERLAP
                || this == DESIGN_WITH_OVERLAP;
    }

    /** Whether the covariance is that of a survey design. */
    public boolean isDesignBased() {
        return this == DESIGN || this == DESIGN_WITH_OVERLAP;
    }

    /** Whether each pair is fitted on its own two groups. */
    public boolean refitsPairs() {
        return covariance() == Covariance.EXPECTED || this == ROBUST_DESPITE_OVERLAP || this == DESIGN_WITH_OVERLAP;
    }
}
