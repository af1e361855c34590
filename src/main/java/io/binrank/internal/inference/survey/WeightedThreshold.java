package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.estimate.ThresholdCounts;
import io.binrank.internal.inference.estimate.ThresholdShare;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Leverage;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The weighted shares at or above one threshold. Its influences are on each group's two bounds, and then on each pair's log ratio. */
final class WeightedThreshold implements Influence {
    private static final long serialVersionUID = 1L;

    private final Regressors regressors;
    private final List<int[]> pairs;
    private final int[][] pairsOfGroups;
    private final ThresholdCounts counts;

    /** By stratum and level, 1 if it surely reaches the threshold, or else 0; and likewise if it may. */
    private final double[][] surely;

    private final double[][] possibly;
    private final double[] sizes;
    private final double[][] bounds;

    /** By pair, Mantel and Haenszel's sum for each of its groups. */
    private final double[][] sums;

    WeightedThreshold(WeightedGroups groups, double at, Regressors regressors) {
        this.regressors = regressors;
        pairs = regressors.pairs();
        pairsOfGroups = groups.pairsOfGroups(pairs);
        surely = indicators(groups, level -> ThresholdShare.surelyReaches(level, at));
        possibly = indicators(groups, level -> ThresholdShare.mayReach(level, at));
        ThresholdCounts own = new ThresholdCounts(
                at, sums(groups, indicators(groups, level -> true)), sums(groups, surely), sums(groups, possibly));
        counts = own;
        sizes = Vectors.of(groups.size(), k -> ThresholdCounts.pooled(own.sizes(), k));
        bounds = Matrices.ofRows(sizes.length, k -> new double[] {
            ThresholdCounts.pooled(own.surely(), k) / sizes[k], ThresholdCounts.pooled(own.possibly(), k) / sizes[k]
        });
        sums = pairs.stream()
                .map(pair -> new double[] {own.weighted(pair[0], pair[1]), own.weighted(pair[1], pair[0])})
                .toArray(double[][]::new);
    }

    private static double[][] indicators(WeightedGroups groups, Predicate<Interval> holds) {
        return Matrices.ofRows(
                groups.strata(),
                s -> groups.table().meanings(s).stream()
                        .mapToDouble(level -> holds.test(level) ? 1 : 0)
                        .toArray());
    }

    private static double[][] sums(WeightedGroups groups, double[][] indicators) {
        return Matrices.ofRows(
                indicators.length,
                s -> Vectors.of(groups.size(), k -> Vectors.dot(groups.weights(s, k), indicators[s])));
    }

    @Override
    public Optional<Leverage> leverage() {
        return Optional.of(regressors);
    }

    @Override
    public int size() {
        return 2 * sizes.length + pairs.size();
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        totals[2 * group] += weight * (surely[stratum][level] - bounds[group][0]) / sizes[group];
        totals[2 * group + 1] += weight * (possibly[stratum][level] - bounds[group][1]) / sizes[group];
        for (int i : pairsOfGroups[group]) {
            int side = pairs.get(i)[0] == group ? 0 : 1;
            int other = pairs.get(i)[1 - side];
            double both = counts.sizes()[stratum][group] + counts.sizes()[stratum][other];
            double share = counts.sizes()[stratum][other] / both;
            if (sums[i][0] > 0 && sums[i][1] > 0) {
                double onOwn =
                        share * (surely[stratum][level] - counts.surely()[stratum][group] / both) / sums[i][side];
                double onOther = share * counts.surely()[stratum][other] / both / sums[i][1 - side];
                totals[2 * sizes.length + i] += (side == 0 ? weight : -weight) * (onOwn - onOther);
            }
        }
    }

    /** A group's share, for a critical value of t. A bound of 0 or 1 needs no interval of its own. */
    ThresholdShare share(int group, DesignMoments design, double critical) {
        Estimate least = DesignReference.logitInterval(bounds[group][0], design.variances(this)[2 * group], critical);
        Estimate most =
                DesignReference.logitInterval(bounds[group][1], design.variances(this)[2 * group + 1], critical);
        boolean open = least.value() < most.value();
        return ThresholdShare.between(
                counts.at(),
                open && least.value() == 0 ? new Estimate(0, 0, 0) : least,
                open && most.value() == 1 ? new Estimate(1, 1, 1) : most);
    }

    ValueEstimates.Ratio ratio(int pair, DesignMoments design, double critical) {
        return counts.ratio(
                pairs.get(pair)[0], pairs.get(pair)[1], design.variances(this)[2 * sizes.length + pair], critical);
    }
}
