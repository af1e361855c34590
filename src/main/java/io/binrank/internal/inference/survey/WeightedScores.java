package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.interval.IntervalScores;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.score.ShareScores;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The scores of each stratum's levels under its weighted distribution, and the groups' weighted sums of them. */
final class WeightedScores {
    /** Scores that differ by less than this share of their size differ by rounding alone. */
    private static final double ROUNDING = 1e-14;

    private final WeightedGroups groups;
    private final Scores scores;
    private final ShareScores function;
    private final double[][] centred;
    private final double[] means;
    private final double[] deviations;
    private final Map<Integer, IntervalScores> ofIntervals = new HashMap<>();
    private double sumOfSquares;

    WeightedScores(WeightedGroups groups, Scores scores) {
        this.groups = groups;
        this.scores = scores;
        function = scores.ofShares();
        centred = new double[groups.strata()][];
        means = new double[groups.strata()];
        deviations = new double[groups.size()];
        for (int s = 0; s < centred.length; s++) {
            double[] weights = groups.levelWeights(s);
            double total = Arrays.stream(groups.sizes(s)).sum();
            double[] own = groups.table().records().overlaps() ? ofOverlapping(s) : ofOrdered(s, total);
            double mean = total > 0 ? Vectors.sum(own.length, j -> weights[j] * own[j]) / total : 0;
            double[] about = Vectors.of(own.length, j -> own[j] - mean);
            double squares = Vectors.sum(own.length, j -> weights[j] * about[j] * about[j]);
            boolean varies = squares > total * Math.pow(ROUNDING * mean, 2);
            means[s] = mean;
            centred[s] = varies ? about : new double[own.length];
            sumOfSquares += varies ? squares : 0;
            for (int k = 0; k < deviations.length && varies && groups.isInformative(s); k++) {
                double[] ofGroup = groups.weights(s, k);
                deviations[k] += Vectors.sum(own.length, j -> ofGroup[j] * about[j]);
            }
        }
    }

    private double[] ofOrdered(int stratum, double total) {
        return scores.customLevelCount().isPresent()
                ? Arrays.stream(groups.table().strata().get(stratum).levels())
                        .mapToDouble(level -> function.given()[level])
                        .toArray()
                : function.ofLevels(Vectors.scaled(groups.levelWeights(stratum), 1 / total));
    }

    private double[] ofOverlapping(int stratum) {
        if (!groups.isInformative(stratum)) {
            return new double[groups.levelWeights(stratum).length];
        }
        IntervalScores own = fitted(stratum);
        return atFilled(stratum, Vectors.of(own.centred().length, own::of));
    }

    /** The scores of an informative stratum under its fitted distribution. */
    IntervalScores fitted(int stratum) {
        return ofIntervals.computeIfAbsent(
                stratum,
                unused -> new IntervalScores(
                        groups.fit(stratum),
                        scores,
                        () -> Arrays.stream(groups.filled(stratum))
                                .mapToDouble(j -> centred[stratum][j])
                                .toArray()));
    }

    private double[] atFilled(int stratum, double[] values) {
        double[] all = new double[groups.levelWeights(stratum).length];
        int[] filled = groups.filled(stratum);
        IntStream.range(0, filled.length).forEach(i -> all[filled[i]] = values[i]);
        return all;
    }

    WeightedGroups groups() {
        return groups;
    }

    Scores scores() {
        return scores;
    }

    /** D: by stratum and level, the score less the stratum's mean. */
    double[][] centred() {
        return centred;
    }

    /** U: each group's weighted sum of centred scores. */
    double[] deviations() {
        return deviations;
    }

    /** What each group's weighted sum of scores would be if it had the mean of each stratum. */
    double[] expected() {
        return Vectors.of(deviations.length, k -> Vectors.sum(means.length, s -> means[s] * groups.sizes(s)[k]));
    }

    /** The weighted sum of the squares of the centred scores. */
    double sumOfSquares() {
        return sumOfSquares;
    }

    /** The weighted variance of the scores within strata. */
    double variance() {
        return sumOfSquares / Vectors.sum(groups.size(), groups::weight);
    }

    /**
     * For each group, about how many records the spread of its scores rests on: their squared sum of squares about its mean, over the sum of
     * fourth powers. If all but a few records tie, it is the number of those few. It is infinite if the group is compared with no other.
     */
    double[] varyingRecords() {
        int size = groups.size();
        int[] strata =
                IntStream.range(0, centred.length).filter(groups::isInformative).toArray();
        double[] records = sumOverRecords(strata, (k, score) -> 1);
        double[] sums = sumOverRecords(strata, (k, score) -> score);
        double[] squares = sumOverRecords(strata, (k, score) -> Math.pow(score - sums[k] / records[k], 2));
        double[] fourths = sumOverRecords(strata, (k, score) -> Math.pow(Math.pow(score - sums[k] / records[k], 2), 2));
        return Vectors.of(
                size,
                k -> records[k] == 0
                        ? Double.POSITIVE_INFINITY
                        : squares[k] > 1e-20 * records[k] * variance() ? squares[k] * squares[k] / fourths[k] : 0);
    }

    private interface Term {
        double of(int group, double score);
    }

    private double[] sumOverRecords(int[] strata, Term term) {
        double[] totals = new double[groups.size()];
        for (int s : strata) {
            int[] next = {0};
            groups.table().records().strata().get(s).sum(0, (level, unused) -> {
                double score = centred[s][next[0]++];
                for (int k = 0; k < totals.length; k++) {
                    totals[k] += level.count(k) == 0 ? 0 : (double) level.count(k) * term.of(k, score);
                }
            });
        }
        return totals;
    }

    /** The score of each level of the table, and NaN for an empty one; null with strata, or if the levels are too many to list. */
    double @Nullable [] byLevel() {
        if (centred.length > 1 || groups.table().records().table().isEmpty()) {
            return null;
        }
        double[] all = Vectors.of(groups.table().levelValues().length, j -> Double.NaN);
        int[] levels = groups.table().strata().get(0).levels();
        IntStream.range(0, levels.length).forEach(j -> all[levels[j]] = centred[0][j] + means[0]);
        return all;
    }

    /**
     * By group and level, how a unit of weight at that level of a stratum changes the group's U by moving the scores. The intervals must
     * overlap, or the scores be Wilcoxon's.
     */
    double[][] indirectInfluence(int stratum) {
        if (!groups.isInformative(stratum)) {
            return new double[groups.size()][centred[stratum].length];
        }
        IntervalScores fitted = groups.table().records().overlaps() ? fitted(stratum) : null;
        return Matrices.ofRows(
                groups.size(),
                k -> fitted == null
                        ? onRanks(stratum, k)
                        : atFilled(
                                stratum,
                                fitted.indirectInfluence(groups.filledShares(stratum, groups.weights(stratum, k)))));
    }

    /** The indirect influence of Wilcoxon scores: a record raises the ranks above its level, and by adding to the total it lowers all ranks. */
    private double[] onRanks(int stratum, int group) {
        double[] weights = groups.weights(stratum, group);
        double total = Arrays.stream(groups.sizes(stratum)).sum();
        double above = groups.sizes(stratum)[group];
        double ranks = above / 2 + Vectors.dot(weights, centred[stratum]);
        double[] influence = new double[weights.length];
        for (int j = 0; j < weights.length; j++) {
            influence[j] = (above - weights[j] / 2 - ranks) / total;
            above -= weights[j];
        }
        return influence;
    }
}
