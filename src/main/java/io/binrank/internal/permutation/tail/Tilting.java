package io.binrank.internal.permutation.tail;

import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.Blocks;
import io.binrank.internal.permutation.Margins;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a p-value of any smallness by importance sampling. It draws a direction v, then tables tilted along it. A
 * table in the tail gets the weight {@code (null / tilted probability) g(v | table) / density(v)}. The estimate is
 * unbiased for any density g over directions, and is precise when g says which direction the table came from.
 */
final class Tilting implements Serializable {
    /** The most groups. Past this the directions cannot be covered, and Bessel's series overflows. */
    private static final int MOST_GROUPS = 50;

    private static final long serialVersionUID = 1L;

    /** So many tables share a direction, since fitting one costs about as much as drawing these. */
    private static final int CLUSTER = 10;

    /** The least that is drawn: enough directions for the effective size that is trusted, if a fifth of them count. */
    static final int FIRST_ROUND = 5 * Blocks.SIZE;

    /** Weights that are still too uneven after so many draws are not going to settle. */
    private static final long PATIENCE = 100 * Blocks.SIZE;

    /** A round draws this much more than the error so far asks for, and at most so many times what is there. */
    private static final double SPARE = 1.15;

    private static final double MOST_GROWTH = 8;

    /** With fewer effective draws, or one that holds more of the sum, the mean of the weights is not yet normal. */
    private static final double SMALLEST_EFFECTIVE_SIZE = 100;

    private static final double LARGEST_SHARE = 0.05;

    private final PermutationProblem problem;
    private final ScoreStatistic statistic;
    private final long seed;
    private final Proposal proposal;

    private Tilting(PermutationProblem problem, ScoreStatistic statistic, long seed) {
        this.problem = problem;
        this.statistic = statistic;
        this.seed = seed;
        proposal = Proposal.of(problem, statistic, seed);
    }

    /** Fits the sampler, if the statistic is a function of sums of scores and so many steps pay for the first round. */
    static Optional<Tilting> of(PermutationProblem problem, long seed, double budget) {
        return problem.statistic() instanceof ScoreStatistic statistic
                        && problem.tables().groups() <= MOST_GROUPS
                        && proposalSteps(problem, statistic) + FIRST_ROUND * resampleSteps(problem) <= budget
                ? Optional.of(new Tilting(problem, statistic, seed))
                : Optional.empty();
    }

    /**
     * Whether the proposal reaches all of the tail, judged without its weights. A single contrast has one or two half-spaces for
     * a tail, and both are aimed at. With more dimensions, a search from random directions must find no island that is missed.
     */
    boolean coversTheTail() {
        return statistic.form().basis().length == 1
                || proposal.coversEveryPeak(
                        new ExponentialTilt(problem, statistic), seed, (double) FIRST_ROUND / CLUSTER);
    }

    /** Draws exactly so many resamples. */
    TailEstimate draw(long resamples, Workers workers) {
        return estimate(extend(Weights.NONE, resamples, workers));
    }

    /** Draws until the relative standard error is down to the target, or so many steps are spent. */
    TailEstimate drawWithin(double budget, double target, Workers workers) {
        double affordable = (budget - proposalSteps(problem, statistic)) / resampleSteps(problem);
        long most = Math.max(FIRST_ROUND, ((long) (affordable / Blocks.SIZE)) * Blocks.SIZE);
        Weights weights = extend(Weights.NONE, FIRST_ROUND, workers);
        while (weights.resamples() < most
                && (doubt(weights) == null ? weights.relativeError() > target : weights.resamples() < PATIENCE)) {
            double wanting = Math.pow(weights.relativeError() / target, 2);
            double growth = Math.min(MOST_GROWTH, SPARE * Math.max(1, wanting));
            long wanted = (long) Math.ceil(growth * (double) weights.resamples() / Blocks.SIZE) * Blocks.SIZE;
            weights = extend(weights, Math.min(most, wanted), workers);
        }
        return estimate(weights);
    }

