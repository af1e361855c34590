package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.List;

/**
 * The probability of superiority, P(a above b) + P(tie) / 2, with its confidence interval (docs/method.md, "Pairs"). With strata it is
 * their mean under the weights of van Elteren (1960), and NaN if none holds both groups.
 *
 * <p>The interval is that of Brunner and Munzel (2000), after each group is given one pseudo-record below all values and one above, as
 * Agresti and Caffo (2000) do for proportions. Without them it collapses when a group is all tied or the groups do not overlap.
 */
@Internal
public record Superiority(double estimate, double low, double high) implements Serializable {
    /** That of groups which share no stratum, or whose intervals overlap. */
    public static final Superiority UNKNOWN = new Superiority(Double.NaN, Double.NaN, Double.NaN);

    /** The superiority of the first group of each pair over the second. */
    public static List<Superiority> of(List<OrderedCounts> strata, List<int[]> pairs, double alpha) {
        return Placements.of(strata, pairs).stream()
                .map(pair -> pair.superiority(alpha))
                .toList();
    }
}
