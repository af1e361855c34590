package io.binrank.internal.inference;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.interval.IntervalScores;
import io.binrank.internal.inference.pairwise.Placements;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.PermutationCovariance;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The regression of Wilcoxon scores on groups and strata, for independent records, with variances that are each group's own. */
final class RankEffects {
    /** More levels are merged into so many bins of equal size for the variances, which need no finer placements. */
    private static final int BINS = 256;

    private final int groups;
    private final int[] components;
    private final double[][] inverse;
    private final double[] shares;
    private final double[][] contrasts;
    private final double[] coefficients;

    /** By effect, the variance that comes from its own group's records, and that from all others. */
    private final double[][] variances;

    /** By effect, the sum of the squared weights that its own group's records have in it, and that of all others. */
    private final double[][] squaredWeights;

    /** A stratum's counts by group and level, the centred score of each level, and how a record there moves a group's sum through the scores. */
    private record Scored(double[][] counts, double[] scores, IntFunction<double[]> indirect) {}

    /** The effect of each group. */
    static List<RankEffect> of(InformativeStrata data, double alpha) {
        try {
            RankEffects found = new RankEffects(data);
            Optional<CountTable> pooled = data.table().table();
            long[][] counts = pooled.map(CountTable::counts).orElse(new long[0][]);
            long[] totals = pooled.map(CountTable::levelTotals).orElse(new long[0]);
            return IntStream.range(0, found.groups)
                    .mapToObj(k -> found.effect(
                            k,
                            pooled.map(table -> ranges(table, counts[k], totals))
                                    .orElse(new double[] {0, 1, 0, 1}),
                            alpha))
                    .toList();
        } catch (UndefinedTestException linkedTooWeakly) {
            return Collections.nCopies(data.groupCount(), RankEffect.UNKNOWN);
        }
    }

    private RankEffects(InformativeStrata data) {
        groups = data.groupCount();
        List<OrderedCounts> strata = data.table().strata().stream()
                .filter(stratum ->
                        Arrays.stream(stratum.groupTotals()).filter(n -> n > 0).count() > 1)
                .toList();
        double[][] sizes = Matrices.ofRows(
                strata.size(), s -> Vectors.toDoubles(strata.get(s).groupTotals()));
        // With these factors the permutation covariance is the information of the regression.
        PermutationCovariance information = new PermutationCovariance(
                sizes, Vectors.of(sizes.length, s -> 1 / Arrays.stream(sizes[s]).sum()));
        components = information.components();
        inverse = information.inverse();
        shares = RankEffect.sharesOfComponents(Vectors.toDoubles(data.table().groupTotals()), components);
        contrasts = RankEffect.contrasts(inverse, shares, components);
        coefficients = Vectors.times(contrasts, data.moments(Scores.WILCOXON).deviations());
        variances = new double[groups][2];
        squaredWeights = new double[groups][2];
        for (int s = 0, next = 0; s < sizes.length; s++) {
            boolean informative = next < data.strata().size() && data.strata().get(next) == strata.get(s);
            add(
                    sizes[s],
                    informative && data.table().overlaps()
                            ? fitted(
                                    strata.get(s),
                                    data.intervalScores(Scores.WILCOXON).get(next))
                            : ranked(informative ? binned(strata.get(s)) : asOneLevel(sizes[s])));
            next += informative ? 1 : 0;
        }
    }

    private static double[][] asOneLevel(double[] sizes) {
        return Matrices.ofRows(sizes.length, k -> new double[] {sizes[k]});
    }

    private static Scored fitted(OrderedCounts stratum, IntervalScores scores) {
        double[][] counts = InformativeStrata.filledCounts(stratum);
        return new Scored(counts, scores.centred(), k -> scores.indirectInfluence(counts[k]));
    }

    private static double[][] binned(OrderedCounts stratum) {
        if (stratum instanceof CountTable && stratum.nonEmptyLevelCount() <= BINS) {
            return InformativeStrata.filledCounts(stratum);
        }
        int groups = stratum.groupTotals().length;
        double total = (double) Arrays.stream(stratum.groupTotals()).sum();
        double[] cells = stratum.sum(groups * BINS, (level, sums) -> {
            int bin = Math.min(BINS - 1, (int) (BINS * (level.below() + level.count() / 2.0) / total));
            for (int k = 0; k < groups; k++) {
                if (level.count(k) > 0) {
                    sums.add(k * BINS + bin, (double) level.count(k));
                }
            }
        });
        return Matrices.ofRows(groups, k -> Arrays.copyOfRange(cells, k * BINS, (k + 1) * BINS));
    }

    /** A record raises the ranks of a group's records above it, and lowers those below. */
    private static Scored ranked(double[][] counts) {
        double[] totals = Arrays.stream(counts)
                .reduce((sum, more) -> Vectors.plus(sum, 1, more))
                .orElseThrow();
        double total = Vectors.cumulativeSums(totals)[totals.length - 1];
        return new Scored(counts, centredRanks(totals, 1 / total), k -> centredRanks(counts[k], -1 / total));
    }

