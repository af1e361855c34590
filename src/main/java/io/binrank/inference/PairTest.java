package io.binrank.inference;

/** How a pair of groups is tested. */
public enum PairTest {
    /** Dunn's contrast of the scores of all groups. Its z depends on the groups outside the pair. */
    DUNN,
    /** Wilcoxon's test of the two groups alone. */
    WILCOXON,
    /** The Brunner-Munzel test that the probability of superiority is one half. It allows for groups that differ in spread. */
    BRUNNER_MUNZEL
}
