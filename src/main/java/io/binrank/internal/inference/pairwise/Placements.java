package io.binrank.internal.inference.pairwise;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.table.OrderedCounts;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The placements of two groups' records within each other, summed over the strata with the weights of van Elteren (1960). They give the
 * pair's superiority, and the tests that rank the pair alone (docs/method.md, "Pairs").
 */
@Internal
public final class Placements implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A lone record shows nothing of the variance of its placement, so it gets the greatest possible. */
    public static final double GREATEST_VARIANCE = 0.25;

    /** With fewer records of a group in a stratum, placements overstate the variance. */
    public static final int FEW_RECORDS = 5;

    /** From this many strata with few records, their variance is estimated from how far their superiorities lie from one half. */
    private static final int ENOUGH_STRATA = 5;

    /** A group with fewer records may by chance show little of its spread. */
    private static final int ENOUGH_RECORDS = 10;

    private final Side first = new Side();
    private final Side second = new Side();
    private double weight;
    private double aboveHalf;

    /** The first group's centred sum of the pair's own Wilcoxon scores, and its permutation variance. */
    private double rankSum;

    private double rankVariance;

    /** The strata with few records, and how much their weighted squared distances from one half exceed their variances by placements. */
    private int smallStrata;

    private double excessOfSmall;

    /** The placements of each pair. */
    public static List<Placements> of(List<OrderedCounts> strata, List<int[]> pairs) {
        List<Placements> all =
                Stream.generate(Placements::new).limit(pairs.size()).toList();
        for (OrderedCounts stratum : strata) {
            double[] n = Vectors.toDoubles(stratum.groupTotals());
            double[] sums = sums(stratum, n);
            for (int i = 0; i < pairs.size(); i++) {
                all.get(i).add(n, sums, pairs.get(i)[0], pairs.get(i)[1]);
            }
        }
        return all;
    }

    /** For groups a and b, over a's records: the placement within b less 1/2, its square, and the squared centred rank within both. */
    private static double[] sums(OrderedCounts counts, double[] n) {
        return counts.sum(3 * n.length * n.length, (level, sums) -> {
            for (int a = 0; a < n.length; a++) {
                double count = (double) level.count(a);
                double own = 2.0 * level.below(a) + count - n[a];
                for (int b = 0; count > 0 && b < n.length; b++) {
                    double other = 2.0 * level.below(b) + level.count(b) - n[b];
                    double place = n[b] == 0 ? 0 : other / (2 * n[b]);
                    sums.add(3 * (a * n.length + b), count * place);
                    sums.add(3 * (a * n.length + b) + 1, count * place * place);
                    sums.add(3 * (a * n.length + b) + 2, count * (own + other) * (own + other) / 4);
                }
            }
        });
    }

    /** A copy that adds further strata, given by their margins and cells. The copy has no valid {@link #wilcoxonZ}. */
    Placements plusCells(List<Margins> strata, double[] cells) {
        Placements found = new Placements();
        found.weight = weight;
        found.aboveHalf = aboveHalf;
        found.smallStrata = smallStrata;
        found.excessOfSmall = excessOfSmall;
        found.first.setTo(first);
        found.second.setTo(second);
        for (Margins stratum : strata) {
            double[] n = stratum.groupTotals();
            double[] below = new double[2];
            double[] sums = new double[12];
            for (int j = 0; j < stratum.levelTotals().length; j++) {
                int at = stratum.cellIndex(0, j);
                for (int a = 0, b = 1; a < 2; a++, b--) {
                    double place = (2 * below[b] + cells[at + b] - n[b]) / (2 * n[b]);
                    sums[3 * (2 * a + b)] += cells[at + a] * place;
                    sums[3 * (2 * a + b) + 1] += cells[at + a] * place * place;
                }
                below[0] += cells[at];
                below[1] += cells[at + 1];
            }
            found.add(n, sums, 0, 1);
        }
        return found;
    }

    private void add(double[] n, double[] sums, int a, int b) {
        if (n[a] > 0 && n[b] > 0) {
            double both = n[a] + n[b];
            double own = n[a] * n[b] / (both + 1);
            int ab = 3 * (a * n.length + b);
            int ba = 3 * (b * n.length + a);
            weight += own;
            aboveHalf += own * sums[ab] / n[a];
            double variance =
                    first.add(own, n[a], sums[ab], sums[ab + 1]) + second.add(own, n[b], sums[ba], sums[ba + 1]);
            if (Math.min(n[a], n[b]) < FEW_RECORDS) {
                smallStrata++;
                excessOfSmall += Math.pow(own * sums[ab] / n[a], 2) - variance;
            }
            first.addIfThin(own, n[a], n[b]);
            second.addIfThin(own, n[b], n[a]);
            rankSum += n[b] * sums[ab] / both;
            rankVariance += (sums[ab + 2] + sums[ba + 2]) / Math.pow(both, 3) * n[a] * n[b] / (both - 1);
        }
    }

    /** The z of Wilcoxon's test of the pair alone; NaN if all its records tie. */
    double wilcoxonZ() {
        return rankVariance > 0 ? rankSum / Math.sqrt(rankVariance) : Double.NaN;
    }

    /** The statistic of Brunner and Munzel (2000). Groups that do not overlap show no variance, and get the least that overlap could. */
    double studentisedZ() {
        double least = 0.5 / Math.pow(first.effectiveSize(weight) * second.effectiveSize(weight), 2);
        double variance = first.variance + second.variance + (smallStrata >= ENOUGH_STRATA ? excessOfSmall : 0);
        return aboveHalf / weight / Math.sqrt(Math.max(least, variance / weight / weight));
    }

    /** Whether one group is so small, beside a larger one, that the studentised test cannot allow for its being the wider. */
    boolean hidesSpread() {
        int enough = smallStrata < ENOUGH_STRATA ? 2 * ENOUGH_RECORDS : ENOUGH_RECORDS;
        return first.isThin(weight, enough) || second.isThin(weight, enough);
    }

    /** The degrees of freedom of the studentised statistic, by Satterthwaite's rule. */
    double df() {
        double m = Math.max(1, first.effectiveSize(weight) - 1);
        double n = Math.max(1, second.effectiveSize(weight) - 1);
        double share = first.variance / (first.variance + second.variance);
        return Double.isNaN(share) ? Math.min(m, n) : 1 / (share * share / m + (1 - share) * (1 - share) / n);
    }

    /**
     * The probability of superiority, P(first above second) + P(tie) / 2; unknown if no stratum holds both groups.
     *
     * <p>The interval is that of Brunner and Munzel (2000), after each group is given one pseudo-record below all values and one above, as
     * Agresti and Caffo (2000) do for proportions. Without them it collapses when a group is all tied or the groups do not overlap.
     */
    public Estimate superiority(double alpha) {
        if (weight == 0) {
            return Estimate.UNKNOWN;
        }
        double effect = aboveHalf / weight;
        double m = first.effectiveSize(weight);
        double n = second.effectiveSize(weight);
        double ofFirst = first.withPseudoRecords(weight, n, effect);
        double ofSecond = second.withPseudoRecords(weight, m, effect);
        double variance = ofFirst + ofSecond;
        double df = variance * variance / (ofFirst * ofFirst / (m + 1) + ofSecond * ofSecond / (n + 1));
        double halfWidth = TDistribution.of(df).inverseSurvivalProbability(alpha / 2) * Math.sqrt(variance);
        double centre = 0.5 + effect * m / (m + 2) * n / (n + 2);
        double estimate = 0.5 + effect;
        double unseen = unseenShare(Math.min(m, n), alpha);
        return new Estimate(
                estimate,
                Double.NaN,
                Math.min(estimate * (1 - unseen), Math.max(0, centre - halfWidth)),
                Math.max(estimate + unseen * (1 - estimate), Math.min(1, centre + halfWidth)),
                "brunner-munzel");
    }

    /** The share of a group that could lie beyond all its records, by the exact binomial bound. */
    public static double unseenShare(double records, double alpha) {
        return -Math.expm1(Math.log(alpha / 2) / records);
    }

    /** One group's part in the variance, over all strata. */
    private static final class Side implements Serializable {
        private static final long serialVersionUID = 1L;

        double variance;
        double inverseSize;

        /** The weight and the inverse size of the strata in which the group is small, and the other over a quarter larger. */
        double thinWeight;

        double thinInverseSize;
        double heaviestThin;

        void setTo(Side other) {
            variance = other.variance;
            inverseSize = other.inverseSize;
            thinWeight = other.thinWeight;
            thinInverseSize = other.thinInverseSize;
            heaviestThin = other.heaviestThin;
        }

        void addIfThin(double weight, double size, double otherSize) {
            if (size < ENOUGH_RECORDS && otherSize > 1.25 * size) {
                thinWeight += weight;
                heaviestThin = Math.max(heaviestThin, weight);
                thinInverseSize += weight * weight / size;
            }
        }

        /** Whether much of the weight rests on one stratum in which the group is thin, or on several that together hold too little of it. */
        boolean isThin(double weights, int enough) {
            return (Math.round(thinWeight * thinWeight / thinInverseSize) < enough ? thinWeight : heaviestThin)
                    > 0.35 * weights;
        }

        /** Adds a stratum, and returns its part in the variance. */
        double add(double weight, double size, double sum, double squares) {
            double own = size < 2 ? GREATEST_VARIANCE : Math.max(0, squares - sum * sum / size) / (size - 1);
            variance += weight * weight * own / size;
            inverseSize += weight * weight / size;
            return weight * weight * own / size;
        }

        /** The effective sample size: the number of records of one stratum that would be as informative. */
        double effectiveSize(double weights) {
            return weights * weights / inverseSize;
        }

        /** The variance of the mean placement, once both groups have their two pseudo-records. */
        double withPseudoRecords(double weights, double otherSize, double aboveHalf) {
            double size = effectiveSize(weights);
            double shrink = otherSize / (otherSize + 2);
            double real = (size - 1) * variance / inverseSize + size * 2 / (size + 2) * aboveHalf * aboveHalf;
            double end = (otherSize + 1) / (otherSize + 2) / 2;
            return (shrink * shrink * real + 2 * end * end) / (size + 1) / (size + 2);
        }
    }
}
