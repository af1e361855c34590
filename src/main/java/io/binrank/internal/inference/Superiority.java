package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;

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

    /** A lone record shows nothing of the variance of its placement, so it gets the greatest possible. */
    private static final double GREATEST_VARIANCE = 0.25;

    private static final double PSEUDO_RECORDS = 2;

    /** The superiority of the first group of each pair over the second. */
    public static List<Superiority> of(List<OrderedCounts> strata, List<int[]> pairs, double alpha) {
        PairSums[] pooled = new PairSums[pairs.size()];
        Arrays.setAll(pooled, i -> new PairSums());
        for (OrderedCounts stratum : strata) {
            double[] n = Vectors.toDoubles(stratum.groupTotals());
            double[] sums = placements(stratum, n);
            for (int i = 0; i < pooled.length; i++) {
                int a = pairs.get(i)[0];
                int b = pairs.get(i)[1];
                if (n[a] > 0 && n[b] > 0) {
                    double weight = n[a] * n[b] / (n[a] + n[b] + 1);
                    int ab = 2 * (a * n.length + b);
                    int ba = 2 * (b * n.length + a);
                    pooled[i].weight += weight;
                    pooled[i].aboveHalf += weight * sums[ab] / n[a];
                    pooled[i].first.add(weight, n[a], sums[ab], sums[ab + 1]);
                    pooled[i].second.add(weight, n[b], sums[ba], sums[ba + 1]);
                }
            }
        }
        return Arrays.stream(pooled).map(pair -> pair.finish(alpha)).toList();
    }

    /** For groups a and b: the sum, and the sum of squares, of the placements of a's records within b, less 1/2. */
    private static double[] placements(OrderedCounts counts, double[] n) {
        return counts.sum(2 * n.length * n.length, (level, sums) -> {
            for (int a = 0; a < n.length; a++) {
                double count = (double) level.count(a);
                for (int b = 0; count > 0 && b < n.length; b++) {
                    double place = n[b] == 0 ? 0 : (2.0 * level.below(b) + level.count(b) - n[b]) / (2 * n[b]);
                    sums.add(2 * (a * n.length + b), count * place);
                    sums.add(2 * (a * n.length + b) + 1, count * place * place);
                }
            }
        });
    }

    /** One group's part in the variance, over all strata. */
    private static final class GroupVariance {
        double variance;
        double inverseSize;

        void add(double weight, double size, double sum, double squares) {
            double own = size < 2 ? GREATEST_VARIANCE : Math.max(0, squares - sum * sum / size) / (size - 1);
            variance += weight * weight * own / size;
            inverseSize += weight * weight / size;
        }

        /** The effective sample size: the number of records of one stratum that would be as informative. */
        double effectiveSize(double weights) {
            return weights * weights / inverseSize;
        }

        /** The variance of the mean placement, once both groups have their pseudo-records. */
        double withPseudoRecords(double weights, double otherSize, double aboveHalf) {
            double size = effectiveSize(weights);
            double shrink = otherSize / (otherSize + PSEUDO_RECORDS);
            double real = (size - 1) * variance / inverseSize
                    + size * PSEUDO_RECORDS / (size + PSEUDO_RECORDS) * aboveHalf * aboveHalf;
            double end = (otherSize + PSEUDO_RECORDS / 2) / (otherSize + PSEUDO_RECORDS) / 2;
            return (shrink * shrink * real + PSEUDO_RECORDS * end * end)
                    / (size + PSEUDO_RECORDS - 1)
                    / (size + PSEUDO_RECORDS);
        }
    }

    /** One pair's weighted sums over the strata. */
    private static final class PairSums {
        final GroupVariance first = new GroupVariance();
        final GroupVariance second = new GroupVariance();
        double weight;
        double aboveHalf;

        Superiority finish(double alpha) {
            if (weight == 0) {
                return UNKNOWN;
            }
            double effect = aboveHalf / weight;
            double m = first.effectiveSize(weight);
            double n = second.effectiveSize(weight);
            double ofFirst = first.withPseudoRecords(weight, n, effect);
            double ofSecond = second.withPseudoRecords(weight, m, effect);
            double variance = ofFirst + ofSecond;
            double df = variance
                    * variance
                    / (ofFirst * ofFirst / (m + PSEUDO_RECORDS - 1) + ofSecond * ofSecond / (n + PSEUDO_RECORDS - 1));
            double halfWidth = TDistribution.of(df).inverseSurvivalProbability(alpha / 2) * Math.sqrt(variance);
            double centre = 0.5 + effect * m / (m + PSEUDO_RECORDS) * n / (n + PSEUDO_RECORDS);
            double estimate = 0.5 + effect;
            // So large a share of the smaller group could lie beyond all that was seen, by the exact binomial bound.
            double unseen = -Math.expm1(Math.log(alpha / 2) / Math.min(m, n));
            return new Superiority(
                    estimate,
                    Math.min(estimate * (1 - unseen), Math.max(0, centre - halfWidth)),
                    Math.max(estimate + unseen * (1 - estimate), Math.min(1, centre + halfWidth)));
        }
    }
}
