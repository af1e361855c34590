package io.binrank.internal.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Estimation;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.RecordSample;
import io.binrank.internal.inference.estimate.ShareIntervals;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pairwise.Placements;
import io.binrank.internal.inference.pairwise.SeparatePairs;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The two groups that a report's headline sets against each other: those whose shares at the first threshold are most clearly high and low, if all
 * are known, and otherwise two whose effects lie far apart. An estimate of the higher against the lower is unknown if it would need the clusters.
 *
 * @param comparable the number of groups from which the two were picked
 * @param extremes whether the two have the highest and the lowest effect of more than two groups that are all in order
 * @param confirmed whether the two lie in this order when they are compared alone, as overlapping intervals leave in doubt
 */
@Internal
public record FeaturedPair(
        int high,
        int low,
        int comparable,
        boolean extremes,
        boolean confirmed,
        Estimate shift,
        Estimate superiority,
        Estimate ratio) {
    /** The pair of a comparison, unless no two groups can be compared. */
    public static Optional<FeaturedPair> of(
            StratifiedTable table, ComparisonDetails comparison, EstimateTable estimates, double alpha) {
        List<EstimateRow> shares = Thresholds.leadingShares(estimates);
        IntFunction<RankEffect> effect = k -> comparison.groups().get(k).effect();
        List<Integer> order = shares.isEmpty()
                ? comparable(comparison.groups().size(), effect)
                : Arrays.stream(Vectors.sortedIndices(
                                shares.stream().mapToDouble(EstimateRow::value).toArray()))
                        .boxed()
                        .toList();
        if (order.size() < 2) {
            return Optional.empty();
        }
        int last = order.get(order.size() - 1);
        int high = shares.isEmpty()
                ? furthest(order, effect, 1)
                : clearest(shares, 1).orElse(last);
        int low = shares.isEmpty()
                ? furthest(order, effect, -1)
                : clearest(shares, -1).orElse(order.get(0));
        List<String> names =
                List.of(table.groups().names().get(high), table.groups().names().get(low));
        Optional<PairResult> own = comparison.pairs().stream()
                .filter(pair -> names.contains(pair.a()) && names.contains(pair.b()))
                .findFirst();
        boolean reversed = own.filter(pair -> !pair.a().equals(names.get(0))).isPresent();
        boolean independent = comparison.survey() == null && high != low;
        EstimateTable rows = own.isPresent() || !independent || table.table().isEmpty()
                ? estimates
                : ofPair(
                        table,
                        new int[] {high, low},
                        shares.stream()
                                .limit(1)
                                .mapToDouble(row -> row.key().at())
                                .toArray(),
                        alpha);
        BiFunction<Measure, DoubleUnaryOperator, Estimate> found = (measure, reversal) -> reversed
                ? rows.first(measure, names.get(1), names.get(0)).reversed(reversal)
                : rows.first(measure, names.get(0), names.get(1));
        return Optional.of(new FeaturedPair(
                high,
                low,
                order.size(),
                order.size() > 2
                        && comparison.ordered()
                        && comparison.isLinked()
                        && low == order.get(0)
                        && high == last,
                comparison.ordered()
                        || own.map(pair -> (reversed ? -pair.z() : pair.z()) > 0)
                                .orElseGet(() -> independent && SeparatePairs.isAbove(table, high, low)),
                found.apply(Shifts.SHIFT, shift -> 0 - shift),
                found.apply(ComparisonDetails.SUPERIORITY, chance -> 1 - chance),
                found.apply(Thresholds.RATIO, ratio -> ratio > 0 ? 1 / ratio : Double.NaN)));
    }

    /** Of the shares on one side of the mean of all, the position of that whose interval stays furthest to that side. */
    public static Optional<Integer> clearest(List<EstimateRow> shares, int direction) {
        ToDoubleFunction<EstimateRow> size =
                row -> (double) requireNonNull(row.records()).n();
        double mean = shares.stream()
                        .mapToDouble(row -> size.applyAsDouble(row) * row.value())
                        .sum()
                / shares.stream().mapToDouble(size).sum();
        return IntStream.range(0, shares.size())
                .filter(k -> direction * (shares.get(k).value() - mean) > 1e-12 * mean)
                .boxed()
                .max(Comparator.comparingDouble(k -> {
                    Estimate own = shares.get(k).estimate();
                    Estimate known = own.interval() != null
                            ? own
                            : ShareIntervals.of(null, 0.05, Double.POSITIVE_INFINITY, 0)
                                    .around(own.value(), size.applyAsDouble(shares.get(k)));
                    return direction > 0 ? known.low() : -known.high();
                }));
    }

    /** The rows of a pair of groups of independent records that the run did not ask for. */
    private static EstimateTable ofPair(StratifiedTable table, int[] pair, double[] thresholds, double alpha) {
        List<int[]> pairs = List.of(pair);
        List<String> names = table.groups().names();
        return Estimation.ofRecords(
                        List.of(new Shifts(), new Thresholds(thresholds, null, false)),
                        new RecordSample(table, alpha),
                        pairs)
                .plus(List.of(ComparisonDetails.SUPERIORITY.row(
                        names.get(pair[0]),
                        names.get(pair[1]),
                        Double.NaN,
                        table.overlaps()
                                ? Estimate.UNKNOWN
                                : Placements.of(table.strata(), pairs).get(0).superiority(alpha))));
    }

    /** The groups that can be compared with the one whose effect is clearest, from the lowest effect to the highest. */
    private static List<Integer> comparable(int groups, IntFunction<RankEffect> effect) {
        List<Integer> known = IntStream.range(0, groups)
                .filter(k -> effect.apply(k).component() >= 0)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        k -> effect.apply(k).estimate().value()))
                .toList();
        int component = known.stream()
                .max(Comparator.comparingInt(k -> Math.abs(effect.apply(k).direction())))
                .map(k -> effect.apply(k).component())
                .orElse(-1);
        return known.stream()
                .filter(k -> effect.apply(k).component() == component)
                .toList();
    }

    /** The furthest group among those that are shown to lie on one side, if any are; and else the furthest of all. */
    private static int furthest(List<Integer> groups, IntFunction<RankEffect> effect, int direction) {
        return Collections.max(
                groups,
                Comparator.<Integer, Boolean>comparing(k -> effect.apply(k).direction() == direction)
                        .thenComparingDouble(
                                k -> direction * effect.apply(k).estimate().value()));
    }
}
