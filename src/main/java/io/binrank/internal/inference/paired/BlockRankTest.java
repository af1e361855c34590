package io.binrank.internal.inference.paired;

import io.binrank.Internal;

/** The tests of two or more responses, which rank them in each record or after aligning the records. */
@Internal
public enum BlockRankTest implements PairedProcedure {
    /** Ranks within each record (Friedman 1937). */
    FRIEDMAN,
    /** Ranks of all responses, less the mean of their record (Hodges and Lehmann 1962). */
    ALIGNED;

    @Override
    public String key() {
        return this == FRIEDMAN ? "friedman" : "aligned";
    }

    @Override
    public String citation() {
        return this == FRIEDMAN ? "Friedman's test" : "the aligned-rank test";
    }

    @Override
    public Input input() {
        return Input.BLOCK;
    }

    @Override
    public boolean needsOnlyOrder() {
        return this == FRIEDMAN;
    }

    @Override
    public void testGroupsAndCombinations(PairedSample sample, PairedTestRunner outcomes) {
        double[] weights = sample.groupWeights();
        BlockScores scores = this == FRIEDMAN
                ? BlockScores.friedman(sample.subsets())
                : BlockScores.aligned(sample.data(), sample.subsets());
        new BlockRankStatistics(sample.data(), scores, sample.options().isRobust()).test(weights, outcomes);
    }
}
