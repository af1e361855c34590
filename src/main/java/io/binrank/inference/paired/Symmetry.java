package io.binrank.inference.paired;

import io.binrank.inference.Alternative;
import io.binrank.inference.Details;
import io.binrank.inference.NullLaw;
import io.binrank.inference.Observed;
import io.binrank.math.Probability;
import io.binrank.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The supremum test of symmetry: how far the signs stray, added up from the largest difference down. */
final class Symmetry {
    /** A walk falls short of the Brownian supremum by about 0.6 steps, which makes the limit conservative in short ones. */
    private static final int FEWEST_STEPS = 100;

    private Symmetry() {}

    /** Tests each group, and if there are weights, their combinations. The pooled differences then follow the groups'. */
    static void test(List<Differences> tables, double @Nullable [] weights, double alpha, Findings findings) {
        Alternative side = findings.alternative();
        List<Differences> groups = weights == null ? tables : tables.subList(0, weights.length);
        double[] greatest =
                tables.stream().mapToDouble(table -> greatest(table, side)).toArray();
        List<Optional<Probability>> ps = new ArrayList<>();
        double[] one = {1};
        for (int i = 0; i < groups.size(); i++) {
            List<Differences> own = List.of(groups.get(i));
            double[] reached = {greatest[i]};
            Optional<Probability> p =
                    findings.group(i, observed(own, reached, one, side, alpha), () -> law(own, reached, one, side));
            if (groups.get(i).signed() > 0) {
                ps.add(p);
            }
        }
        if (weights != null) {
            List<Differences> pooled = List.of(tables.get(weights.length));
            double[] reached = {greatest[weights.length]};
            findings.combined(
                    "pooled", observed(pooled, reached, one, side, alpha), () -> law(pooled, reached, one, side));
            findings.combined(
                    "weighted",
                    observed(groups, greatest, weights, side, alpha),
                    () -> law(groups, greatest, weights, side));
            findings.fisher(List.of(ps), side);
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

    private static Observed observed(
            List<Differences> groups, double[] greatest, double[] weights, Alternative side, double alpha) {
        double[] units = units(groups, weights);
        double statistic = Vectors.dot(units, greatest);
        BrownianLimit limit = new BrownianLimit(
                IntStream.range(0, units.length)
                        .filter(i -> units[i] > 0)
                        .mapToDouble(i -> weights[i])
                        .toArray(),
                side == Alternative.TWO_SIDED);
        Details details = Details.NONE
                .with("greatest", Arrays.copyOf(greatest, weights.length))
                .with("m", groups.stream().mapToDouble(Differences::signed).toArray())
                .with("weights", weights);
        boolean tied =
                groups.stream().anyMatch(group -> group.counts().filledLevels() < Math.min(100, group.signed() / 2));
        return Observed.withLimit(
                        statistic,
                        null,
                        new Observed.Limit(side, limit.tail(statistic), limit.critical(alpha)),
                        details)
                .withLimitInDoubt(
                        groups.stream().anyMatch(group -> group.signed() > 0 && group.signed() < FEWEST_STEPS))
                .withWarnings(
                        tied
                                ? List.of(
                                        "The differences are heavily tied, so the asymptotic p-value is too large. A permutation p-value is not.")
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
