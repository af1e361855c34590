package io.binrank.internal.inference.survey;

import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each group's weighted share at each level, with the strata pooled.
 *
 * @param levels for each stratum, the pooled level of each of its own
 */
record WeightedShares(double[][] shares, double[] sizes, int[][] levels) implements Influence {
    private static final int MOST_LEVELS = 50;

    /** The shares of a table, or none if its levels are many or overlap. */
    static WeightedShares of(WeightedTable table) {
        boolean listed =
                table.levelValues().length <= MOST_LEVELS && !table.records().overlaps();
        double[] sizes = table.groupWeights();
        return new WeightedShares(
                Matrices.ofRows(sizes.length, k -> listed ? sharesOf(table.pooled(k)) : new double[0]),
                sizes,
                table.strata().stream().map(WeightedTable.Stratum::levels).toArray(int[][]::new));
    }

    private static double[] sharesOf(double[] weights) {
        double total = Arrays.stream(weights).sum();
        return Vectors.of(weights.length, j -> weights[j] / total);
    }

    @Override
    public int size() {
        return shares.length * shares[0].length;
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        double[] own = shares[group];
        for (int j = 0; j < own.length; j++) {
            totals[group * own.length + j] += weight / sizes[group] * ((j == levels[stratum][level] ? 1 : 0) - own[j]);
        }
    }

    @Override
    public double[] change(WeightedTable full, WeightedTable replicate) {
        double[] change = Influence.super.change(full, replicate);
        double[] factors = full.weightsOver(replicate);
        return Vectors.of(change.length, i -> change[i] * factors[i / shares[0].length]);
    }

    /** A group's shares with their intervals. */
    List<Estimate> estimates(int group, SmallSamples references, double alpha) {
        double[] own = shares[group];
        double[] variances = references.design().variances(this);
        Variance unit = references.ofMean(group).variance(1, alpha);
        return IntStream.range(0, own.length)
                .mapToObj(j -> unit.with(variances[group * own.length + j]).aroundShare(own[j]))
                .toList();
    }
}
