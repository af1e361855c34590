package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.SortedRun;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * For pairs of weighted groups, the chance that a record of the first exceeds one of the second by more than a shift, with ties counting
 * half. Strata count by the product of the two groups' weights over their sum, which is van Elteren's (1960) rule in a form that does
 * not depend on the scale of the weights.
 */
final class WeightedSuperiority implements Influence {
    private static final long serialVersionUID = 1L;

    private final List<int[]> pairs;
    private final int[][] pairsOfGroups;
    private final double[][] sizes;

    /** By stratum and level, its number. */
    private final double[][] numbers;

    /** By stratum and group, the weight below each level, and then that of all. */
    private final double[][][] below;

    /** By pair; NaN if it is to be left out. */
    private final double[] shifts;

    /** By stratum and pair, the share of its differences above the shift, less that of all strata. */
    private final double[][] excess;

    private final double[] above;
    private final double[] weights;

    /** The probabilities of superiority, which need only the order of the levels. */
    static WeightedSuperiority ofRanks(WeightedGroups groups, List<int[]> pairs) {
        return new WeightedSuperiority(
                groups,
                pairs,
                Matrices.ofRows(groups.strata(), s -> Vectors.of(groups.levelWeights(s).length, j -> j)),
                new double[pairs.size()]);
    }

    WeightedSuperiority(WeightedGroups groups, List<int[]> pairs, double[][] numbers, double[] shifts) {
        this.numbers = numbers;
        this.pairs = pairs;
        this.shifts = shifts;
        pairsOfGroups = groups.pairsOfGroups(pairs);
        sizes = Matrices.ofRows(groups.strata(), groups::sizes);

        below = IntStream.range(0, sizes.length)
                .mapToObj(s -> Matrices.ofRows(
                        groups.size(),
                        k -> Vectors.cumulativeSums(
                                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(groups.weights(s, k)))
                                        .toArray())))
                .toArray(double[][][]::new);
        double[][] within = Matrices.ofRows(
                sizes.length,
                s -> Vectors.of(pairs.size(), i -> {
                    double[] ofFirst = groups.weights(s, pairs.get(i)[0]);
                    return weight(s, i) == 0
                            ? 0
                            : Vectors.sum(ofFirst.length, j -> ofFirst[j] == 0 ? 0 : ofFirst[j] * wins(s, i, 0, j))
                                    / sizes[s][pairs.get(i)[0]];
                }));
        weights = Vectors.of(pairs.size(), i -> Vectors.sum(sizes.length, s -> weight(s, i)));
        above = Vectors.of(pairs.size(), i -> Vectors.sum(sizes.length, s -> weight(s, i) * within[s][i]) / weights[i]);
        excess = Matrices.ofRows(sizes.length, s -> Vectors.plus(within[s], -1, above));
    }

    private double weight(int stratum, int pair) {
        double a = sizes[stratum][pairs.get(pair)[0]];
        double b = sizes[stratum][pairs.get(pair)[1]];
        return a > 0 && b > 0 && !Double.isNaN(shifts[pair]) ? a * b / (a + b) : 0;
    }

    /** For a record of one side of a pair, the share of its differences that are above the shift, with ties counting half. */
    private double wins(int stratum, int pair, int side, int level) {
        double own = numbers[stratum][level];
        double match = own + (side == 0 ? -shifts[pair] : shifts[pair]);
        double slack = 4 * Math.ulp(Math.abs(own) + Math.abs(shifts[pair]));
        double[] ofOther = below[stratum][pairs.get(pair)[1 - side]];
        double place = (ofOther[SortedRun.firstAtLeast(numbers[stratum], match - slack)]
                        + ofOther[SortedRun.firstAtLeast(numbers[stratum], match + slack)])
                / (2 * ofOther[ofOther.length - 1]);
        return side == 0 ? place : 1 - place;
    }

    @Override
    public int size() {
        return pairs.size();
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        for (int i : pairsOfGroups[group]) {
            if (weight(stratum, i) > 0) {
                double share = weight(stratum, i) / sizes[stratum][group];
                double wins = wins(stratum, i, pairs.get(i)[0] == group ? 0 : 1, level);
                totals[i] += weight * share * (wins - above[i] - (1 - share) * excess[stratum][i]) / weights[i];
            }
        }
    }

    /** The variance of one pair's chance; 0 if the clusters show none. */
    double variance(int pair, DesignMoments design) {
        return design.variances(this)[pair] > 1e-26 ? design.variances(this)[pair] : 0;
    }

    /** That of one pair, with its interval for a critical value of t. */
    Superiority of(int pair, DesignMoments design, double critical) {
        Estimate found = DesignReference.logitInterval(Math.min(1, above[pair]), variance(pair, design), critical);
        return new Superiority(found.value(), found.low(), found.high());
    }
}