    private Weights extend(Weights before, long total, Workers workers) {
        long more = total - before.resamples();
        WorkEstimate effort = new WorkEstimate(
                String.format(Locale.ROOT, "Drawing %,d tables in the tail", more),
                resampleSteps(problem) * (double) more);
        List<WorkEstimate.Range> parts = Blocks.divide(effort, before.resamples(), total);
        return workers.map(effort, parts, blocks -> run(blocks, total)).stream().reduce(before, Weights::plus);
    }

    private Weights run(WorkEstimate.Range blocks, long end) {
        ExponentialTilt aim = new ExponentialTilt(problem, statistic);
        List<TiltedSampler> samplers = IntStream.range(0, statistic.strata().size())
                .mapToObj(s ->
                        new TiltedSampler(statistic.strata().get(s), statistic.scores()[s]))
                .toList();
        Weights[] sum = {Weights.NONE};
        Blocks.each(seed, blocks, end, (random, resamples) -> {
            for (int done = 0; done < resamples; done += CLUSTER) {
                sum[0] = sum[0].plus(cluster(random, Math.min(CLUSTER, resamples - done), aim, samplers));
            }
        });
        return sum[0];
    }

    private Weights cluster(UniformRandomProvider random, int size, ExponentialTilt aim, List<TiltedSampler> samplers) {
        boolean twoSided = statistic.form().squared();
        double[] direction = twoSided ? proposal.directions().draw(random) : new double[] {1};
        aim.solve(direction, proposal.strength(direction), proposal.hopeless());
        samplers.forEach(sampler -> sampler.follow(aim.fitted, aim.slopes));
        double[] cells = new double[aim.fitted.length];
        double logSum = Double.NEGATIVE_INFINITY;
        int hits = 0;
        for (int i = 0; i < size; i++) {
            double logWeight = 0;
            for (TiltedSampler sampler : samplers) {
                logWeight += sampler.draw(random, cells);
            }
            if (logWeight > Double.NEGATIVE_INFINITY && statistic.of(cells) >= problem.threshold()) {
                double[] point = aim.coordinates(cells);
                double[] bearing = Vectors.unit(point);
                double origin = twoSided
                        ? new VonMisesFisher(bearing, proposal.strength(bearing) * Vectors.norm(point))
                                .logDensity(direction)
                        : 0;
                logSum = Tails.logSum(logSum, logWeight + origin);
                hits++;
            }
        }
        return Weights.ofCluster(
                size, hits, logSum - (twoSided ? Math.log(proposal.directions().density(direction)) : 0));
    }

    /** A few heavy weights make the standard error itself uncertain, which Student's law allows for. */
    private TailEstimate estimate(Weights weights) {
        double quantile = TDistribution.of(weights.degreesOfFreedom())
                .inverseSurvivalProbability((1 - MonteCarlo.CONFIDENCE) / 2);
        return TailEstimate.around(
                TailEstimate.Method.TILTING,
                weights.logMean(),
                quantile * weights.relativeError(),
                problem.tables().logProbability(),
                weights.relativeError(),
                weights.resamples(),
                weights.hits(),
                doubt(weights));
    }

    private static @Nullable String doubt(Weights weights) {
        if (weights.hits() == 0) {
            return "no table reached the observed value";
        }
        return weights.effectiveSize() < SMALLEST_EFFECTIVE_SIZE || weights.largestShare() > LARGEST_SHARE
                ? String.format(
                        Locale.ROOT,
                        "a few draws carry it (effective sample size %.0f, heaviest weight %.0f%%)",
                        weights.effectiveSize(),
                        100 * weights.largestShare())
                : null;
    }

    // The work in steps, from a profile: fitting one direction, fitting the proposal, and drawing one table.

    private static double directionSteps(PermutationProblem problem) {
        return 3000.0 * problem.tables().strata().size()
                + problem.tables().cells().length
                        * (120.0 + 4 * problem.tables().groups());
    }

    private static double proposalSteps(PermutationProblem problem, ScoreStatistic statistic) {
        return Proposal.fits(problem.tables().groups(), statistic.form().basis().length) * directionSteps(problem);
    }

    private static double resampleSteps(PermutationProblem problem) {
        double cells = problem.tables().cells().length;
        double records =
                problem.tables().strata().stream().mapToDouble(Margins::total).sum();
        return 200 + directionSteps(problem) / CLUSTER + Math.min(130 * cells, 10 * cells + 60 * records);
    }
}
