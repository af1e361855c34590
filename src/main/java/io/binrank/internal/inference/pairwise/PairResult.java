package io.binrank.internal.inference.pairwise;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Probability;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The comparison of two groups, given by their names. The p-values are null if no stratum holds both.
 *
 * @param z the statistic of the pair's test, positive if a is higher
 * @param significance the raw p-value with its method
 * @param adjustedIsBound whether the adjusted p-value is only an upper bound, because no draw reached the pair
 * @param maxTResamples the draws behind max-T, or 0
 */
@Internal
public record PairResult(
        String a,
        String b,
        double z,
        @Nullable Significance significance,
        @Nullable Probability adjusted,
        boolean adjustedIsBound,
        long maxTResamples)
        implements Serializable {
    /** The unadjusted p-value, or null if the pair has none. */
    public @Nullable Probability p() {
        return significance == null ? null : significance.p();
    }

    /** These pairs with their p-values adjusted for the number that have one. */
    public static List<PairResult> adjusted(List<PairResult> pairs, Adjustment adjustment) {
        Iterator<Probability> adjusted = adjustment
                .apply(pairs.stream()
                        .flatMap(pair -> Stream.ofNullable(pair.p()))
                        .toList())
                .iterator();
        return pairs.stream()
                .map(pair -> pair.significance == null
                        ? pair
                        : new PairResult(
                                pair.a,
                                pair.b,
                                pair.z,
                                pair.significance,
                                adjusted.next(),
                                pair.significance.isUpperBound(),
                                0))
                .toList();
    }
}
