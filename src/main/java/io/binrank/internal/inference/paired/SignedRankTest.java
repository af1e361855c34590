package io.binrank.internal.inference.paired;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.ObservedStatistic.OwnPValue;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/** The sign, signed-rank and signed normal-score tests of two responses (Sen 1983; docs/method.md, "The other procedures"). */
@Internal
public enum SignedRankTest implements PairedProcedure {
    /** Scores each difference by the rank of its size. */
    SIGNED_RANK("signed-rank", "Wilcoxon's signed-rank test"),
    /** Scores all differences alike. */
    SIGN("sign", "the sign test"),
    /** Scores each difference by the half-normal quantile of its rank. */
    SIGNED_NORMAL("signed-normal", "the signed-rank test with normal scores");

    /** The weighted sum S of the signed scores, its variance, and the groups' weights. */
    private record Details(double s, double variance, double[] weights) implements StatisticDetails {}

    /** S, its variance, and the sum of its scores to the fourth power, in one group. */
    private record GroupSum(Differences differences, Scoring scoring, double value, double variance, double fourths) {}

    /** The scores of differences: {@link #of} scores a run of ties that has this many smaller nonzero differences below it. */
    private record Scoring(SignedRankTest test, long rankedZeros, long nonZero) implements Serializable {
        double of(long smaller, long tied) {
            double all = rankedZeros + nonZero + 1.0;
            return switch (test) {
                case SIGN -> 1;
                case SIGNED_RANK -> (rankedZeros + smaller + (tied + 1) / 2.0) / all;
                case SIGNED_NORMAL -> Tails.normalCritical((nonZero - smaller - (tied - 1) / 2.0) / all / 2);
            };
        }
    }

    private final String key;
    private final String citation;

    SignedRankTest(String key, String citation) {
        this.key = key;
        this.citation = citation;
    }

    @Override
    public String key() {
        return key;
    }

    @Override
    public String citation() {
        return citation;
    }

    @Override
    public Input input() {
        return Input.DIFFERENCE;
    }

    @Override
    public boolean needsOnlyOrder() {
        return this == SIGN;
    }

    @Override
    public boolean usesZeroRule() {
        return this != SIGN;
    }

    @Override
    public void testGroupsAndCombinations(PairedSample sample, PairedTestRunner outcomes) {
        double[] weights = sample.groupWeights();
        boolean dropZeros = sample.options().zeros() == PairedOptions.Zeros.DROP;
        List<GroupSum> sums = sample.differences().stream()
                .map(group -> sum(group, new Scoring(this, dropZeros ? 0 : group.zeros(), group.nonZero())))
                .toList();
        Alternative side = outcomes.settings().alternative();
        boolean corrected = outcomes.settings().continuity();
        List<Optional<Probability>> first = new ArrayList<>();
        List<Optional<Probability>> second = new ArrayList<>();
        for (int i = 0; i < sums.size(); i++) {
            WeightedSum own = new WeightedSum(List.of(sums.get(i)), new double[] {1}, corrected);
            ObservedStatistic observed = own.observed(side);
            Optional<Probability> p = outcomes.testGroup(i, observed, () -> own.signFlips(side));
            if (weights == null || sums.get(i).variance == 0) {
                continue;
            }
            if (side != Alternative.TWO_SIDED || p.isEmpty()) {
                first.add(p);
                second.add(p);
                continue;
            }
            // By symmetry, the nearer tail is half the two-sided p-value. The further one also counts the ties.
            double z = observed.statistic();
            Alternative away = z > 0 ? Alternative.LESS : Alternative.GREATER;
            Probability further = outcomes.unreportedP(i, own.observed(away), () -> own.signFlips(away));
            Probability nearer = Math.abs(z) < 1e-10 ? further : p.get().times(0.5);
            first.add(Optional.of(z > 0 ? nearer : further));
            second.add(Optional.of(z > 0 ? further : nearer));
        }
        if (weights != null) {
            WeightedSum all = new WeightedSum(sums, weights, corrected && sums.size() == 1);
            outcomes.testCombination(Scope.Kind.WEIGHTED, all.observed(side), () -> all.signFlips(side));
            outcomes.combineByFisher(side == Alternative.TWO_SIDED ? List.of(first, second) : List.of(first), side);
        }
    }

    private static GroupSum sum(Differences differences, Scoring scoring) {
        long zeros = differences.zeros();
        double[] sums = differences.bySignAndSize().sum(3, (level, sum) -> {
            if (level.value() > 0) {
                double score = scoring.of(level.below() - zeros, level.count());
                sum.add(0, score * (double) (level.count(Differences.POSITIVE) - level.count(Differences.NEGATIVE)));
                sum.add(1, score * score * (double) level.count());
                sum.add(2, score * score * score * score * (double) level.count());
            }
        });
        return new GroupSum(differences, scoring, sums[0], sums[1], sums[2]);
    }

    /** The statistic: a weighted sum of S over some groups. That of one group may be corrected for continuity. */
    private record WeightedSum(List<GroupSum> sums, double[] weights, boolean corrected) {

        private double variance() {
            return Vectors.sum(weights.length, i -> weights[i] * weights[i] * sums.get(i).variance);
        }

        ObservedStatistic observed(Alternative side) {
            double value = Vectors.sum(weights.length, i -> weights[i] * sums.get(i).value);
            double variance = variance();
            StatisticDetails details = new Details(value, variance, weights);
            // The effective number of differences is the squared variance over the fourth powers.
            double fourths = Vectors.sum(weights.length, i -> Math.pow(weights[i], 4) * sums.get(i).fourths);
            double needed =
                    sums.get(0).scoring.test == SIGN ? PairedTestRunner.MIN_SIGNS : PairedTestRunner.MIN_RECORDS;
            if (!(variance > 0)) {
                return ObservedStatistic.of(0, new OwnPValue(side, Probability.ONE, null, null), details);
            }
            ObservedStatistic plain = ObservedStatistic.normal(value / Math.sqrt(variance), side, details)
                    .withAsymptoticsDoubtful(variance * variance < needed * fourths);
            // A change of sign moves S by twice a score, so half a step is the score of the first rank.
            Scoring first = sums.get(0).scoring;
            double halfStep = first.test == SIGN ? 1 : 1 / (first.rankedZeros + first.nonZero + 1.0);
            return corrected ? plain.corrected(OptionalDouble.of(weights[0] * halfStep / Math.sqrt(variance))) : plain;
        }

        /** The null distribution, unless the different sizes are too many for the driver. */
        Optional<PermutationNull> signFlips(Alternative side) {
            double deviation = Math.sqrt(variance());
            SortedMap<Double, Long> countByScore = new TreeMap<>();
            for (int i = 0; i < weights.length; i++) {
                GroupSum sum = sums.get(i);
                Optional<long[]> ties = sum.scoring.test == SIGN
                        ? Optional.of(new long[] {sum.differences.nonZero()})
                        : sum.differences.tieSizes();
                if (ties.isEmpty()) {
                    return Optional.empty();
                }
                long smaller = 0;
                for (long tied : weights[i] > 0 && sum.variance > 0 ? ties.get() : new long[0]) {
                    countByScore.merge(weights[i] * sum.scoring.of(smaller, tied) / deviation, tied, Long::sum);
                    smaller += tied;
                }
            }
            double[] scores = countByScore.keySet().stream().mapToDouble(x -> x).toArray();
            long[] counts = countByScore.values().stream().mapToLong(n -> n).toArray();
            return Optional.of(new SignFlipSum(scores, counts, observed(side).statistic(), side));
        }
    }
}
