package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.math.Vectors;
import io.binrank.table.OrderedCounts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The chance that a record of one group is above one of another, with ties counting half, and its Brunner-Munzel interval.
 * With strata it is the mean of the strata's, under van Elteren's weights. What cannot be estimated is NaN.
 */
@Internal
public record Superiority(double estimate, double low, double high) implements Serializable {
    /** A lone record shows nothing of the variance of its placement, so it gets the greatest possible. */
    private static final double GREATEST_VARIANCE = 0.25;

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
                    pooled[i].addVariance(weight, n[a], sums[ab], sums[ab + 1]);
                    pooled[i].addVariance(weight, n[b], sums[ba], sums[ba + 1]);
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

    private static final class Pooled {
        double weight;
        double excess;
        double variance;
        /** The denominator of Satterthwaite's degrees of freedom. */
        double unsteadiness;

        void addVariance(double stratumWeight, double size, double sum, double squares) {
            double spread = squares - sum * sum / size;
            double own = size < 2 ? GREATEST_VARIANCE : spread > 1e-14 * squares ? spread / (size - 1) : 0;
            double part = stratumWeight * stratumWeight * own / size;
            variance += part;
            unsteadiness += part * part / Math.max(1, size - 1);
        }

        Superiority finish(double alpha) {
            double estimate = 0.5 + excess / weight;
            if (!(variance > 0)) {
                return new Superiority(estimate, Double.NaN, Double.NaN);
            }
            double df = variance * variance / unsteadiness;
            double reach = TDistribution.of(df).inverseSurvivalProbability(alpha / 2) * Math.sqrt(variance) / weight;
            return new Superiority(estimate, Math.max(0, estimate - reach), Math.min(1, estimate + reach));
        }
    }
}
