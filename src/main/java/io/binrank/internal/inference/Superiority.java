package io.binrank.internal.inference;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The chance that a record of one group is above one of another, with ties counting half. With strata it is the mean of the
 * strata's, under van Elteren's weights, and NaN if none holds both groups.
 *
 * <p>The interval is Brunner and Munzel's, after each group is given one pseudo-record below all values and one above, as Agresti
 * and Caffo (2000) do for proportions. Without them it collapses when a group is all tied or the groups do not overlap.
 */
@Internal
public record Superiority(double estimate, double low, double high) implements Serializable {
    /** A lone record shows nothing of the variance of its placement, so it gets the greatest possible. */
    private static final double GREATEST_VARIANCE = 0.25;

    private static final double PSEUDO_RECORDS = 2;

    /** The superiority of the first group of each pair over the second. */
    static List<Superiority> of(List<OrderedCounts> strata, List<int[]> pairs, double alpha) {
        Pooled[] pooled = new Pooled[pairs.size()];
        Arrays.setAll(pooled, i -> new Pooled());
        for (OrderedCounts stratum : strata) {
            double[] n = Vectors.doubles(stratum.groupTotals());
            double[] sums = placements(stratum, n);
            for (int i = 0; i < pooled.length; i++) {
                int a = pairs.get(i)[0];
                int b = pairs.get(i)[1];
                if (n[a] > 0 && n[b] > 0) {
                    double weight = n[a] * n[b] / (n[a] + n[b] + 1);
                    int ab = 2 * (a * n.length + b);
                    int ba = 2 * (b * n.length + a);
                    pooled[i].weight += weight;
                    pooled[i].excess += weight * sums[ab] / n[a];
                    pooled[i].first.add(weight, n[a], sums[ab], sums[ab + 1]);
                    pooled[i].second.add(weight, n[b], sums[ba], sums[ba + 1]);
                }
            }
        }
        return Arrays.stream(pooled).map(pair -> pair.finish(alpha)).toList();
    }

    /** For groups a and b: the sum, and the sum of squares, of where a's records lie within b, measured from 1/2. */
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
    private static final class Side {
        double variance;
        double inverseSize;

        void add(double weight, double size, double sum, double squares) {
            double own = size < 2 ? GREATEST_VARIANCE : Math.max(0, squares - sum * sum / size) / (size - 1);
            variance += weight * weight * own / size;
            inverseSize += weight * weight / size;
        }

        /** The number of records of one stratum that would be as informative. */
        double size(double weights) {
            return weights * weights / inverseSize;
        }

        /** The variance of the mean placement, once both groups have their pseudo-records. */
        double widened(double weights, double otherSize, double excess) {
            double size = size(weights);
            double shrink = otherSize / (otherSize + PSEUDO_RECORDS);
            double real = (size - 1) * variance / inverseSize
                    + size * PSEUDO_RECORDS / (size + PSEUDO_RECORDS) * excess * excess;
            double end = (otherSize + PSEUDO_RECORDS / 2) / (otherSize + PSEUDO_RECORDS) / 2;
            return (shrink * shrink * real + PSEUDO_RECORDS * end * end)
                    / (size + PSEUDO_RECORDS - 1)
                    / (size + PSEUDO_RECORDS);
        }
    }

    private static final class Pooled {
        final Side first = new Side();
        final Side second = new Side();
        double weight;
        double excess;

        Superiority finish(double alpha) {
            if (weight == 0) {
                return new Superiority(Double.NaN, Double.NaN, Double.NaN);
            }
            double seen = excess / weight;
            double m = first.size(weight);
            double n = second.size(weight);
            double ofFirst = first.widened(weight, n, seen);
            double ofSecond = second.widened(weight, m, seen);
            double variance = ofFirst + ofSecond;
            double df = variance
                    * variance
                    / (ofFirst * ofFirst / (m + PSEUDO_RECORDS - 1) + ofSecond * ofSecond / (n + PSEUDO_RECORDS - 1));
            double reach = TDistribution.of(df).inverseSurvivalProbability(alpha / 2) * Math.sqrt(variance);
            double centre = 0.5 + seen * m / (m + PSEUDO_RECORDS) * n / (n + PSEUDO_RECORDS);
            double estimate = 0.5 + seen;
            // So large a share of the smaller group could lie beyond all that was seen, by the exact binomial bound.
            double unseen = -Math.expm1(Math.log(alpha / 2) / Math.min(m, n));
            return new Superiority(
                    estimate,
                    Math.min(estimate * (1 - unseen), Math.max(0, centre - reach)),
                    Math.max(estimate + unseen * (1 - estimate), Math.min(1, centre + reach)));
        }
    }
}
