package io.binrank.internal.inference.paired;

import io.binrank.Internal;
import io.binrank.internal.inference.Hypothesis;
import io.binrank.internal.inference.TestDefinition;

/** A test of whether the responses of a record are exchangeable (Sen 1983, section 5; docs/method.md, "The other procedures"). */
@Internal
public interface PairedProcedure extends TestDefinition {
    /** What a test looks at in each record. */
    enum Input {
        /** The difference of two responses. Such a test has a direction. */
        DIFFERENCE,
        /** Two or more responses, as a block. Such a test has no direction, and can keep to subsets of the responses. */
        BLOCK
    }

    Input input();

    /** The paper that a report says the test follows. */
    default String source() {
        return "Sen (1983)";
    }

    /** Whether the order of a record's responses is all that it needs, so that labels serve as well as numbers. */
    default boolean needsOnlyOrder() {
        return false;
    }

    /** Whether the rule for zero differences changes its statistic. */
    default boolean usesZeroRule() {
        return false;
    }

    /** Whether it also tests the differences of all groups as one sample. */
    default boolean poolsGroups() {
        return false;
    }

    /** Tests each group, and if the sample has weights, the groups' combinations. */
    void testGroupsAndCombinations(PairedSample sample, PairedTestRunner outcomes);

    @Override
    default Hypothesis hypothesis() {
        return Hypothesis.RESPONSES_DIFFER;
    }
}
