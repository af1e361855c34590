package io.binrank.inference.paired;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.Finding;
import io.binrank.inference.PValue;
import io.binrank.inference.Settings;
import io.binrank.inference.TestResult;
import io.binrank.permutation.Workers;
import io.binrank.table.ResponseTable;
import java.util.Arrays;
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
    private final Pairing pairing;
    private final Workers workers;

    private PairedTest(Pairing pairing, Workers workers) {
        this.pairing = pairing;
        this.workers = workers;
    }

    private static PairedTest named(String test) {
        return new PairedTest(
                new Pairing(List.of(test), true, false, new double[0], false, new int[0][], false, Settings.DEFAULT),
                Workers.callingThread());
    }

    /** Wilcoxon's signed-rank test of two responses. */
    public static PairedTest signedRank() {
        return named("signed-rank");
    }

    /** The sign test of two responses. */
    public static PairedTest sign() {
        return named("sign");
    }

    /** The signed-rank test of two responses with normal scores. */
    public static PairedTest signedNormal() {
        return named("signed-normal");
    }

    /** The supremum test of whether the difference of two responses is symmetric about 0. */
    public static PairedTest symmetry() {
        return named("symmetry");
    }

    /** Friedman's test of two or more responses. */
    public static PairedTest friedman() {
        return named("friedman");
    }

    /** The aligned-rank test of two or more responses. */
    public static PairedTest aligned() {
        return named("aligned");
    }

    /** The same test, with this way to its p-values. */
    public PairedTest with(PValue method) {
        return with(pairing.settings().with(method));
    }

    /** The same test, against this alternative. Greater means that the first response is higher. */
    public PairedTest with(Alternative alternative) {
        return with(pairing.settings().with(alternative));
    }

    /** The same test, with this seed. */
    public PairedTest withSeed(long seed) {
        return with(pairing.settings().withSeed(seed));
    }

    /** The same test, with zero differences dropped before the others are ranked. */
    public PairedTest droppingZeros() {
        return changed(true, pairing.weights(), pairing.inverseScale(), pairing.subsets(), pairing.separately());
    }

    /** The same test, with a weight for each group. */
    public PairedTest withWeights(double... weights) {
        return changed(pairing.dropZeros(), weights.clone(), false, pairing.subsets(), pairing.separately());
    }

    /** The same test, with each group weighted by one over its mean absolute difference. */
    public PairedTest withInverseScaleWeights() {
        return changed(pairing.dropZeros(), new double[0], true, pairing.subsets(), pairing.separately());
    }

    /** The same test within subsets of the responses, given by position from 0, with the robust covariance and asymptotic p-values. */
    public PairedTest within(int[]... subsets) {
        return changed(pairing.dropZeros(), pairing.weights(), pairing.inverseScale(), copy(subsets), false);
    }

    /** Like {@link #within}, for the stronger null hypothesis that each subset may be permuted on its own. */
    public PairedTest permutingWithin(int[]... subsets) {
        return changed(pairing.dropZeros(), pairing.weights(), pairing.inverseScale(), copy(subsets), true);
    }

    /** The same test, with its permutations computed by these workers. */
    public PairedTest on(Workers others) {
        return new PairedTest(pairing, others);
    }

    /**
     * The results by scope: {@code "group "} and its name for each group, {@code weighted} and {@code fisher}, and by test
     * {@code pooled} or {@code sum}. A scope for which the method is out of reach is absent.
     *
     * @throws InputException if the test does not fit the table, or the method is out of reach for every scope
     */
    public Map<String, TestResult> test(ResponseTable table) {
        pairing.check(table.responses().names().size());
        Map<String, TestResult> results = new LinkedHashMap<>();
        for (Finding finding : pairing.analyse(table.responses(), workers).findings()) {
            if (finding.result() != null) {
                results.put(String.join(" ", finding.scope().values()), finding.result());
            }
        }
        return results;
    }

    private PairedTest with(Settings settings) {
        return new PairedTest(
                new Pairing(
                        pairing.tests(),
                        true,
                        pairing.dropZeros(),
                        pairing.weights(),
                        pairing.inverseScale(),
                        pairing.subsets(),
                        pairing.separately(),
                        settings),
                workers);
    }

    private PairedTest changed(
            boolean dropZeros, double[] weights, boolean inverseScale, int[][] subsets, boolean separately) {
        return new PairedTest(
                new Pairing(
                        pairing.tests(),
                        true,
                        dropZeros,
                        weights,
                        inverseScale,
                        subsets,
                        separately,
                        pairing.settings()),
                workers);
    }

    private static int[][] copy(int[][] subsets) {
        return Arrays.stream(subsets).map(int[]::clone).toArray(int[][]::new);
    }
}
