package io.binrank.internal.inference.paired;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.ObservedStatistic.OwnPValue;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The supremum test of symmetry about zero (Sen 1983; docs/method.md, "The other procedures"). Its statistic is the maximum of the
 * running sum of the differences' signs, from the largest absolute difference down.
 */
@Internal
public record SymmetryTest() implements PairedProcedure {
    /** For each group: the supremum of its walk, its nonzero differences m, and its weight. */
    private record Details(double[] greatest, double[] m, double[] weights) implements StatisticDetails {}

    /** A walk falls short of the Brownian supremum by about 0.6 steps, which makes the limit conservative in short ones. */
    private static final int MIN_STEPS = 100;

    private static final Message HEAVILY_TIED = Message.notice(
            "ties-ignored",
            "The differences are heavily tied, so the asymptotic p-value is too large. A permutation p-value is not.");

    @Override
    public String key() {
        return "symmetry";
    }

    @Override
    public String citation() {
        return "a supremum test of symmetry";
    }

    @Override
    public Input input() {
        return Input.DIFFERENCE;
    }

    @Override
    public boolean poolsGroups() {
        return true;
    }

    @Override
    public void testGroupsAndCombinations(PairedSample sample, PairedTestRunner outcomes) {
        Alternative side = outcomes.settings().alternative();
        double alpha = outcomes.settings().alpha();
        double[] weights = sample.groupWeights();
        List<Differences> groups = sample.differences();
        double[] maxima =
                groups.stream().mapToDouble(group -> maximum(group, side)).toArray();
        List<Optional<Probability>> ps = new ArrayList<>();
        for (int i = 0; i < groups.size(); i++) {
            WeightedMaxima own = WeightedMaxima.of(groups.get(i), maxima[i], side);
            Optional<Probability> p = outcomes.testGroup(i, own.observed(alpha), own::randomWalks);
            if (groups.get(i).nonZero() > 0) {
                ps.add(p);
            }
        }
        if (weights != null) {
            Differences all = sample.pooledDifferences();
            WeightedMaxima pooled = WeightedMaxima.of(all, maximum(all, side), side);
            outcomes.testCombination(Scope.Kind.POOLED, pooled.observed(alpha), pooled::randomWalks);
            WeightedMaxima weighted = new WeightedMaxima(groups, maxima, weights, side);
            outcomes.testCombination(Scope.Kind.WEIGHTED, weighted.observed(alpha), weighted::randomWalks);
            outcomes.combineByFisher(List.of(ps), side);
        }
    }

    /** M, the maximum of the walk of the signs. The walk is read only after whole runs of tied differences. */
    private static double maximum(Differences differences, Alternative side) {
        long end = differences.positive() - differences.negative();
        double[] highest = differences.bySignAndSize().sum(1, (level, sums) -> {
            if (level.value() > 0) {
                long position = end - level.below(Differences.POSITIVE) + level.below(Differences.NEGATIVE);
                sums.max(0, RandomWalkMaxima.height(position, side));
            }
        });
        return Math.max(0, highest[0]);
    }

    /** The statistic: a weighted sum of M / sqrt(m) over some groups. */
    private record WeightedMaxima(List<Differences> groups, double[] maxima, double[] weights, Alternative side) {
        static WeightedMaxima of(Differences group, double maximum, Alternative side) {
            return new WeightedMaxima(List.of(group), new double[] {maximum}, new double[] {1}, side);
        }

        /** What one step of each group's walk adds to the statistic. */
        private double[] stepSizes() {
            double[] sizes = groups.stream().mapToDouble(Differences::nonZero).toArray();
            Arrays.setAll(sizes, i -> sizes[i] == 0 ? 0 : weights[i] / Math.sqrt(sizes[i]));
            return sizes;
        }

        ObservedStatistic observed(double alpha) {
            double[] stepSizes = stepSizes();
            double statistic = Vectors.dot(stepSizes, maxima);
            double[] used = Vectors.select(weights, Vectors.indicesWhere(weights.length, i -> stepSizes[i] > 0));
            BrownianLimit limit = new BrownianLimit(used, side == Alternative.TWO_SIDED);
            double[] m = groups.stream().mapToDouble(Differences::nonZero).toArray();
            boolean tied = groups.stream()
                    .anyMatch(group -> group.bySignAndSize().nonEmptyLevelCount() < Math.min(100, group.nonZero() / 2));
            OwnPValue asymptotics = new OwnPValue(side, limit.tail(statistic), limit.criticalValue(alpha), null);
            return ObservedStatistic.of(statistic, asymptotics, new Details(maxima, m, weights))
                    .withAsymptoticsDoubtful(Arrays.stream(m).anyMatch(steps -> steps > 0 && steps < MIN_STEPS))
                    .withWarnings(tied ? List.of(HEAVILY_TIED) : List.of());
        }

        /** The null distribution, unless the different sizes are too many for the driver. */
        Optional<PermutationNull> randomWalks() {
            long[][] ties =
                    groups.stream().flatMap(group -> group.tieSizes().stream()).toArray(long[][]::new);
            return ties.length < groups.size()
                    ? Optional.empty()
                    : Optional.of(new RandomWalkMaxima(ties, stepSizes(), side, Vectors.dot(stepSizes(), maxima)));
        }
    }
}
