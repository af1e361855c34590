package io.binrank.internal.inference.lifetime;

import io.binrank.inference.Alternative;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.math.HypergeometricSampler;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.ResamplingProblem;
import io.binrank.internal.permutation.exact.ExactResult;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.table.SortedRun;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * The null distribution of a log-rank statistic when events are few. Each time keeps its events and each group its records at risk, and the events are dealt
 * out among those. So the draws have the test's own variance, whatever the censoring (docs/lifetimes.md, "Few events").
 */
final class RiskSetDraws implements PermutationNull, ResamplingProblem {
    private static final long serialVersionUID = 1L;

    /** Events that are no more than this share of those at risk are dealt out independently. */
    private static final double SLIGHT = 0.01;

    private static final double TOLERANCE = 1e-9;

    /** The events of one time. */
    private record Time(double[] atRisk, double events, double weight) implements Serializable {}

    /** The times whose events are dealt out together. */
    private final List<Time> tied = new ArrayList<>();

    /** The other times. Only those of their events that miss the largest group are drawn, as the points of a Poisson process over these cumulative rates. */
    private final List<Time> single = new ArrayList<>();

    private final double[] rates;
    private final int largest;
    private final double[] expected;
    private final double[][] basis;
    private final @Nullable Alternative side;
    private final double observed;
    private final double steps;

    /** The draws of a chi-square statistic in this basis, or if a side is given, of its one z. */
    RiskSetDraws(LogRankSums sums, double[][] basis, @Nullable Alternative side) {
        this.basis = basis;
        this.side = side;
        expected = sums.expected();
        largest = Vectors.sortedIndices(expected)[expected.length - 1];
        DoubleStream.Builder each = DoubleStream.builder().add(0);
        double hits = 0;
        for (EventTable table : sums.tables()) {
            for (int j = 0; j < table.weights().length; j++) {
                Time time = new Time(table.atRisk()[j], Vectors.sum(table.events()[j]), table.weights()[j]);
                double share = table.shares(j)[largest];
                if (share > 0 && time.events > 0 && (time.events == 1 || table.hazard(j) <= SLIGHT)) {
                    single.add(time);
                    each.add(-time.events * StrictMath.log(share));
                    hits += time.events * (1 - share);
                } else if (time.events > 0) {
                    tied.add(time);
                }
            }
        }
        rates = Vectors.cumulativeSums(each.build().toArray());
        observed = statistic(sums.differences());
        steps = 50
                + hits * (100 + expected.length)
                + 60.0 * tied.size() * expected.length
                + (double) basis.length * expected.length;
    }

    private double statistic(double[] differences) {
        double[] coordinates = Vectors.times(basis, differences);
        return side == null ? Vectors.dot(coordinates, coordinates) : side.orient(coordinates[0]);
    }

    @Override
    public void draw(long seed, WorkEstimate.Range blocks, long end, DoubleConsumer each) {
        ResampleBlocks.forEach(seed, blocks, end, (random, resamples) -> {
            for (int i = 0; i < resamples; i++) {
                double[] sums = Vectors.scaled(expected, -1);
                dealSingle(random, sums);
                tied.forEach(time -> dealTied(time, random, sums));
                sums[largest] = 0;
                sums[largest] = -Vectors.sum(sums);
                each.accept(statistic(sums));
            }
        });
    }

    private void dealSingle(XoShiRo256PlusPlus random, double[] sums) {
        ContinuousSampler gaps = ZigguratSampler.Exponential.of(random);
        for (double at = gaps.sample(); at < rates[rates.length - 1]; at += gaps.sample()) {
            int j = SortedRun.firstAtLeast(rates, Math.nextUp(at)) - 1;
            Time time = single.get(j);
            double left = random.nextDouble() * (Vectors.sum(time.atRisk) - time.atRisk[largest]);
            int group = -1;
            for (int k = 0; k < sums.length && left >= 0; k++) {
                if (k != largest && time.atRisk[k] > 0) {
                    left -= time.atRisk[k];
                    group = k;
                }
            }
            sums[Math.max(0, group)] += time.weight;
            // An event is dealt once, so the process goes on from the next.
            double ofOne = (rates[j + 1] - rates[j]) / time.events;
            at = Math.max(at, rates[j + 1] - ofOne * Math.max(0, Math.ceil((rates[j + 1] - at) / ofOne) - 1));
        }
    }

    /** A record that is half at risk is there in half of the draws. */
    private static void dealTied(Time time, XoShiRo256PlusPlus random, double[] sums) {
        double[] atRisk = Vectors.map(
                time.atRisk, count -> count == Math.rint(count) ? count : Math.floor(count) + random.nextInt(2));
        double total = Vectors.sum(atRisk);
        double left = time.events;
        for (int k = 0; k < sums.length && left > 0; k++) {
            double own = atRisk[k] == total
                    ? left
                    : atRisk[k] == 0 ? 0 : HypergeometricSampler.drawOne(random, total, atRisk[k], left);
            sums[k] += time.weight * own;
            left -= own;
            total -= atRisk[k];
        }
    }

    @Override
    public double observed() {
        return observed;
    }

    @Override
    public double stepsPerDraw() {
        return steps;
    }

    @Override
    public double tolerance(double value) {
        return TOLERANCE * Math.max(1, Math.abs(value));
    }

    @Override
    public ResamplingProblem problem() {
        return this;
    }

    @Override
    public boolean isBootstrap() {
        return true;
    }

    @Override
    public ExactResult exact(double budget, double alpha, Workers workers) throws InfeasibleException {
        throw new InfeasibleException("Times to an event have no exact p-value.");
    }
}
