package io.binrank.score;

/** How a level that spans several ranks is scored. For Wilcoxon scores without strata, all give the same test. */
public enum Ties {
    /** By the mean of the score function over the level's share of (0, 1). This is the default. */
    INTEGRAL,

    /** By the mean of the scores of its ranks, as in SAS and the average scores of R's coin. */
    AVERAGE,

    /** By the score of its midrank, as is coin's default. Savage scores are then, as in coin, those of the log-rank test. */
    MIDRANKS
}
