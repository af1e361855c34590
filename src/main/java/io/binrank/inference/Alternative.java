package io.binrank.inference;

/** The departure that a test with a direction looks for. */
public enum Alternative {
    /** Either direction. */
    TWO_SIDED,
    /** The first of two groups is higher, or more spread out for a test of scale; or values rise along the groups. */
    GREATER,
    /** The opposite of {@link #GREATER}. */
    LESS
}
