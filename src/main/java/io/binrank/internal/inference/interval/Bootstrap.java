package io.binrank.internal.inference.interval;

import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.math.Binomials;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.jspecify.annotations.Nullable;

/**
 * The null distribution of a statistic under the expected covariance (docs/intervals.md, "The method"). Each group's row is drawn from
 * its expected shares, and the sums are the totals of the records' influences, so nothing is fitted again.
 *
 * @param squared whether the statistic is the squared length of the coordinates, and not the only coordinate itself
 * @param halfStep the correction for continuity, which is added to the length or the coordinate of each draw
 */
record Bootstrap(
        List<ExpectedStratum> strata,
        int groups,
        Coordinates coordinates,
        boolean squared,
        double observed,
        double halfStep)
        implements PermutationNull, ResamplingProblem {
    /** A cell that expects more records gets one binomial draw. In the other cells each record is drawn. */
    private static final double MANY_RECORDS = 128;

    private static final double STEPS_PER_RECORD = 8;

    /** The fit is accurate to about 1e-10, and the observed statistic is computed in another way than the draws. */
    private static final double TOLERANCE = 1e-8;

    /** A linear function that turns the groups' sums into uncorrelated coordinates of unit variance. */
    interface Coordinates extends UnaryOperator<double[]>, Serializable {}

    /**
     * The bootstrap of these sums. It is corrected for continuity only if one observed record can move the statistic by more than a
     * standard deviation.
     */
    static Bootstrap of(List<ExpectedStratum> strata, double[] sums, Coordinates coordinates, boolean squared) {
        double step = strata.stream()
                .mapToDouble(stratum -> stratum.longestStep(coordinates))
                .max()
                .orElseThrow();
        double observed = statistic(coordinates.apply(sums), squared, 0);
        return new Bootstrap(strata, sums.length, coordinates, squared, observed, step > 1 + TOLERANCE ? step / 2 : 0);
    }

    private static double statistic(double[] coordinates, boolean squared, double halfStep) {
        double moved = (squared ? Vectors.norm(coordinates) : coordinates[0]) + halfStep;
        return squared ? moved * moved : moved;
    }

    @Override
    public boolean isBootstrap() {
        return true;
    }

    @Override
    public ResamplingProblem problem() {
        return this;
    }

    @Override
    public ExactResult exact(double budget, double alpha, Workers workers) throws InfeasibleException {
        throw new InfeasibleException("A bootstrap has no exact p-value.");
    }

    @Override
    public double tolerance(double value) {
        return TOLERANCE * Math.max(1, Math.abs(value));
    }

    @Override
    public double stepsPerDraw() {
        double steps = 20 + groups * groups / 2.0;
        for (ExpectedStratum stratum : strata) {
            for (int k : stratum.present) {
                steps += 10 + stratum.scores.length;
                for (double share : stratum.shares[k]) {
                    double expected = share * (double) stratum.records[k];
                    steps += expected > MANY_RECORDS ? 150 * StrictMath.log(expected) : STEPS_PER_RECORD * expected;
                }
            }
        }
        return steps;
    }

    @Override
    public void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each) {
        ResampleBlocks.forEach(seed, blocks, end, (random, resamples) -> {
            double[][] sums = new double[resamples][groups];
            strata.forEach(stratum -> addDraws(stratum, random, sums));
            for (double[] drawn : sums) {
                each.accept(statistic(coordinates.apply(drawn), squared, halfStep));
            }
        });
    }

    /** Adds one stratum to the sums of each resample. The largest group has the opposite of the others' sums. */
    private static void addDraws(ExpectedStratum stratum, UniformRandomProvider random, double[][] sums) {
        Row[] rows = Arrays.stream(stratum.present)
                .mapToObj(k -> new Row(stratum, k, random))
                .toArray(Row[]::new);
        double[] totals = new double[stratum.scores.length];
        double[] own = new double[rows.length];
        for (double[] drawn : sums) {
            Arrays.fill(totals, 0);
            for (int i = 0; i < rows.length; i++) {
                own[i] = rows[i].draw(totals);
            }
            for (int i = 0; i < rows.length; i++) {
                int k = stratum.present[i];
                double sum = k == stratum.largest ? 0 : own[i] + Vectors.dot(totals, stratum.indirect[k]);
                drawn[k] += sum;
                drawn[stratum.largest] -= sum;
            }
        }
    }

    /** The multinomial sampler of one group's row. */
    private static final class Row {
        private final UniformRandomProvider random;
        private final double[] scores;
        private final long records;
        private final double unit;
        private final int[] common;

        /** The share of each common column among the records that no earlier one took. */
        private final double[] chances;

        private final @Nullable DiscreteSampler rare;

        Row(ExpectedStratum stratum, int group, UniformRandomProvider random) {
            this.random = random;
            scores = stratum.scores;
            records = stratum.records[group];
            unit = stratum.units[group];
            double[] shares = stratum.shares[group];
            IntPredicate isCommon = j -> shares[j] * (double) records > MANY_RECORDS;
            common = Vectors.indicesWhere(shares.length, isCommon);
            double[] others = Vectors.of(shares.length, j -> isCommon.test(j) ? 0 : shares[j]);
            double left = Vectors.sum(others);
            rare = left > 0 ? AliasMethodDiscreteSampler.of(random, others) : null;
            chances = new double[common.length];
            for (int i = common.length - 1; i >= 0; i--) {
                left += shares[common[i]];
                chances[i] = shares[common[i]] / left;
            }
        }

        /** Adds a random row's weights to the columns' totals, and returns its sum of scores. */
        double draw(double[] totals) {
            double sum = 0;
            long left = records;
            for (int i = 0; i < common.length; i++) {
                long count = Binomials.draw(random, left, chances[i]);
                totals[common[i]] += unit * (double) count;
                sum += scores[common[i]] * (double) count;
                left -= count;
            }
            for (; rare != null && left > 0; left--) {
                int column = rare.sample();
                totals[column] += unit;
                sum += scores[column];
            }
            return unit * sum;
        }
    }
}
