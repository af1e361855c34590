package io.binrank.internal.permutation.exact;

import io.binrank.internal.math.DiscreteDistributions;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.exact.PartialSumDistribution.GroupPair;
import io.binrank.internal.permutation.exact.TwoGroupTailSum.StatisticOfSum;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.QuadraticForm;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The meet-in-the-middle exact algorithm, for any scores but no strata. It enumerates the rows of all groups but a large pair, and
 * leaves the pair to {@link TwoGroupTailSum}. The levels are divided into a small and a large half, each with a
 * {@link PartialSumDistribution}. The large half changes least often, and its settings are divided among the parallel parts.
 */
final class MeetInTheMiddle implements Enumerator {
    private static final long serialVersionUID = 1L;
    private static final double LARGEST_HALF = 6e6;
    private static final double STEPS_TO_BUILD = 25;
    private static final double STEPS_TO_SEARCH = 25;
    private static final int MAX_LEVELS_TRIED = 200;

    private final QuadraticForm form;
    private final int first;
    private final int second;
    /** The groups outside the pair. */
    private final int[] others;

    private final double[] groups;

    /** Sizes and scores of the levels, those of the large half first. */
    private final double[] levels;

    private final double[] scores;
    /** The estimated number of ways to divide the levels between the pair and each other group. */
    private final double otherSettings;

    private final Division division;

    /** With two groups the halves never change, so they are kept from part to part and from pass to pass. */
    private transient PartialSumDistribution @Nullable [] cachedHalves;

    /**
     * The large half is the levels before {@code large}, and the small half those from there to {@code small}. Only with two groups can
     * further levels be left, and they are then enumerated in place of other groups.
     */
    private record Division(int large, int small, double steps, double maxParts) implements Serializable {}

    private MeetInTheMiddle(ScoreStatistic statistic, int first, int second) {
        Margins margins = statistic.strata().get(0);
        this.first = first;
        this.second = second;
        form = statistic.form();
        groups = margins.groupTotals();
        others = Vectors.indicesWhere(groups.length, k -> k != first && k != second);
        // Every other level by size goes to each half, which balances them.
        int[] bySize = Vectors.sortedIndices(margins.levelTotals());
        int[] order = IntStream.range(0, 2 * bySize.length)
                .filter(i -> i < bySize.length ? (bySize.length - i) % 2 == 1 : i % 2 == 0)
                .map(i -> bySize[i % bySize.length])
                .toArray();
        levels = Vectors.select(margins.levelTotals(), order);
        // A falling linear form is turned into a rising one by negating the scores.
        double sign = form.squared() || slope() > 0 ? 1 : -1;
        scores = Arrays.stream(order)
                .mapToDouble(j -> sign * statistic.scores()[0][j])
                .toArray();
        double[] lumped = Arrays.copyOf(Vectors.select(groups, others), others.length + 1);
        lumped[others.length] = groups[first] + groups[second];
        otherSettings = StrictMath.exp(SearchSpace.logTableCount(new Margins(lumped, levels, 0)));
        division = IntStream.range(1, Math.min(levels.length, MAX_LEVELS_TRIED))
                .mapToObj(large -> others.length == 0 ? pairOnly(large) : withOthers(large))
                .min(Comparator.comparingDouble(Division::steps))
                .orElseThrow();
    }

