package io.binrank.inference.paired;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.paired.BlockRankTest;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedOptions.GroupWeights;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.inference.paired.SignedRankTest;
import io.binrank.internal.inference.paired.SymmetryTest;
import io.binrank.permutation.Workers;
import io.binrank.table.ResponseTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A test of whether the responses of a record are interchangeable, in each group and over all groups. Instances are immutable.
 *
 * <pre>{@code
 * TestResult combined = PairedTest.signedRank().with(Alternative.GREATER).test(table).get("weighted");
 * }</pre>
 *
 * <p>The defaults are {@link PValue#auto()}, two-sided, equal weights, Pratt's rule for zeros, seed 1 and the calling thread.
 */
public final class PairedTest {
    private final PairedAnalyser analyser;
    private final Workers workers;

    private PairedTest(PairedAnalyser analyser, Workers workers) {
        this.analyser = analyser;
        this.workers = workers;
    }

    private static PairedTest of(PairedProcedure test) {
        return new PairedTest(
                new PairedAnalyser(List.of(test), PairedOptions.DEFAULT, TestSettings.DEFAULT),
                Workers.callingThread());
    }

    /** Wilcoxon's signed-rank test of two responses. */
    public static PairedTest signedRank() {
        return of(SignedRankTest.SIGNED_RANK);
    }

    /** The sign test of two responses. */
    public static PairedTest sign() {
        return of(SignedRankTest.SIGN);
    }

    /** The signed-rank test of two responses with normal scores. */
    public static PairedTest signedNormal() {
        return of(SignedRankTest.SIGNED_NORMAL);
    }

    /** The supremum test of whether the difference of two responses is symmetric about 0. */
    public static PairedTest symmetry() {
        return of(new SymmetryTest());
    }

    /** Friedman's test of two or more responses. */
    public static PairedTest friedman() {
        return of(BlockRankTest.FRIEDMAN);
    }

    /** The aligned-rank test of two or more responses. */
    public static PairedTest aligned() {
        return of(BlockRankTest.ALIGNED);
    }

    /** A copy of this test, with this method for its p-values. */
    public PairedTest with(PValue method) {
        return with(analyser.settings().with(method));
    }

    /** A copy of this test, against this alternative. Greater means that the first response is higher. */
    public PairedTest with(Alternative alternative) {
        return with(analyser.settings().with(alternative));
    }

    /**
     * A copy of this test, with its critical values at this level.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    public PairedTest withAlpha(double alpha) {
        return with(analyser.settings().withAlpha(alpha));
    }

    /**
     * A copy of this test, with its asymptotic p-values corrected for continuity. Only {@link #signedRank} and {@link #sign} take that,
     * in single groups.
     */
    public PairedTest withContinuityCorrection() {
        return with(analyser.settings().withContinuity());
    }

    /** A copy of this test, with this seed. One seed gives one result, on any workers. */
    public PairedTest withSeed(long seed) {
        return with(analyser.settings().withSeed(seed));
    }

    /** A copy of this test, with zero differences dropped before the others are ranked. */
    public PairedTest droppingZeros() {
        return with(analyser.options().with(PairedOptions.Zeros.DROP));
    }

    /**
     * A copy of this test, with the groups combined by these weights.
     *
     * @param weights one for each group, in order: 0 or more, and not all 0. {@link #test} refuses any others
     */
    public PairedTest withWeights(double... weights) {
        GroupWeights chosen = weights.length == 0 ? new GroupWeights.Equal() : new GroupWeights.Given(weights);
        return with(analyser.options().with(chosen));
    }

    /** A copy of this test, with each group weighted by one over its mean absolute difference. */
    public PairedTest withInverseScaleWeights() {
        return with(analyser.options().with(new GroupWeights.InverseScale()));
    }

    /**
     * A copy of this test that compares within subsets of the responses, with the robust covariance and asymptotic p-values. Only
     * {@link #friedman} and {@link #aligned} take subsets.
     *
     * @param subsets positions of responses, from 0: two or more in each, and none in two
     */
    public PairedTest within(int[]... subsets) {
        return with(analyser.options().within(subsets, PairedOptions.Covariance.ROBUST));
    }

    /** A copy of this test that compares {@link #within} subsets, under the stronger null hypothesis that each may be permuted on its own. */
    public PairedTest permutingWithin(int[]... subsets) {
        return with(analyser.options().within(subsets, PairedOptions.Covariance.PERMUTATION));
    }

    /** A copy of this test, with its permutations computed by these workers. */
    public PairedTest on(Workers others) {
        return new PairedTest(analyser, others);
    }

    /**
     * The results by scope: {@code "group "} and its name for each group, {@code weighted} and {@code fisher}, and by test
     * {@code pooled} or {@code sum}. A scope for which the method is out of reach is absent.
     *
     * @throws InputException if the test does not fit the table, or the method is out of reach for every scope
     */
    public Map<String, TestResult> test(ResponseTable table) {
        analyser.check(table.responses().names().size());
        Map<String, TestResult> results = new LinkedHashMap<>();
        for (TestOutcome outcome : analyser.analyse(table.responses(), workers).tests()) {
            if (outcome.result() != null) {
                results.put(String.join(" ", outcome.scope().fields().values()), outcome.result());
            }
        }
        return results;
    }

    /**
     * The test with its options.
     *
     * @hidden
     */
    @Internal
    public PairedAnalyser analyser() {
        return analyser;
    }

    private PairedTest with(TestSettings settings) {
        return new PairedTest(new PairedAnalyser(analyser.tests(), analyser.options(), settings), workers);
    }

    private PairedTest with(PairedOptions options) {
        return new PairedTest(new PairedAnalyser(analyser.tests(), options, analyser.settings()), workers);
    }
}
