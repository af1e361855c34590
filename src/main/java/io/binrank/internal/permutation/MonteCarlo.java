package io.binrank.internal.permutation;

import io.binrank.Internal;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.NullDistribution;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** A Monte Carlo test that can be extended with more resamples, in constant memory (docs/method.md, "The permutation distribution"). */
@Internal
public final class MonteCarlo {
    /** The confidence of every interval around a sampled p-value. */
    public static final double CONFIDENCE = 0.99;

    private static final int PILOT_RESAMPLES = 250;

    private record Tally(long exceedances, Histogram.Sparse bins) implements Serializable {}

    private final ResamplingProblem problem;
    private final long seed;
    private final Histogram histogram;
    private long resamples;
    private long exceedances;

    /** An empty sample. A few draws outside it set the range of the histogram. */
    public MonteCarlo(ResamplingProblem problem, long seed) {
        this.problem = problem;
        this.seed = seed;
        DoubleSummaryStatistics pilot = new DoubleSummaryStatistics();
        problem.draw(~seed, new WorkEstimate.Range(0, 1), PILOT_RESAMPLES, pilot);
        if (!Double.isFinite(pilot.getSum() + problem.observed())) {
            throw PermutationProblem.nonFiniteStatistic();
        }
        histogram = new Histogram(Histogram.Grid.around(pilot.getMin(), pilot.getMax()));
    }

    /** Draws until there are this many resamples. Only the last call may ask for a part of a block. */
    public MonteCarlo extendTo(long total, Workers workers) {
        if (total <= resamples) {
            return this;
        }
        WorkEstimate work = new WorkEstimate(
                String.format(Locale.ROOT, "Drawing %,d resamples", total - resamples),
                problem.stepsPerDraw() * (double) (total - resamples));
        List<WorkEstimate.Range> parts = ResampleBlocks.divide(work, resamples, total);
        for (Tally tally : workers.map(work, parts, task(problem, seed, histogram.grid(), total))) {
            exceedances += tally.exceedances;
            histogram.add(tally.bins);
        }
        resamples = total;
        return this;
    }

    private static Workers.Task<WorkEstimate.Range, Tally> task(
            ResamplingProblem problem, long seed, Histogram.Grid grid, long end) {
        return blocks -> {
            Histogram bins = new Histogram(grid);
            double threshold = problem.threshold();
            long[] exceedances = {0};
            problem.draw(seed, blocks, end, value -> {
                if (Double.isNaN(value)) {
                    throw PermutationProblem.nonFiniteStatistic();
                }
                exceedances[0] += value >= threshold ? 1 : 0;
                bins.add(value);
            });
            return new Tally(exceedances[0], bins.sparse());
        };
    }

    public long resamples() {
        return resamples;
    }

    /** The number of resamples at or above the observed value. */
    public long exceedances() {
        return exceedances;
    }

    /** The p-value. It counts the observed table as one more draw, so it is valid and never 0. */
    public Probability p() {
        return p(exceedances, resamples);
    }

    /** The p-value (1 + exceedances) / (1 + resamples). */
    public static Probability p(long exceedances, long resamples) {
        return Probability.of((exceedances + 1.0) / (resamples + 1.0));
    }

    /** The Clopper-Pearson interval for the true p-value, as lower and upper bound. */
    public List<Probability> interval() {
        return interval(exceedances, resamples);
    }

    /** The Clopper-Pearson interval for these counts. */
    public static List<Probability> interval(long exceedances, long resamples) {
        double[] bounds = Tails.clopperPearson((double) exceedances, (double) resamples, CONFIDENCE);
        return List.of(Probability.of(bounds[0]), Probability.of(bounds[1]));
    }

    /** A drawn value whose p-value is at most alpha, and within a fine bin of the least such value. */
    public OptionalDouble criticalValue(double alpha) {
        return histogram.criticalValue(Math.floor(alpha * (resamples + 1.0) * (1 + 1e-12)) - 1, problem);
    }

    /** The histogram of the drawn values. */
    public NullDistribution distribution() {
        return histogram.toNullDistribution(resamples, problem);
    }
}