    /** The algorithm, if it applies to the problem. */
    static Optional<Enumerator> of(PermutationProblem problem) {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)
                || statistic.strata().size() > 1
                || statistic.form().passes() > 1) {
            return Optional.empty();
        }
        int[] bySize = Vectors.sortedIndices(statistic.strata().get(0).groupTotals());
        int largest = bySize[bySize.length - 1];
        for (int i = bySize.length - 2; i >= 0; i--) {
            if (!(statistic.form() instanceof QuadraticForm.Projected projected)
                    || projected.basis()[0][bySize[i]] != projected.basis()[0][largest]) {
                return Optional.of(new MeetInTheMiddle(statistic, bySize[i], largest));
            }
        }
        return Optional.empty();
    }

    @Override
    public double steps() {
        return division.steps;
    }

    @Override
    public double maxParts() {
        return division.maxParts;
    }

    private Division pairOnly(int large) {
        int small = large + 1;
        while (small < levels.length && sumCount(levels, large, small + 1) <= LARGEST_HALF / 2) {
            small++;
        }
        double further = sumCount(levels, small, levels.length);
        if (Math.max(sumCount(levels, 0, large), Math.max(sumCount(levels, large, small), further)) > LARGEST_HALF) {
            return new Division(large, small, Double.POSITIVE_INFINITY, 1);
        }
        double building = stepsToBuild(levels, 0, large) + stepsToBuild(levels, large, small);
        double searching = further * (100 + STEPS_TO_SEARCH * sumCount(levels, large, small));
        // On a cluster every part builds the halves again.
        return new Division(large, small, building + searching, Math.max(1, Math.min(further, searching / building)));
    }

    private Division withOthers(int large) {
        double pair = groups[first] + groups[second];
        double total = Vectors.sum(groups);
        if (Math.max(sumCount(levels, 0, large), sumCount(levels, large, levels.length)) > LARGEST_HALF) {
            return new Division(large, levels.length, Double.POSITIVE_INFINITY, 1);
        }
        double builds = Math.min(otherSettings, SearchSpace.selectionCount(total - pair, Arrays.copyOf(levels, large)));
        double[] typical = Vectors.map(levels, size -> Math.ceil(size * pair / total));
        double searching = 1000 + STEPS_TO_SEARCH * sumCount(typical, large, levels.length);
        double steps = builds * stepsToBuild(typical, 0, large)
                + otherSettings * (searching + stepsToBuild(typical, large, levels.length));
        return new Division(large, levels.length, steps, builds);
    }

    private double sumCount(double[] sizes, int from, int to) {
        return SearchSpace.selectionCount(groups[first], Arrays.copyOfRange(sizes, from, to));
    }

    /** A half is rebuilt for each level, which counts when the first group is so small that the half grows slowly. */
    private double stepsToBuild(double[] sizes, int from, int to) {
        return STEPS_TO_BUILD * sumCount(sizes, from, to) * Math.max(1, (to - from) / (groups[first] + 1));
    }

    @Override
    public TailSums run(TailSums.Query query, int part, int parts) {
        TwoGroupTailSum tailSum = new TwoGroupTailSum(query);
        double pairSize = groups[first] + groups[second];
        double extent = Vectors.maxAbs(scores);
        double rounding = 4e-16 * extent * Math.sqrt(groups[first] + 8);
        GroupPair pair = new GroupPair(groups[first], groups[second], rounding);
        double logScale = -DiscreteDistributions.logBinomial(groups[first], pairSize, groups[first], groups[second]);
        if (others.length == 0) {
            sumPairOnly(tailSum, cachedHalves(pair), Math.exp(logScale), part, parts);
            return tailSum.finish();
        }
        int largeLevels = division.large;
        long size = (long) groups[first];
        long[] settings = {0};
        forEachShare(new double[levels.length], 0, largeLevels, pairSize, outer -> {
            if (settings[0]++ % parts == part) {
                PartialSumDistribution large = half(outer, 0, largeLevels, pair);
                double left = pairSize - Arrays.stream(outer, 0, largeLevels).sum();
                forEachShare(outer, largeLevels, levels.length, left, shares -> {
                    PartialSumDistribution small = half(shares, largeLevels, levels.length, pair);
                    double logShares = logProbability(shares) + logScale;
                    forEachOfOthers(shares, (sums, log) -> {
                        tailSum.add(small, large, size, statisticOfSum(sums), Math.exp(logShares + log));
                    });
                });
            }
        });
        return tailSum.finish();
    }

    private void sumPairOnly(
            TwoGroupTailSum tailSum, PartialSumDistribution[] halves, double factor, int part, int parts) {
        StatisticOfSum statistic = statisticOfSum(new double[2]);
        long setting = 0;
        for (long count = halves[2].minCount(); count <= halves[2].maxCount(); count++) {
            WeightedSums further = halves[2].sums(count);
            for (int i = 0; i < further.sums().length; i++) {
                if (setting++ % parts == part) {
                    StatisticOfSum rest = statistic.afterKnown(further.sums()[i]);
                    tailSum.add(
                            halves[1], halves[0], (long) groups[first] - count, rest, factor * further.weights()[i]);
                }
            }
        }
    }

    private synchronized PartialSumDistribution[] cachedHalves(GroupPair pair) {
        if (cachedHalves == null) {
            cachedHalves = new PartialSumDistribution[] {
                half(levels, 0, division.large, pair),
                half(levels, division.large, division.small, pair),
                half(levels, division.small, levels.length, pair)
            };
        }
        return cachedHalves;
    }

    /** Tries each way for the pair to take its share of levels {@code from..to}, leaving what later levels can hold. */
    private void forEachShare(double[] shares, int from, int to, double left, Consumer<double[]> action) {
        if (from == to) {
            action.accept(shares);
            return;
        }
        double later = Arrays.stream(levels, from + 1, levels.length).sum();
        for (double x = Math.max(0, left - later); x <= Math.min(left, levels[from]); x++) {
            shares[from] = x;
            forEachShare(shares, from + 1, to, left - x, action);
        }
    }

    private double logProbability(double[] shares) {
        double pool = Vectors.sum(groups);
        double left = groups[first] + groups[second];
        double log = 0;
        for (int j = 0; j < levels.length; j++) {
            log += DiscreteDistributions.logHypergeometric(shares[j], pool, left, levels[j]);
            pool -= levels[j];
            left -= shares[j];
        }
        return log;
    }

    /** Visits each way to divide what the pair leaves among the other groups, as the sums of scores of all groups. */
    private void forEachOfOthers(double[] shares, TableTraversal.Visitor visitor) {
        Margins margins = new Margins(Vectors.select(groups, others), Vectors.plus(levels, -1, shares), 0);
        double[] sums = new double[groups.length];
        new TableTraversal(List.of(margins)).forEach(0, 1, (cells, log) -> {
            for (int k = 0; k < others.length; k++) {
                sums[others[k]] = 0;
                for (int j = 0; j < levels.length; j++) {
                    sums[others[k]] += scores[j] * cells[margins.cellIndex(k, j)];
                }
            }
            visitor.visit(sums, log);
        });
    }

    /** The statistic as a function of the first group's sum, given the other groups' sums. The pair's are 0 in the array. */
    private StatisticOfSum statisticOfSum(double[] sums) {
        double rest = -Vectors.sum(sums);
        if (form instanceof QuadraticForm.Diagonal diagonal) {
            double a = diagonal.weights()[first];
            double b = diagonal.weights()[second];
            return new StatisticOfSum(form.of(sums) + rest * rest * a * b / (a + b), a + b, rest * b / (a + b), true);
        }
        double[] row = form.basis()[0];
        double centre = -(Vectors.dot(row, sums) + row[second] * rest) / slope();
        return new StatisticOfSum(0, form.squared() ? slope() * slope() : Math.abs(slope()), centre, form.squared());
    }

    private double slope() {
        return form.basis()[0][first] - form.basis()[0][second];
    }

    private PartialSumDistribution half(double[] shares, int from, int to, GroupPair pair) {
        return new PartialSumDistribution(
                Arrays.copyOfRange(shares, from, to), Arrays.copyOfRange(scores, from, to), pair);
    }
}
