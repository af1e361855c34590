package io.binrank.internal.inference.paired;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The choices that the paired tests of a run share.
 *
 * @param subsets positions of the responses that are compared with each other; empty to compare all
 */
@Internal
public record PairedOptions(Zeros zeros, GroupWeights weights, List<List<Integer>> subsets, Covariance covariance)
        implements Serializable {
    /** Pratt's rule, equal weights and no subsets. */
    public static final PairedOptions DEFAULT =
            new PairedOptions(Zeros.PRATT, new GroupWeights.Equal(), List.of(), Covariance.ROBUST);

    /** What becomes of zero differences. */
    public enum Zeros {
        /** Zeros are ranked with the others, and then left out (Pratt 1959). */
        PRATT,
        /** Zeros are left out before the others are ranked. */
        DROP
    }

    /** The covariance of a test within subsets. */
    public enum Covariance {
        /** Estimated from the records, which assumes nothing across subsets but gives only asymptotic p-values. */
        ROBUST,
        /** The covariance from permuting each subset on its own. */
        PERMUTATION
    }

    /** How the groups' statistics are combined. */
    public sealed interface GroupWeights extends Serializable {
        /** No combination, since the records have no group column. */
        record None() implements GroupWeights {}

        /** Each group counts the same. */
        record Equal() implements GroupWeights {}

        /** By one over each group's mean absolute difference. */
        record InverseScale() implements GroupWeights {}

        /** By a number for each group of the run. */
        record Given(List<Double> weights) implements GroupWeights {
            public Given(double[] weights) {
                this(Arrays.stream(weights).boxed().toList());
            }
        }
    }

    public PairedOptions with(Zeros other) {
        return new PairedOptions(other, weights, subsets, covariance);
    }

    public PairedOptions with(GroupWeights other) {
        return new PairedOptions(zeros, other, subsets, covariance);
    }

    /** A copy that compares within these subsets of the responses. */
    public PairedOptions within(int[][] positions, Covariance other) {
        List<List<Integer>> lists = Arrays.stream(positions)
                .map(subset -> Arrays.stream(subset).boxed().toList())
                .toList();
        return new PairedOptions(zeros, weights, lists, other);
    }

    /** Whether the covariance is estimated. The responses need not then be exchangeable, so only asymptotic p-values apply. */
    boolean isRobust() {
        return !subsets.isEmpty() && covariance == Covariance.ROBUST;
    }
}
