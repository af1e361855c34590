package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import java.util.Collections;
import java.util.List;

/** A correction of p-values for their number. It stays accurate below the range of a double. */
public enum Adjustment {
    /** Benjamini and Hochberg's (1995) step-up rule, for the false discovery rate. */
    BH,
    /** Holm's (1979) step-down rule, for the family-wise error. */
    HOLM,
    /** Each p-value times their number. */
    BONFERRONI,
    /** Westfall and Young's (1993) step-down max-T. It needs the joint permutation distribution, so it serves only the pairs of one analysis. */
    MAX_T,
    /** No correction. */
    NONE;

    /**
     * The adjusted p-values, in the same order.
     *
     * @hidden
     */
    @Internal
    public List<Probability> apply(List<Probability> raw) {
        int size = raw.size();
        int[] ascending =
                Vectors.sortedIndices(raw.stream().mapToDouble(Probability::log).toArray());
        Probability[] adjusted = new Probability[size];
        for (int rank = 0; rank < size; rank++) {
            double factor = switch (this) {
                case BH -> size / (rank + 1.0);
                case HOLM -> size - rank;
                case BONFERRONI -> size;
                case NONE -> 1;
                case MAX_T -> throw new AssertionError("max-T is no function of the p-values alone");
            };
            Probability p = raw.get(ascending[rank]);
            adjusted[ascending[rank]] = factor == 1 ? p : p.times(factor);
        }
        for (int rank = 1; this == HOLM && rank < size; rank++) {
            adjusted[ascending[rank]] =
                    Collections.max(List.of(adjusted[ascending[rank]], adjusted[ascending[rank - 1]]));
        }
        for (int rank = size - 2; this == BH && rank >= 0; rank--) {
            adjusted[ascending[rank]] =
                    Collections.min(List.of(adjusted[ascending[rank]], adjusted[ascending[rank + 1]]));
        }
        return List.of(adjusted);
    }
}
