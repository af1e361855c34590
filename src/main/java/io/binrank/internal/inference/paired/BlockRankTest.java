package io.binrank.internal.inference.paired;

import io.binrank.Internal;

/** The tests of two or more responses, which rank them in each record or after aligning the records. */
@Internal
public enum BlockRankTest implements PairedProcedure {
    /** Ranks within each record (Friedman 1937). */
    FRIEDMAN("friedman", "Friedman's test"),
    /** Ranks of all responses, less the mean of their record (Hodges and Lehmann 1962). */
    ALIGNED("aligned", "the aligned-rank test");

    private final String key;
    private final String citation;

    BlockRankTest(String key, String citation) {
        this.key = key;
        this.citation = citation;
    }

    @Override
    public String key() {
        return key;
    }

    @Override
    public String citation() {
        return citation;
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
