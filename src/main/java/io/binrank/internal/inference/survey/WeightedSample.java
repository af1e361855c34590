package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Sample;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sample of a survey design. A level is known by its position among those that hold records in its stratum. */
final class WeightedSample implements Sample {
    /** Shares of weights that differ by no more than this are equal but for rounding. */
    private static final double TOLERANCE = 1e-11;

    private final WeightedGroups groups;
    private final double alpha;
    private final Quartiles quartiles;
    private @Nullable List<LevelMeanings.Lookup> meanings;

    WeightedSample(WeightedGroups groups, double alpha) {
        this.groups = groups;
        this.alpha = alpha;
        quartiles = Quartiles.of(groups.table().inUnits(), TOLERANCE);
    }

    @Override
    public StratifiedTable records() {
        return groups.table().records();
    }

    @Override
    public double alpha() {
        return alpha;
    }

    @Override
    public boolean isIndependent() {
        return false;
    }

    /** The weights are added as in {@link #totals}, so that the share of all records is exactly 1. */
    @Override
    public double[][] sizes() {
        return Matrices.ofRows(groups.strata(), s -> sums(s, Vectors.of(groups.levelWeights(s).length, j -> 1)));
    }

    @Override
    public double[][][] totals(LevelFunction... functions) {
        return Arrays.stream(functions)
                .map(function -> Matrices.ofRows(
                        groups.strata(),
                        s -> sums(
                                s,
                                Vectors.of(
                                        groups.levelWeights(s).length,
                                        j -> function.of(meanings().get(s).of(j))))))
                .toArray(double[][][]::new);
    }

    private double[] sums(int stratum, double[] ofLevels) {
        return Vectors.of(groups.size(), k -> {
            double[] weights = groups.weights(stratum, k);
            return Vectors.dot(weights, Vectors.of(weights.length, j -> weights[j] == 0 ? 0 : ofLevels[j]));
        });
    }

    @Override
    public List<LevelMeanings.Lookup> meanings() {
        if (meanings == null) {
            requireValues();
            meanings = IntStream.range(0, groups.strata())
                    .mapToObj(groups.table()::meanings)
                    .<LevelMeanings.Lookup>map(levels -> level -> levels.get((int) level))
                    .toList();
        }
        return meanings;
    }

    @Override
    public List<List<GroupSample>> numbers() {
        return samples(groups, meanings());
    }

    /** By stratum and group, the lower end of each filled level, with its weight. */
    static List<List<GroupSample>> samples(WeightedGroups groups, List<LevelMeanings.Lookup> meanings) {
        return IntStream.range(0, groups.strata())
                .mapToObj(s -> IntStream.range(0, groups.size())
                        .mapToObj(k -> sample(groups.weights(s, k), meanings.get(s)))
                        .toList())
                .toList();
    }

    private static GroupSample sample(double[] weights, LevelMeanings.Lookup levels) {
        int[] filled =
                IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
        return new GroupSample(
                Vectors.of(filled.length, i -> levels.of(filled[i]).low()),
                Vectors.of(filled.length, i -> weights[filled[i]]),
                Arrays.stream(filled).anyMatch(j -> !levels.of(j).isPoint()));
    }

    @Override
    public Quartiles quartiles() {
        return quartiles;
    }
}
