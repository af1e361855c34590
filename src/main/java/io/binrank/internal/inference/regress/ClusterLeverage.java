package io.binrank.internal.inference.regress;

import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.model.BlockSums;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.model.Patterns;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * How far the sandwich variance of some quantities is expected to fall short, and how unsteady it is, after Bell and McCaffrey (2002). The fit is taken for a
 * weighted least-squares one with an intercept, in which a record weighs as its log likelihood curves.
 *
 * @param inverse of that fit's information, with the intercept last
 * @param directions for each set of quantities, its uncorrelated parts as coefficients of the terms and the intercept
 */
record ClusterLeverage(
        Terms terms,
        Weighting weighting,
        Likelihood.Scores scores,
        int width,
        double[][] inverse,
        double[][][] directions)
        implements Serializable {
    /** The sums of a set: those of {@link DesignTest#of}, and then the share of the variance that lies in clusters which show none of it. */
    static final int SUMS = 7;

    /** A cluster whose records' leverages add up to less than this has that sum as its leverage for every quantity. */
    private static final double SLIGHT = 0.01;

    /** A cluster with a leverage above this is fitted almost exactly, whatever its outcomes. */
    private static final double WHOLE = 0.95;

    /** The sums of each set of quantities. They are zeros if a set has no variance. */
    static double[][] of(Sandwich sandwich, Patterns patterns, Fit fit, List<List<Quantity>> sets) {
        Terms terms = sandwich.terms();
        Weighting weighting = sandwich.weighting();
        Likelihood.Scores scores = sandwich.scores();
        int p = terms.size();
        int width = fit.width();
        double[] packed = patterns.sum(terms.pairs() + p + 1, (block, sums) -> {
            Terms.Row row = terms.new Row();
            double[] unused = new double[width];
            for (int i = 0; i < block.size(); i++) {
                double weight = weighting.of(block, i) * scores.add(block.outcomes[i], row.at(block, i), 0, unused);
                row.addSquare(sums.totals, 0, weight);
                row.addTo(sums.totals, terms.pairs(), weight);
                sums.totals[terms.pairs() + p] += weight;
            }
        });
        double[][] inverse = Newton.inverse(
                        Matrices.unpacked(packed, 0, p + 1),
                        IntStream.concat(Arrays.stream(fit.kept), IntStream.of(p))
                                .toArray())
                .orElse(new double[p + 1][p + 1]);
        double[][][] directions = sets.stream()
                .map(set -> {
                    double[][] rows = set.stream()
                            .map(one -> Vectors.of(p + 1, t -> t < p ? one.gradient()[t] : one.shift()))
                            .toArray(double[][]::new);
                    double[][] basis = rows.length == 0
                            ? rows
                            : Whitening.of(Matrices.sandwich(rows, inverse)).basis();
                    return Matrices.ofRows(
                            basis.length, d -> Vectors.times(inverse, Matrices.transposeTimes(rows, basis[d])));
                })
                .toArray(double[][][]::new);
        ClusterLeverage leverage = new ClusterLeverage(terms, weighting, scores, width, inverse, directions);
        double[] found = patterns.sum(SUMS * sets.size(), leverage::add);
        return Matrices.ofRows(sets.size(), s -> Arrays.copyOfRange(found, SUMS * s, SUMS * (s + 1)));
    }

    private void add(PatternBlock block, BlockSums sums) {
        int p = terms.size();
        Terms.Row row = terms.new Row();
        double[] unused = new double[width];
        boolean named = block.clusters.length > 0;
        for (int from = 0, to; from < block.size(); from = to) {
            to = block.endOfCluster(from);
            // Records that are each their own cluster stand as fewer of equal weight, with the same two sums.
            double copies = named
                    ? 1
                    : Math.pow(block.amount(from, PatternBlock.WEIGHT), 2)
                            / block.amount(from, PatternBlock.WEIGHT + 1);
            double[] curvatures = new double[to - from];
            double[][] variances = new double[2][directions.length];
            double trace = 0;
            for (int i = from; i < to; i++) {
                double own =
                        weighting.of(block, i) / copies * scores.add(block.outcomes[i], row.at(block, i), 0, unused);
                double each = weighting.scale()
                        * block.amount(i, PatternBlock.WEIGHT + 1)
                        / block.amount(i, PatternBlock.WEIGHT);
                curvatures[i - from] = own;
                trace += own * (row.form(inverse) + 2 * row.dot(inverse[p]) + inverse[p][p]);
                for (int s = 0; s < directions.length; s++) {
                    for (double[] direction : directions[s]) {
                        double part = row.dot(direction) + direction[p];
                        variances[0][s] += each * own * part * part;
                        variances[1][s] += own * part * part;
                    }
                }
            }
            double[] lost = trace < SLIGHT || to == from + 1
                    ? Vectors.scaled(variances[1], trace)
                    : lost(block, from, curvatures, row);
            for (int s = 0; s < directions.length; s++) {
                double leverage = variances[1][s] > 0 ? Math.min(1, lost[s] / variances[1][s]) : 0;
                for (int model = 0; model < 2; model++) {
                    double variance = variances[model][s];
                    sums.totals[SUMS * s + 3 * model] += copies * variance;
                    sums.totals[SUMS * s + 3 * model + 1] += copies * variance * (1 - leverage);
                    sums.totals[SUMS * s + 3 * model + 2] +=
                            copies * variance * variance / (1 - Math.min(WHOLE, leverage));
                }
                sums.totals[SUMS * s + 6] += leverage > WHOLE ? copies * variances[1][s] : 0;
            }
        }
    }

    /** For each set, the part of a cluster's variance that fitting the model takes out of its residuals. */
    private double[] lost(PatternBlock block, int from, double[] curvatures, Terms.Row row) {
        int p = terms.size();
        double[][][] pulls = new double[directions.length][][];
        Arrays.setAll(pulls, s -> new double[directions[s].length][p + 1]);
        for (int i = 0; i < curvatures.length; i++) {
            row.at(block, from + i);
            for (int s = 0; s < directions.length; s++) {
                for (int d = 0; d < directions[s].length; d++) {
                    double part = curvatures[i] * (row.dot(directions[s][d]) + directions[s][d][p]);
                    row.addTo(pulls[s][d], 0, part);
                    pulls[s][d][p] += part;
                }
            }
        }
        return Vectors.of(
                pulls.length,
                s -> Arrays.stream(pulls[s])
                        .mapToDouble(pull -> {
                            int[] filled = Vectors.indicesWhere(pull.length, t -> pull[t] != 0);
                            return Arrays.stream(filled)
                                    .mapToDouble(a -> pull[a]
                                            * Vectors.sum(filled.length, b -> inverse[a][filled[b]] * pull[filled[b]]))
                                    .sum();
                        })
                        .sum());
    }
}
