package io.binrank.internal.inference.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.inference.estimate.PairDifferences;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The design-based estimates of one analysis in the unit of its values. A shift's interval inverts that of the share of differences above it (Woodruff 1952). */
final class WeightedEstimates {
    private final WeightedTable table;
    private final double alpha;
    private final List<int[]> pairs;
    private final List<WeightedThreshold> thresholds;
    private final Shifts shifts;
    private final @Nullable WeightedSuperiority aboveShifts;
    private final Regressors regressors;
    private final OrderedCounts inUnits;
    private final Quartiles quartiles;

    WeightedEstimates(WeightedGroups groups, double[] at, Regressors regressors, double alpha) {
        table = groups.table();
        this.regressors = regressors;
        pairs = regressors.pairs();
        this.alpha = alpha;
        ValueEstimates.check(table.records(), at);
        inUnits = table.inUnits();
        quartiles = Quartiles.of(inUnits, 1e-11);
        thresholds = Arrays.stream(at)
                .mapToObj(one -> new WeightedThreshold(groups, one, regressors))
                .toList();
        Shifts found = new Shifts(
                table.records(),
                pairs.size(),
                () -> IntStream.range(0, groups.strata())
                        .mapToObj(s -> samples(groups, s))
                        .toList());
        shifts = found;
        double[] medians = pairs.stream()
                .mapToDouble(pair -> found.obstacle(pair[0], pair[1]).isPresent()
                        ? Double.NaN
                        : found.differences(pair[0], pair[1], 0).median())
                .toArray();
        aboveShifts = Arrays.stream(medians).allMatch(Double::isNaN)
                ? null
                : new WeightedSuperiority(
                        groups,
                        pairs,
                        Matrices.ofRows(
                                groups.strata(),
                                s -> groups.table().meanings(s).stream()
                                        .mapToDouble(Interval::low)
                                        .toArray()),
                        medians);
    }

    private static List<GroupSample> samples(WeightedGroups groups, int stratum) {
        List<Interval> levels = groups.table().meanings(stratum);
        return IntStream.range(0, groups.size())
                .mapToObj(k -> {
                    double[] weights = groups.weights(stratum, k);
                    int[] filled = IntStream.range(0, weights.length)
                            .filter(j -> weights[j] > 0)
                            .toArray();
                    return new GroupSample(
                            Arrays.stream(filled)
                                    .mapToDouble(j -> levels.get(j).low())
                                    .toArray(),
                            Arrays.stream(filled).mapToDouble(j -> weights[j]).toArray(),
                            Arrays.stream(filled).anyMatch(j -> !levels.get(j).isPoint()));
                })
                .toList();
    }

    Stream<Influence> influences() {
        return Stream.<Influence>concat(thresholds.stream(), Stream.ofNullable(aboveShifts));
    }

    /** The pooled table in units of weight. */
    OrderedCounts inUnits() {
        return inUnits;
    }

    /** The name of the level that holds a group's weighted median. */
    String medianLevel(int group) {
        return inUnits.label(quartiles.medianLevel(group));
    }

    ValueEstimates groups(DesignMoments design) {
        return new ValueEstimates(IntStream.range(0, table.groupCount())
                .mapToObj(k -> new ValueEstimates.Group(
                        quartiles.numbers(k, table.records()),
                        thresholds.stream()
                                .map(one -> one.share(
                                        k,
                                        design,
                                        new SmallSamples(regressors, design)
                                                .ofMean(k)
                                                .critical(alpha)))
                                .toList()))
                .toList());
    }

    List<ValueEstimates.Pair> pairs(DesignMoments design) {
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> {
                    int[] pair = pairs.get(i);
                    double critical =
                            new SmallSamples(regressors, design).ofPair(i).critical(alpha);
                    List<ValueEstimates.Ratio> ratios = thresholds.stream()
                            .map(one -> one.ratio(i, design, critical))
                            .toList();
                    return shifts.obstacle(pair[0], pair[1])
                            .map(reason -> Shifts.without(reason, ratios))
                            .orElseGet(() -> {
                                PairDifferences differences = shifts.differences(pair[0], pair[1], 0);
                                double variance = requireNonNull(aboveShifts).variance(i, design);
                                return Shifts.with(
                                        differences.interval(
                                                variance > 0
                                                        ? critical * Math.sqrt(variance) * differences.total()
                                                        : Double.NaN),
                                        ratios);
                            });
                })
                .toList();
    }
}
