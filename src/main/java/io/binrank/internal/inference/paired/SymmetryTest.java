package io.binrank.internal.inference.paired;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.Message;
import io.binrank.internal.inference.NullLaw;
import io.binrank.internal.inference.ObservedStatistic;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.StatisticDetails;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The supremum test of symmetry: how far the signs stray, added up from the largest difference down. */
@Internal
public record SymmetryTest() implements PairedProcedure {
    /** For each group: the supremum of its walk, its nonzero differences m, and its weight. */
    private record Details(double[] greatest, double[] m, double[] weights) implements StatisticDetails {}

    /** A walk falls short of the Brownian supremum by about 0.6 steps, which makes the limit conservative in short ones. */
    private static final int FEWEST_STEPS = 100;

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
    public void test(PairedSample sample, PairedOutcomes outcomes) {
        Alternative side = outcomes.alternative();
        double alpha = outcomes.alpha();
        double[] weights = sample.weights();
        List<Differences> groups = sample.differences();
        double[] greatest =
                groups.stream().mapToDouble(table -> greatest(table, side)).toArray();
        List<Optional<Probability>> ps = new ArrayList<>();
        double[] one = {1};
        for (int i = 0; i < groups.size(); i++) {
            List<Differences> own = List.of(groups.get(i));
            double[] reached = {greatest[i]};
            Optional<Probability> p =
                    outcomes.group(i, observed(own, reached, one, side, alpha), () -> law(own, reached, one, side));
            if (groups.get(i).signed() > 0) {
                ps.add(p);
            }
        }
        if (weights != null) {
            List<Differences> pooled = List.of(sample.pooledDifferences());
            double[] reached = {greatest(pooled.get(0), side)};
            outcomes.combined(
                    Scope.Kind.POOLED,
                    observed(pooled, reached, one, side, alpha),
                    () -> law(pooled, reached, one, side));
            outcomes.combined(
                    Scope.Kind.WEIGHTED,
                    observed(groups, greatest, weights, side, alpha),
                    () -> law(groups, greatest, weights, side));
            outcomes.fisher(List.of(ps), side);
        }
    }

    /** M. The walk is read only after whole blocks of equal differences. */
    private static double greatest(Differences differences, Alternative side) {
        long end = differences.positive() - differences.negative();
        return Math.max(
                0,
                differences.counts()
                        .sum(1, (level, sums) -> {
                            if (level.value() > 0) {
                                sums.max(
                                        0,
                                        Walks.height(
                                                end
                                                        - level.below(Differences.POSITIVE)
                                                        + level.below(Differences.NEGATIVE),
                                                side));
                            }
                        })[0]);
    }

    /** What one step of each group's walk adds to the statistic. */
    private static double[] units(List<Differences> groups, double[] weights) {
        return IntStream.range(0, weights.length)
                .mapToDouble(i -> groups.get(i).signed() == 0
                        ? 0
                        : weights[i] / Math.sqrt((double) groups.get(i).signed()))
                .toArray();
    }

    private static ObservedStatistic observed(
            List<Differences> groups, double[] greatest, double[] weights, Alternative side, double alpha) {
        double[] units = units(groups, weights);
        double statistic = Vectors.dot(units, greatest);
        BrownianLimit limit = new BrownianLimit(
                IntStream.range(0, units.length)
                        .filter(i -> units[i] > 0)
                        .mapToDouble(i -> weights[i])
                        .toArray(),
                side == Alternative.TWO_SIDED);
        StatisticDetails details = new Details(
                greatest, groups.stream().mapToDouble(Differences::signed).toArray(), weights);
        boolean tied =
                groups.stream().anyMatch(group -> group.counts().filledLevels() < Math.min(100, group.signed() / 2));
        return ObservedStatistic.withLimit(
                        statistic,
                        null,
                        new ObservedStatistic.Limit(side, limit.tail(statistic), limit.critical(alpha)),
                        details)
                .withAsymptoticsDoubtful(
                        groups.stream().anyMatch(group -> group.signed() > 0 && group.signed() < FEWEST_STEPS))
                .withWarnings(
                        tied
                                ? List.of(
                                        Message.of(
                                                "The differences are heavily tied, so the asymptotic p-value is too large. A permutation p-value is not."))
                                : List.of());
    }

    private static Optional<NullLaw> law(
            List<Differences> groups, double[] greatest, double[] weights, Alternative side) {
        List<Optional<long[]>> blocks = groups.stream().map(Differences::blocks).toList();
        double[] units = units(groups, weights);
        return blocks.stream().anyMatch(Optional::isEmpty)
                ? Optional.empty()
                : Optional.of(new Walks(
                        blocks.stream().map(Optional::orElseThrow).toArray(long[][]::new),
                        units,
                        side,
                        Vectors.dot(units, greatest)));
    }
}