    private static double[] centredRanks(double[] counts, double factor) {
        double[] upTo = Vectors.cumulativeSums(counts);
        return Vectors.of(counts.length, j -> factor * (upTo[j] - counts[j] / 2 - upTo[upTo.length - 1] / 2));
    }

    /** Adds one stratum to the variance of every effect. */
    private void add(double[] n, Scored stratum) {
        int[] present = IntStream.range(0, groups).filter(k -> n[k] > 0).toArray();
        double total = Arrays.stream(n).sum();
        double[] own = Vectors.scaled(n, 1 / total);
        double[] residuals = new double[groups];
        double[][] indirect = new double[groups][];
        for (int g : present) {
            residuals[g] = Math.min(n[g], total - n[g]) < Placements.FEW_RECORDS
                    ? squaredResiduals(stratum, g, own, total)
                    : Double.NaN;
            indirect[g] = stratum.indirect.apply(g);
        }
        double[] shared = new double[stratum.scores.length];
        for (int k = 0; k < groups; k++) {
            double[] contrast = contrasts[k];
            double mean = 0;
            Arrays.fill(shared, 0);
            for (int g : present) {
                mean += contrast[g] * own[g];
                for (int j = 0; j < shared.length; j++) {
                    shared[j] += contrast[g] * indirect[g][j];
                }
            }
            for (int g : present) {
                double squaredWeight = (contrast[g] - mean) * (contrast[g] - mean);
                squaredWeights[k][g == k ? 0 : 1] += n[g] * squaredWeight;
                variances[k][g == k ? 0 : 1] += Double.isNaN(residuals[g])
                        ? squaredInfluences(stratum.counts[g], n[g], contrast[g], stratum.scores, shared)
                        : squaredWeight * residuals[g];
            }
        }
    }

    /** The variance of the sum of one group's influences on an effect. */
    private static double squaredInfluences(
            double[] counts, double size, double coefficient, double[] scores, double[] shared) {
        double sum = 0;
        double squares = 0;
        for (int j = 0; j < counts.length; j++) {
            double influence = coefficient * scores[j] + shared[j];
            sum += counts[j] * influence;
            squares += counts[j] * influence * influence;
        }
        return Math.max(0, squares - sum * sum / size) * size / (size - 1);
    }

    /** The sum of one group's squared residuals, corrected for their leverage (MacKinnon and White 1985). */
    private double squaredResiduals(Scored stratum, int group, double[] own, double total) {
        double[] x = Vectors.plus(Vectors.axis(groups, group), -1, own);
        double leverage = 1 / total;
        for (int k = 0; k < groups; k++) {
            leverage += x[k] == 0 ? 0 : x[k] * Vectors.dot(inverse[k], x);
        }
        double fitted = Vectors.dot(x, coefficients);
        double[] residuals = Vectors.of(stratum.scores.length, j -> Math.pow(stratum.scores[j] - fitted, 2));
        return leverage > 1 - 1e-9
                ? Placements.GREATEST_VARIANCE
                : Vectors.dot(stratum.counts[group], residuals) / (1 - leverage);
    }

    /** The least and greatest superiority that the group could give, and then those that the rest could. */
    private static double[] ranges(CountTable pooled, long[] own, long[] totals) {
        long[] rest = IntStream.range(0, own.length)
                .mapToLong(j -> totals[j] - own[j])
                .toArray();
        double[] ofOwn = EffectInterval.range(pooled, own, rest);
        double[] ofRest = EffectInterval.range(pooled, rest, own);
        return new double[] {ofOwn[0], ofOwn[1], 1 - ofRest[1], 1 - ofRest[0]};
    }

    private RankEffect effect(int k, double[] ranges, double alpha) {
        if (squaredWeights[k][0] == 0) {
            return RankEffect.UNKNOWN;
        }
        double slope = 1 - shares[k];
        IntFunction<EffectInterval.Side> side = i -> new EffectInterval.Side(
                slope * slope / squaredWeights[k][i],
                variances[k][i] / slope / slope,
                ranges[2 * i],
                ranges[2 * i + 1]);
        EffectInterval interval = new EffectInterval(0.5 + coefficients[k] / slope, side.apply(0), side.apply(1));
        double effect = 0.5 + coefficients[k];
        return RankEffect.of(
                level -> {
                    double[] reaches = interval.reaches(level);
                    return new Estimate(
                            effect,
                            Double.NaN,
                            effect - slope * reaches[0],
                            effect + slope * reaches[1],
                            "pseudo-records");
                },
                alpha,
                groups,
                coefficients[k] / Math.sqrt(variances[k][0] + variances[k][1]),
                components[k]);
    }
}
