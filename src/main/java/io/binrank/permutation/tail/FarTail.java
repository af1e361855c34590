package io.binrank.permutation.tail;

import io.binrank.Internal;
import io.binrank.math.Probability;
import io.binrank.math.Tails;
import io.binrank.math.Vectors;
import io.binrank.permutation.Blocks;
import io.binrank.permutation.Effort;
import io.binrank.permutation.Margins;
import io.binrank.permutation.MonteCarlo;
import io.binrank.permutation.Problem;
import io.binrank.permutation.ScoreStatistic;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Estimates a p-value of any smallness by importance sampling. It draws a direction v, then tables tilted along it. A
 * table in the tail gets the weight {@code (null / tilted probability) g(v | table) / density(v)}. The estimate is
 * unbiased for any density g over directions, and is precise when g says which direction the table came from.
 */
@Internal
public final class FarTail implements Serializable {
    /** The most groups. Past this the directions cannot be covered, and Bessel's series overflows. */
    public static final int MOST_GROUPS = 50;

    private static final long serialVersionUID = 1L;
    private static final int CLUSTER = 10;
    private static final int FIRST_ROUND = 5 * Blocks.SIZE;
    /** Nearly separated groups can need more to reach the target. The interval is then wider, and says so. */
    private static final double MOST_RESAMPLES = 4e6;

    private static final double SMALLEST_EFFECTIVE_SIZE = 100;
    private static final double LARGEST_SHARE = 0.05;

    private final Problem problem;
    private final ScoreStatistic statistic;
    private final long seed;

    private FarTail(Problem problem, ScoreStatistic statistic, long seed) {
        this.problem = problem;
        this.statistic = statistic;
        this.seed = seed;
    }

    /** The sampler, if the statistic is a function of sums of scores in no more than {@link #MOST_GROUPS} groups. */
    public static Optional<FarTail> of(Problem problem, long seed) {
        return problem.statistic() instanceof ScoreStatistic statistic
                        && problem.tables().groups() <= MOST_GROUPS
                ? Optional.of(new FarTail(problem, statistic, seed))
                : Optional.empty();
    }

    /** The estimated work of the proposal and the first round of resamples. */
    public double leastSteps() {
        return proposalSteps() + FIRST_ROUND * resampleSteps();
    }

    /** Draws exactly so many resamples. */
    public TailEstimate draw(long resamples, Workers workers) {
        return estimate(extend(Weights.NONE, resamples, Proposal.of(problem, statistic, seed), workers));
    }

    /** Draws until the relative standard error is down to the target, or so many steps are spent. */
    public TailEstimate drawWithin(double budget, double target, Workers workers) {
        Proposal proposal = Proposal.of(problem, statistic, seed);
        double affordable = Math.min(MOST_RESAMPLES, (budget - proposalSteps()) / resampleSteps());
        long most = Math.max(FIRST_ROUND, ((long) (affordable / Blocks.SIZE)) * Blocks.SIZE);
        Weights weights = extend(Weights.NONE, FIRST_ROUND, proposal, workers);
        while (weights.relativeError() > target && weights.resamples() < most) {
            double growth = Math.min(8, 1.15 * Math.pow(weights.relativeError() / target, 2));
            long wanted = (long) Math.ceil(growth * (double) weights.resamples() / Blocks.SIZE) * Blocks.SIZE;
            weights = extend(weights, Math.min(most, wanted), proposal, workers);
        }
        return estimate(weights);
    }

    private Weights extend(Weights before, long total, Proposal proposal, Workers workers) {
        long more = total - before.resamples();
        Effort effort = new Effort(
                String.format(Locale.ROOT, "Drawing %,d tables in the tail", more), resampleSteps() * (double) more);
        List<Effort.Range> parts = Blocks.divide(effort, before.resamples(), total);
        return workers.map(effort, parts, blocks -> run(blocks, total, proposal)).stream()
                .reduce(before, Weights::plus);
    }

    private Weights run(Effort.Range blocks, long end, Proposal proposal) {
        Aim aim = new Aim(problem, statistic);
        List<TiltedSampler> samplers = IntStream.range(0, statistic.strata().size())
                .mapToObj(s ->
                        new TiltedSampler(statistic.strata().get(s), statistic.scores()[s]))
                .toList();
        Weights[] sum = {Weights.NONE};
        Blocks.each(seed, blocks, end, (random, resamples) -> {
            for (int done = 0; done < resamples; done += CLUSTER) {
                sum[0] = sum[0].plus(cluster(random, Math.min(CLUSTER, resamples - done), proposal, aim, samplers));
            }
        });
        return sum[0];
    }

    private Weights cluster(
            UniformRandomProvider random, int size, Proposal proposal, Aim aim, List<TiltedSampler> samplers) {
        boolean twoSided = statistic.form().squared();
        double[] direction = twoSided ? proposal.directions().draw(random) : new double[] {1};
        aim.along(direction, proposal.strength(direction), proposal.hopeless());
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
                        ? new Cap(bearing, proposal.strength(bearing) * Vectors.norm(point)).logDensity(direction)
                        : 0;
                logSum = Tails.logSum(logSum, logWeight + origin);
                hits++;
            }
        }
        return Weights.ofCluster(
                size, hits, logSum - (twoSided ? Math.log(proposal.directions().density(direction)) : 0));
    }

    /** The estimate is never put below the observed table's own probability, which is a certain lower bound. */
    private TailEstimate estimate(Weights weights) {
        double floor = problem.tables().logProbability();
        double reach = Tails.normalCritical((1 - MonteCarlo.CONFIDENCE) / 2) * weights.relativeError();
        double log = Math.max(floor, weights.logMean());
        return new TailEstimate(
                Probability.ofLog(log),
                List.of(
                        Probability.ofLog(Math.max(floor, log - reach)),
                        Probability.ofLog(log + allowance(weights) * reach)),
                weights.relativeError(),
                weights.resamples(),
                weights.hits(),
                doubt(weights, weights.logMean() + 2 * reach + 1e-9 < floor));
    }

    /**
     * Very uneven weights are a sign of still heavier ones that were not drawn, and without those both the estimate and its
     * error come out low. The interval's upper side is stretched for that, by a factor that was fitted to exact p-values.
     */
    private static double allowance(Weights weights) {
        return weights.hits() == 0
                ? 1
                : 1 + 0.4 * StrictMath.log10(Math.max(1, (double) weights.clusters() / weights.effectiveSize()));
    }

    private static @Nullable String doubt(Weights weights, boolean belowFloor) {
        if (weights.hits() == 0) {
            return "no drawn table reached the observed value";
        }
        if (weights.effectiveSize() < SMALLEST_EFFECTIVE_SIZE || weights.largestShare() > LARGEST_SHARE) {
            return String.format(
                    Locale.ROOT,
                    "a few draws carry it (effective sample size %.0f, heaviest weight %.0f%%)",
                    weights.effectiveSize(),
                    100 * weights.largestShare());
        }
        return belowFloor ? "the draws gave less than the probability of the observed table alone" : null;
    }

    private double directionSteps() {
        return 3000.0 * statistic.strata().size()
                + problem.tables().cells().length
                        * (120.0 + 4 * problem.tables().groups());
    }

    private double proposalSteps() {
        return Proposal.fits(problem.tables().groups(), statistic.form().basis().length) * directionSteps();
    }

    private double resampleSteps() {
        double cells = problem.tables().cells().length;
        double records = statistic.strata().stream().mapToDouble(Margins::total).sum();
        return 200 + directionSteps() / CLUSTER + Math.min(130 * cells, 10 * cells + 60 * records);
    }
}
