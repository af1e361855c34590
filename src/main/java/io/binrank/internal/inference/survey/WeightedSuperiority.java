package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The probability of superiority of pairs of groups, between weighted distributions. Strata count by the product of the two groups'
 * weights over their sum, which is van Elteren's (1960) rule in a form that does not depend on the scale of the weights.
 */
final class WeightedSuperiority implements Influence {
    private static final long serialVersionUID = 1L;

    private final List<int[]> pairs;
    private final int[][] pairsOfGroups;
    private final double[][] sizes;

    /** By stratum, group and level: the group's share below the level, and half of that in it. */
    private final double[][][] placements;

    /** By stratum and pair, its own superiority. */
    private final double[][] within;

    private final double[] weights;
    private final double[] estimates;

    WeightedSuperiority(WeightedGroups groups, List<int[]> pairs) {
        this.pairs = pairs;
        pairsOfGroups = IntStream.range(0, groups.size())
                .mapToObj(k -> IntStream.range(0, pairs.size())
                        .filter(i -> pairs.get(i)[0] == k || pairs.get(i)[1] == k)
                        .toArray())
                .toArray(int[][]::new);
        sizes = Matrices.ofRows(groups.strata(), groups::sizes);
        placements = IntStream.range(0, sizes.length)
                .mapToObj(s -> Matrices.ofRows(groups.size(), k -> placements(groups.weights(s, k), sizes[s][k])))
                .toArray(double[][][]::new);
        within = Matrices.ofRows(
                sizes.length,
                s -> Vectors.of(pairs.size(), i -> {
                    int[] pair = pairs.get(i);
                    return weight(s, pair) > 0
                            ? Vectors.dot(groups.weights(s, pair[0]), placements[s][pair[1]]) / sizes[s][pair[0]]
                            : 0;
                }));
        weights = Vectors.of(pairs.size(), i -> Vectors.sum(sizes.length, s -> weight(s, pairs.get(i))));
        estimates = Vectors.of(
                pairs.size(),
                i -> Math.min(1, Vectors.sum(sizes.length, s -> weight(s, pairs.get(i)) * within[s][i]) / weights[i]));
    }

    private static double[] placements(double[] weights, double size) {
        double[] upTo = Vectors.cumulativeSums(weights);
        return Vectors.of(weights.length, j -> (upTo[j] - weights[j] / 2) / size);
    }

    private double weight(int stratum, int[] pair) {
        double a = sizes[stratum][pair[0]];
        double b = sizes[stratum][pair[1]];
        return a > 0 && b > 0 ? a * b / (a + b) : 0;
    }

    @Override
    public int size() {
        return pairs.size();
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        for (int i : pairsOfGroups[group]) {
            boolean first = pairs.get(i)[0] == group;
            int other = pairs.get(i)[first ? 1 : 0];
            double share = sizes[stratum][other] / (sizes[stratum][other] + sizes[stratum][group]);
            if (share > 0) {
                double wins = first ? placements[stratum][other][level] : 1 - placements[stratum][other][level];
                totals[i] += weight
                        * share
                        * (wins - within[stratum][i] + share * (within[stratum][i] - estimates[i]))
                        / weights[i];
            }
        }
    }

    /** That of one pair, with its interval for a critical value of t. */
    Superiority of(int pair, DesignMoments design, double critical) {
        double variance = design.variances(this)[pair];
        Estimate found = DesignReference.logitInterval(estimates[pair], variance > 1e-26 ? variance : 0, critical);
        return new Superiority(found.value(), found.low(), found.high());
    }
}
